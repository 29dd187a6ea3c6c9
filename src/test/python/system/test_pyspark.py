"""The PySpark wrapper, imported from the built jar as --py-files would."""

import importlib
import os
import sys
import warnings

import laspy
import numpy as np
import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql.functions import lit
from support import ENV, JAR, shared, summary, write_epoch

POINTS = np.random.default_rng(0).normal(size=(80, 2))
IMAGES = POINTS @ [[2.0, 0.5], [0.5, 1.0]] + [3, -1]  # the gradient of a convex quadratic, so optimal


@pytest.fixture(scope="module")
def spark():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", ENV["SPARK_LOCAL_IP"])
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.delenv("SPARK_HOME", raising=False)
        patch.syspath_prepend(JAR)
        builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
        session = builder.config("spark.jars", os.fspath(JAR)).getOrCreate()
        yield session
        session.stop()


@pytest.fixture(scope="module")
def aot(spark):
    module = importlib.import_module("adaptive_ot")
    assert module.__file__.startswith(str(JAR))
    return module


@pytest.fixture(autouse=True)
def without_our_warnings(aot):
    """Their classes are in the jar, where the process that gathers the tests' reports cannot import them."""
    for category in (aot.InputWarning, aot.ConvergenceWarning):
        warnings.simplefilter("ignore", category)


def frame(spark, points):
    return spark.sql("VALUES " + ", ".join(f"({x!r}D, {y!r}D)" for x, y in points.tolist())).toDF("x", "y")


def test_compares_two_frames(spark, aot):
    source = frame(spark, POINTS)

    found = aot.AdaptiveTransport(inputCols=["x", "y"]).setTarget(frame(spark, POINTS + 9)).compare(source)

    assert found.summary["p_value"] < 0.001
    assert found.transform(source).where("log_ratio > 0").count() > 70


def test_fits_to_a_second_frame_and_goes_back(spark, aot):
    estimator = aot.AdaptiveTransport(inputCols=["x", "y"], gaussians=0).setTarget(frame(spark, IMAGES))

    model = estimator.fit(frame(spark, POINTS), {estimator.seed: 2**40})
    forth = model.transform(frame(spark, POINTS))
    back = model.transform(frame(spark, IMAGES), {model.inverse: True})

    assert forth.columns == ["x", "y", "mapped_x", "mapped_y"]
    np.testing.assert_allclose(np.array(forth.collect())[:, 2:], IMAGES, atol=1e-9)
    np.testing.assert_allclose(np.array(back.collect())[:, 2:], POINTS, atol=1e-9)
    assert (model.uid, model.getSeed(), model.getInverse()) == (estimator.uid, 2**40, False)
    assert model.summary.converged and model.summary.sourcePoints == len(POINTS)
    distance = np.sqrt(((IMAGES - POINTS) ** 2).sum(1).mean())
    assert model.summary.wassersteinDistance == pytest.approx(distance, rel=0.1)


def test_a_partial_map_leaves_out_an_outlier(spark, aot):
    source = frame(spark, np.r_[[[1e4, 0.0]], POINTS])
    estimator = aot.AdaptiveTransport(inputCols=["x", "y"], gaussians=0, partial=True, keptCol="share")

    rows = np.array(estimator.setTarget(frame(spark, IMAGES)).fit(source).transform(source).select("share").collect())

    assert rows[:, 0].tolist() == [0] + [1] * len(POINTS)


def test_a_pipeline_is_saved_before_and_after_its_fit(spark, aot, tmp_path):
    both = frame(spark, POINTS).withColumn("late", lit(0)).union(frame(spark, IMAGES).withColumn("late", lit(1)))
    transport = aot.AdaptiveTransport(labelCol="late", outputCol="moved", gaussians=0, time=0.5)
    Pipeline(stages=[VectorAssembler(inputCols=["x", "y"], outputCol="features"), transport]).save(f"{tmp_path}/a")
    Pipeline.load(f"{tmp_path}/a").fit(both).save(f"{tmp_path}/b")

    loaded = PipelineModel.load(f"{tmp_path}/b")

    moved = [row.moved.toArray() for row in loaded.transform(frame(spark, POINTS)).collect()]
    np.testing.assert_allclose(moved, (POINTS + IMAGES) / 2, atol=1e-9)
    after = [row.moved.toArray() for row in loaded.transform(both.where("late = 1")).collect()]
    np.testing.assert_array_equal(after, IMAGES)
    model = loaded.stages[1]
    assert isinstance(model, aot.AdaptiveTransportModel)
    assert (model.uid, model.getTime(), model.hasSummary) == (transport.uid, 0.5, False)


