"""Uses the installed package as a Python programmer would: use_wheel.py BEFORE AFTER RESULT_OF_THE_COMMAND."""

import gc
import html
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path
from unittest import TestCase

import adaptive_ot
import laspy
import numpy as np
import pandas as pd
from adaptive_ot import _worker
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC
from sklearn.utils import estimator_checks

check = TestCase()


def surveys(before, after, expected):
    result = adaptive_ot.change(before, Path(after), "kept")
    assert result.summary["counts"] == json.loads(Path(expected, "summary.json").read_text())["counts"]
    assert result.objects.equals(adaptive_ot.ChangeResult(expected).objects)
    assert abs(result.objects.query("kind == 'appeared'").volume.sum() - 240) < 30
    assert result.objects.rotation.dtype == float and result.objects.columns[-2] == "part_list"
    with check.assertRaisesRegex(adaptive_ot.InputError, "not the folder of a finished series"):
        adaptive_ot.SeriesResult("kept")
    with check.assertRaisesRegex(adaptive_ot.InputError, "The epoch .*nowhere cannot be used"):
        adaptive_ot.series([before, "nowhere"], "series")
    assert html.escape(result.report) in result._repr_html_()

    assert result.summary["settings"]["align"], "the data call for it"
    assert not adaptive_ot.change(before, after, align=False, min_lod=0.05).summary["settings"]["align"]

    # Shuffled rows, with an index and a column of text, beside a plain array.
    table = result.after[["x", "y", "z"]].sample(frac=1, random_state=0).assign(name="007", distance=-1)
    passing = adaptive_ot.change(result.before[["x", "y", "z"]].to_numpy(), table, crs="EPSG:32633")
    again = passing.after
    assert again.index.equals(table.index) and (again.name == "007").all() and (again.distance_input == -1).all()
    assert (again.change.sort_index() == result.after.change).mean() > 0.995
    assert np.allclose(again[["dx", "dy", "dz"]].median(), [0.3, -0.2, 0.1], atol=0.03)

    stored = adaptive_ot.change(passing.before[["x", "y", "z"]], table, "stored", crs="EPSG:32633")
    pd.testing.assert_frame_equal(stored.after, again)  # through Parquet and through LAS

    folder = passing.path
    del passing
    gc.collect()
    assert not folder.exists() and Path("kept/report.html").exists()

    with check.assertRaisesRegex(adaptive_ot.InputError, "Did you mean max_shift"):
        adaptive_ot.change(before, after, maxshift=3)
    with check.assertRaisesRegex(adaptive_ot.InputError, r"shape \(n, 3\), not \(3, 9\)"):
        adaptive_ot.change(np.ones((3, 9)), after)
    with check.assertRaisesRegex(adaptive_ot.InputError, "after has a missing or infinite value in row 1"):
        adaptive_ot.change(before, np.ma.masked_equal([[0, 0, 0], [1, 1, -9999]], -9999))

    written = Path("kept/summary.json")
    written.write_text(written.read_text().replace('"done"', '"not_converged"'))
    with check.assertRaises(adaptive_ot.NotConvergedError) as raised:
        adaptive_ot.change(before, after, "kept", resume=True)
    assert not raised.exception.result.converged


def maps():
    source = np.random.default_rng(0).normal(size=(80, 2))
    images = source @ [[2.0, 0.5], [0.5, 1.0]] + [3, -1]  # the gradient of a convex quadratic, so optimal
    target, weights = np.r_[images, [[50, 50]]], np.r_[np.ones(80), 0]
    fitted = pickle.loads(pickle.dumps(adaptive_ot.fit(source, target, gaussians=0, target_weight=weights)))
    assert np.allclose(fitted.transform(source), images, atol=1e-6)
    fitted.save("map")
    halfway = (source + images) / 2
    assert np.allclose(adaptive_ot.OptimalMap.load("map").inverse_transform(halfway, time=0.5), source, atol=1e-6)
    with check.assertRaisesRegex(adaptive_ot.InputError, "expecting 2 features"):
        fitted.transform(source[0])
    strayed = np.r_[source, source[:8] / 10 + 40]
    kept = adaptive_ot.OptimalMap(partial=True).fit(strayed, images).kept(strayed)
    assert kept[:80].mean() > 0.9 and kept[80:].max() < 0.1
    with check.assertWarnsRegex(adaptive_ot.ConvergenceWarning, "did not converge"):
        assert not adaptive_ot.fit(source, images**3, preset="paper", layers=2, sweeps=1, steps=1).converged_


def comparisons():
    rng = np.random.default_rng(0)
    may, june = (pd.DataFrame(rng.normal(size=(600, 2)), columns=["age", "price"]).assign(shop="a") for _ in range(2))
    june["price"] += 1.5
    with check.assertWarnsRegex(adaptive_ot.InputWarning, "Left out of the .*shop"):
        found = adaptive_ot.compare(may, june, seed=1)
    assert found.p_value < 1e-6 and next(iter(found.columns)) == "price" and "differ" in repr(found)
    assert found.log_ratio(may).mean() > 0.3 and found.log_ratio([[0, 2.5]])[0] < -1
    assert adaptive_ot.compare(rng.normal(size=300), rng.normal(size=200)).p_value > 0.01


