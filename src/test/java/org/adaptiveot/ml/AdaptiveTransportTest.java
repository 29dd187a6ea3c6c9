package org.adaptiveot.ml;

import static org.adaptiveot.testing.Clouds.closedForm;
import static org.adaptiveot.testing.Clouds.gap;
import static org.adaptiveot.testing.Clouds.gaussian;
import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.DriverLimit;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.Clouds;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdaptiveTransportTest {
  private static final double[][] SOURCE = gaussian(60, 2, 1);
  private static final double[][] TARGET = gaussian(50, 2, 2);
  private static final double[][] IMAGES = closedForm(SOURCE, TARGET, SOURCE);
  private static final StructType PLANE = StructType.fromDDL("x DOUBLE, y DOUBLE");

  private final SparkSession spark = LocalSpark.session();
  @TempDir private Path folder;

  @Test
  void fitsPlainColumnsToASecondDatasetAndKeepsEveryColumn() {
    Dataset<Row> source = rows(SOURCE).withColumn("a.b", lit("007"));
    AdaptiveTransport estimator = affine().setInputCols("x", "y").setTarget(rows(TARGET));

    AdaptiveTransportModel model = estimator.fit(source);
    Dataset<Row> mapped = model.transform(source);

    assertThat(mapped.columns()).containsExactly("x", "y", "a.b", "mapped_x", "mapped_y");
    assertThat(mapped.schema()).isEqualTo(estimator.transformSchema(source.schema()));
    assertThat(gap(numbers(mapped, "mapped_x", "mapped_y"), IMAGES)).isLessThan(1e-9);
    assertThat(model.parent()).isSameAs(estimator);
    assertThat(model.uid()).isEqualTo(estimator.uid());
    assertThat(model.summary().converged()).isTrue();
    assertThat(model.summary().targetPoints()).isEqualTo(50);
  }

  @Test
  void comparesTwoDatasetsAndScoresRows() {
    Dataset<Row> source = rows(gaussian(400, 2, 1));
    Dataset<Row> target = source.selectExpr("x", "y + 100 AS y");

    SampleComparison found =
        new AdaptiveTransport().setInputCols("x", "y").setTarget(target).compare(source);

    assertThat(found.pValue()).isLessThan(1e-6);
    assertThat(found.columnShares().keySet()).containsExactly("y", "x");
    assertThat(found.transform(source).where("log_ratio > 0").count()).isGreaterThan(380);
    assertThat(found.transform(target).where("log_ratio < 0").count()).isGreaterThan(380);
  }

  @Test
  void aPipelineOfVectorsAndLabelsIsSavedBeforeAndAfterItsFit() throws Exception {
    Dataset<Row> both =
        rows(SOURCE)
            .withColumn("late", lit(false))
            .union(rows(TARGET).withColumn("late", lit(true)));
    PipelineStage[] stages = {
      new VectorAssembler().setInputCols(new String[] {"x", "y"}).setOutputCol("features"),
      affine().setLabelCol("late").setOutputCol("moved").setSeed(1L << 40)
    };
    new Pipeline().setStages(stages).save(path("pipeline"));
    Pipeline.load(path("pipeline")).fit(both).save(path("fitted"));

    PipelineModel loaded = PipelineModel.load(path("fitted"));

    double[][] moved =
        loaded.transform(rows(SOURCE)).select("moved").collectAsList().stream()
            .map(row -> row.<Vector>getAs(0).toArray())
            .toArray(double[][]::new);
    assertThat(gap(moved, IMAGES)).isLessThan(1e-9);
    AdaptiveTransportModel model = (AdaptiveTransportModel) loaded.stages()[1];
    assertThat(model.uid()).isEqualTo(stages[1].uid());
    assertThat(model.getSeed()).isEqualTo(1L << 40);
    assertThat(model.map().columns()).containsExactly("x", "y");
    assertThat(model.hasSummary()).isFalse();
  }

  @Test
  void aWeightCountsAsRepeatingTheRowEvenOnTheExecutors() {
    Dataset<Row> source =
        rows(SOURCE)
            .withColumn("w", lit(1))
            .union(rows(Arrays.copyOf(TARGET, 9)).withColumn("w", lit(2)))
            .union(rows(new double[][] {{1e3, 1e3}}).withColumn("w", lit(0)));
    double[][] repeated =
        Stream.of(SOURCE, Arrays.copyOf(TARGET, 9), Arrays.copyOf(TARGET, 9))
            .flatMap(Stream::of)
            .toArray(double[][]::new);
    int cached = spark.sparkContext().getPersistentRDDs().size();
    spark.conf().set(DriverLimit.SETTING, "0");
    try {
      OptimalMap map =
          affine()
              .setInputCols("x", "y")
              .setWeightCol("w")
              .setTarget(rows(TARGET).withColumn("w", lit(0.1)))
              .fit(source)
              .map();
      assertThat(gap(map.apply(SOURCE), closedForm(repeated, TARGET, SOURCE))).isLessThan(1e-9);
    } finally {
      spark.conf().unset(DriverLimit.SETTING);
    }
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aModelOfTheCommandLineLoadsHereAndTheReverse() throws Exception {
    Path source = Clouds.csv(folder.resolve("a.csv"), "x,y", SOURCE);
    Path target = Clouds.csv(folder.resolve("b.csv"), "x,y", TARGET);
    Aot.run("fit", "--source", source, "--target", target, "--model", path("m"), "--gaussians=0");

    AdaptiveTransportModel model = AdaptiveTransportModel.load(path("m"));
    model.save(path("again"));
    Aot.run("apply", "--model", path("again"), "--input", source, "--output", path("out.csv"));

    Dataset<Row> mapped = AdaptiveTransportModel.load(path("again")).transform(rows(SOURCE));
    assertThat(gap(numbers(mapped, "mapped_x", "mapped_y"), IMAGES)).isLessThan(1e-9);
    assertThat(gap(Clouds.columns(folder.resolve("out.csv"), "mapped_"), IMAGES)).isLessThan(1e-9);
  }

  @Test
  void interpolatesAndInvertsArraysWithoutChangingTheOriginalModel() {
    AdaptiveTransportModel model = model().setInputCol("p").setOutputCol("half");
    AdaptiveTransportModel forth = model.copy(new ParamMap().put(model.time().w(0.5)));
    AdaptiveTransportModel back =
        forth.copy(ParamMap.empty()).setInputCol("half").setOutputCol("home").setInverse(true);

    Dataset<Row> mapped =
        back.transform(forth.transform(rows(SOURCE).select(array("x", "y").as("p"))));

    double[][] halfway =
        IntStream.range(0, SOURCE.length)
            .mapToObj(i -> Clouds.mean(new double[][] {SOURCE[i], IMAGES[i]}))
            .toArray(double[][]::new);
    assertThat(gap(numbers(mapped, "half[0]", "half[1]"), halfway)).isLessThan(1e-9);
    assertThat(gap(numbers(mapped, "home[0]", "home[1]"), SOURCE)).isLessThan(1e-9);
    assertThat(model.getTime()).isOne();
  }

  @Test
  void aBarycenterIsTheLargestDatasetWithItsImages() {
    Barycenter<Dataset<Row>> found =
        affine().setInputCols("x", "y").barycenter(List.of(rows(TARGET), rows(SOURCE)));

    assertThat(found.reference()).isOne();
    assertThat(gap(numbers(found.points(), "2 * mapped_x - x", "2 * mapped_y - y"), IMAGES))
        .isLessThan(1e-9);
  }

  @Test
  void transformsAStream() throws Exception {
    Path arrivals = Files.createDirectory(folder.resolve("arrivals"));
    Clouds.csv(arrivals.resolve("first.csv"), "x,y", SOURCE);
    Dataset<Row> stream =
        spark.readStream().schema(PLANE).option("header", true).csv(arrivals.toString());

    model()
        .setInputCols("x", "y")
        .transform(stream)
        .writeStream()
        .format("memory")
        .queryName("moved")
        .option("checkpointLocation", path("checkpoint"))
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();

    assertThat(gap(numbers(spark.table("moved"), "mapped_x", "mapped_y"), IMAGES)).isLessThan(1e-9);
  }

  @Test
  void anInvalidRowIsRefusedLazilySkippedOrKept() {
    Dataset<Row> flawed =
        spark.createDataFrame(
            List.of(
                RowFactory.create(1.0, null),
                RowFactory.create(Double.NaN, 1.0),
                RowFactory.create(1.0, 1.0)),
            PLANE);
    AdaptiveTransportModel model = model().setInputCols("x", "y");
    AdaptiveTransport estimator =
        affine().setInputCols("x", "y").setTarget(rows(TARGET).union(flawed));

    Dataset<Row> lazy = model.transform(flawed);

    assertThatThrownBy(lazy::collect).hasStackTraceContaining("set handleInvalid");
    assertThat(model.setHandleInvalid("skip").transform(flawed).count()).isOne();
    assertThat(
            model
                .setHandleInvalid("keep")
                .transform(flawed)
                .where(col("mapped_y").isNull())
                .count())
        .isEqualTo(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.fit(rows(SOURCE)))
        .withMessageContaining("The target has a null, NaN");
    assertThat(estimator.setHandleInvalid("skip").fit(rows(SOURCE)).summary().targetPoints())
        .isEqualTo(51);
  }

  @Test
  void aWrongSchemaIsRefusedBeforeAnyJob() {
    StructType schema = PLANE.add("name", "string").add("mapped_y", "int").add("label", "int");
    AdaptiveTransport estimator = new AdaptiveTransport().setInputCols("x");

    assertThatThrownBy(() -> estimator.transformSchema(schema)).hasMessageContaining("setTarget");
    estimator.setLabelCol("label");
    assertThatThrownBy(() -> estimator.setInputCols("z").transformSchema(schema))
        .hasMessageContaining("no column 'z'");
    assertThatThrownBy(() -> estimator.setInputCols("name").transformSchema(schema))
        .hasMessageContaining("numeric");
    assertThatThrownBy(() -> estimator.setInputCols("y").transformSchema(schema))
        .hasMessageContaining("'mapped_y' exists");
    assertThatThrownBy(() -> model().setInputCol("x").transformSchema(schema))
        .hasMessageContaining("takes 2 coordinates");
  }

  @Test
  void everyChoiceIsADocumentedAndValidatedParam() {
    AdaptiveTransport estimator = new AdaptiveTransport();

    for (Choice choice : Choice.values()) {
      assertThat(estimator.explainParam(estimator.getParam(choice.paramName())))
          .contains(choice.description(), "default: " + choice.fallback());
    }
    assertThatIllegalArgumentException().isThrownBy(() -> estimator.setLayers(0));
    assertThatIllegalArgumentException().isThrownBy(() -> estimator.setTime(1.5));
    assertThatIllegalArgumentException().isThrownBy(() -> estimator.setCost("power:1"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.setFamily("round"))
        .withMessageContaining("isotropic");
    assertThat(estimator.setFamily("diagonal").copy(ParamMap.empty()).getFamily())
        .isEqualTo("diagonal");
  }

  @Test
  void aPartialModelAddsKeptAlsoAfterLoading() throws IOException {
    double[][] source = gaussian(200, 2, 1);
    source[0][0] = 1e4;
    AdaptiveTransportModel model =
        affine()
            .setInputCols("x", "y")
            .setPartial(true)
            .setTarget(rows(gaussian(200, 2, 2)))
            .fit(rows(source));
    assertThat(model.summary().sourceKept()).isBetween(0.97, 0.9951);
    model.save(path("partial"));
    AdaptiveTransportModel loaded = AdaptiveTransportModel.load(path("partial"));
    Dataset<Row> mapped = loaded.transform(rows(source).limit(2));
    assertThat(mapped.columns()).containsExactly("x", "y", "mapped_x", "mapped_y", "kept");
    assertThat(numbers(mapped, "kept")).isDeepEqualTo(new double[][] {{0}, {1}});
    assertThat(loaded.map().kept(source)).startsWith(0, 1);
    assertThat(loaded.setKeptCol("share").transformSchema(PLANE).fieldNames()).endsWith("share");
  }

  private static AdaptiveTransport affine() {
    return new AdaptiveTransport().setGaussians(0);
  }

  private static AdaptiveTransportModel model() {
    FitOptions affine = FitOptions.defaults().with("gaussians", 0);
    return new AdaptiveTransportModel(
        "model", OptimalMap.fit(WeightedPoints.of(SOURCE), WeightedPoints.of(TARGET), affine));
  }

  private Dataset<Row> rows(double[][] points) {
    return spark.createDataFrame(
        Stream.of(points).map(x -> RowFactory.create(x[0], x[1])).toList(), PLANE);
  }

  private static double[][] numbers(Dataset<Row> rows, String... expressions) {
    return rows.selectExpr(expressions).collectAsList().stream()
        .map(row -> IntStream.range(0, row.size()).mapToDouble(row::getDouble).toArray())
        .toArray(double[][]::new);
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