def test_opens_a_model_of_the_command_line(spark, aot):
    fixture = JAR.parents[1] / "src" / "test" / "resources" / "fixtures" / "transport-v1"
    expected = np.loadtxt(fixture / "plane.csv", delimiter=",", skiprows=1)

    model = aot.AdaptiveTransportModel.load(str(fixture / "plane"))

    assert model.getInputCols() == ["x", "y"]
    np.testing.assert_allclose(model.transform(frame(spark, expected[:, :2])).collect(), expected, atol=1e-9)


def test_every_java_param_has_a_keyword_a_getter_and_a_setter(aot):
    estimator = aot.AdaptiveTransport()
    keywords = {name.rstrip("_") for name in aot.AdaptiveTransport.__init__.__kwdefaults__}

    assert keywords == {param.name() for param in estimator._java_obj.params()}
    for param in filter(estimator.hasDefault, estimator.params):
        name, value = param.name[0].upper() + param.name[1:], estimator.getOrDefault(param)
        assert getattr(getattr(estimator, f"set{name}")(value), f"get{name}")() == value
        assert estimator.isSet(param)
    assert aot.AdaptiveTransport(lambda_=1).getLambda() == 1.0
    with pytest.raises(IllegalArgumentException, match="isotropic"):
        estimator.setFamily("round")


def test_reads_las(spark, aot, tmp_path):
    tiles = write_epoch(tmp_path / "tiles", seed=1, side=10)

    points = aot.read_las(spark, tiles).select("x", "y", "z").collect()

    expected = np.vstack([laspy.read(tile).xyz for tile in tiles.iterdir()])
    np.testing.assert_allclose(sorted(points), sorted(expected.tolist()), rtol=0, atol=1e-8)


@pytest.mark.parametrize("name", ["bcts_3.laz", "st_barth.laz", "topography.las", "ign"])
def test_laspy_finds_every_field_of_written_tiles_equal(spark, aot, tmp_path, name):
    source = shared(f"data/tiles/{name}")
    writer = aot.read_las(spark, source).coalesce(1).write.format("las")
    writer.option("compression", "none" if source.suffix == ".las" else "laz").save(f"{tmp_path}/out")

    (written,) = map(laspy.read, (tmp_path / "out").glob("part-*"))
    tiles = [laspy.read(tile) for tile in (sorted(source.iterdir()) if source.is_dir() else [source])]
    first = tiles[0].header
    assert written.point_format == first.point_format and (written.header.scales == first.scales).all()
    assert written.header.global_encoding.gps_time_type == first.global_encoding.gps_time_type
    if crs := first.parse_crs():  # by its code, since the names in EPSG change from one version to the next
        assert written.header.parse_crs().to_json_dict()["id"]["code"] == crs.to_epsg()
    for field in first.point_format.dimension_names:
        np.testing.assert_array_equal(written[field], np.concatenate([tile[field] for tile in tiles]), field)


def test_frames_in_feet_give_the_volumes_of_their_files(spark, aot, tmp_path):
    paths = [shared(f"data/pairs/autzen-bmx/{epoch}.las") for epoch in ("before", "after")]

    by_path = aot.change(*paths, tmp_path / "paths", spark=spark).summary
    by_frame = aot.change(*(aot.read_las(spark, path) for path in paths), tmp_path / "frames").summary

    for key in ("cut", "fill"):
        assert by_frame["volumes"][key] == pytest.approx(by_path["volumes"][key], rel=1e-3)


def test_change_takes_paths_or_frames_and_gives_frames(spark, aot, small, tmp_path):
    by_path = aot.change(small.before, small.after, tmp_path / "paths", spark=spark)
    assert by_path.summary["counts"] == summary(small.local)["counts"]
    assert by_path.after.where("change = 3").count() == by_path.summary["counts"]["after"]["appeared"]

    before, after = (aot.read_las(spark, path).withColumn("name", lit("007")) for path in (small.before, small.after))
    by_frame = aot.change(before, after, tmp_path / "frames", crs="EPSG:32633", align=True)
    assert by_frame.after.where("change = 3").first().name == "007"
    assert by_frame.objects.where("kind = 'appeared'").first().volume == pytest.approx(240, abs=30)
    assert "<iframe" in by_frame._repr_html_()
    with pytest.raises(aot.InputError, match="overwrite=True"):
        aot.change(before, after, tmp_path / "frames")

    written = tmp_path / "paths" / "summary.json"
    written.write_text(written.read_text().replace('"done"', '"not_converged"'))
    with pytest.raises(aot.NotConvergedError) as raised:
        aot.change(small.before, small.after, tmp_path / "paths", spark=spark, resume=True)
    assert not raised.value.result.converged