def other_epochs(before, after, expected):
    counts = json.loads(Path(expected, "summary.json").read_text())["counts"]
    tiles = sorted(Path(before).iterdir())
    Path("odd, [1]").mkdir()
    listed = [*tiles[1:], Path("odd, [1]/{a}.las")]
    listed[-1].write_bytes(tiles[0].read_bytes())
    objects = [laspy.read(tile) for tile in sorted(Path(after).iterdir())]
    result = adaptive_ot.change(listed, objects)
    assert result.summary["counts"] == counts
    assert "32633" in json.dumps(result.summary)
    assert np.allclose(result.after.x, np.concatenate([las.x for las in objects]), rtol=0, atol=1e-6)
    with check.assertRaisesRegex(adaptive_ot.InputError, "gone.las, a tile of before, is neither a file"):
        adaptive_ot.change([*tiles, "gone.las"], after)

    first, second = result.before[["x", "y", "z"]].to_numpy(), result.after[["x", "y", "z"]]
    epochs = {pd.Timestamp("2024-03-01"): first[::2], "2024-04-01": first[1::2]}
    adaptive_ot.series(epochs, "arrays")
    site = adaptive_ot.series({**epochs, "2024-05-01": second}, "arrays")
    assert [epoch["date"] for epoch in site.summary["epochs"]] == ["2024-03-01", "2024-04-01", "2024-05-01"]
    assert site.objects.query("kind == 'appeared'").to_date.tolist() == ["2024-05-01"]
    # Other points under the same name and of the same size are another epoch.
    shed = (result.after.change == 3).to_numpy()
    site = adaptive_ot.series({**epochs, "2024-05-01": second.assign(z=second.z + 3 * shed)}, "arrays")
    assert site.objects.query("kind == 'appeared'").volume.sum() > 400 and len(site.summary["epochs"]) == 3


def one_jvm(before, after):
    source = np.random.default_rng(0).normal(size=(60, 2))
    fitted = adaptive_ot.fit(source, source + 1, gaussians=0)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with check.assertRaises(KeyboardInterrupt):
        adaptive_ot.change(before, after, "interrupted")
        time.sleep(5)
    assert np.allclose(fitted.transform(source), source + 1)
    jvm = _worker._current.process.pid
    with check.assertRaisesRegex(adaptive_ot.InputError, "overwrite=True"):
        adaptive_ot.change(before, after, "kept")
    assert _worker._current.process.pid == jvm and os.getsid(jvm) != os.getsid(0)

    _worker._current.process.kill()
    _worker._current.process.wait()
    assert np.allclose(fitted.transform(source), source + 1)

    Path("elsewhere").mkdir()
    Path("elsewhere/zones.geojson").write_text("no JSON")
    os.chdir("elsewhere")
    with check.assertRaises(adaptive_ot.InputError) as raised:
        adaptive_ot.change(before, after, zones="zones.geojson")
    assert "not exist" not in str(raised.exception)
    os.chdir("..")

    # Python is killed, and so runs no clean-up.
    code = """import adaptive_ot, os
adaptive_ot.OptimalMap.load("map").transform([[0, 0]])
print(adaptive_ot._worker._current.process.pid, flush=True)
os.kill(os.getpid(), 9)"""
    orphan = Path(
        "/proc", subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip(), "stat"
    )
    assert orphan.parent.name.isdigit()
    deadline = time.monotonic() + 60
    while orphan.exists() and ") Z" not in orphan.read_text():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def estimators():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(200, 2)) * [1, 50] + [3, 900], columns=["price", "qty"])
    fitted = adaptive_ot.OptimalMap(seed=7, options={"gaussians": 0}).fit(table, (table + 1)[["qty", "price"]])
    with check.assertRaisesRegex(adaptive_ot.InputError, "same order"):
        fitted.transform(table[["qty", "price"]])
    pd.testing.assert_frame_equal(fitted.set_output(transform="pandas").transform(table), table + 1)
    fitted.save("named")
    loaded = adaptive_ot.OptimalMap.load("named")
    assert loaded.seed == 7 and list(loaded.get_feature_names_out()) == ["price", "qty"]
    assert clone(loaded).fit(table, table + 1).summary_["settings"] == fitted.summary_["settings"]

    labels = table.price > 3
    assert SVC().fit(table, labels).score(table, labels) < 0.8  # qty drowns price, unless both are made normal
    assert make_pipeline(adaptive_ot.OptimalMap(), SVC()).fit(table, labels).score(table, labels) > 0.9
    with check.assertRaisesRegex(adaptive_ot.InputError, "labels or the target"):
        make_pipeline(adaptive_ot.OptimalMap(), SVC()).fit(table[["price"]], labels)

    affine = adaptive_ot.OptimalMap(options={"gaussians": 0})  # the checks fit some hundred maps
    cannot_apply = {
        "check_fit1d": "a flat array holds points on a line",
        "check_sample_weight_equivalence_on_dense_data": "rows are held out by their number",
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        results = estimator_checks.check_estimator(affine, expected_failed_checks=cannot_apply, on_fail=None)
        assert not (
            failed := [(one["check_name"], one["exception"]) for one in results if one["status"] == "failed"]
        ), failed
        for name in (
            "dataframe_column_names_consistency",
            "set_output_transform_pandas",
            "transformer_get_feature_names_out_pandas",
        ):
            getattr(estimator_checks, f"check_{name}")("OptimalMap", affine)


if __name__ == "__main__":
    surveys(*sys.argv[1:])
    other_epochs(*sys.argv[1:])
    maps()
    comparisons()
    one_jvm(*sys.argv[1:3])
    estimators()
    print("the wheel works")
