package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adaptiveot.jobs.change.Hills;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyChangeTest {
  private final SparkSession spark = LocalSpark.session();
  @TempDir private Path folder;

  private Dataset<Row> epoch(Side side) {
    List<Row> rows =
        Hills.points(side).stream().map(p -> RowFactory.create(p[0], p[1], p[2], p[3])).toList();
    return spark.createDataFrame(
        rows, StructType.fromDDL("x DOUBLE, y DOUBLE, Z DOUBLE, distance DOUBLE"));
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  @Test
  void datasetsComeBackWithAllTheirColumnsAndTheirResults() {
    Dataset<Row> after =
        epoch(Side.AFTER).repartition(3).withColumn("tags", expr("array('007', string(x))"));
    ChangeResult result =
        new SurveyChange().with("align", true).run(epoch(Side.BEFORE), after, path("out [1]"));

    List<?> offset = (List<?>) result.summary().get("offset");
    assertThat((Double) offset.get(0)).isCloseTo(Hills.OFFSET[0], within(0.03));
    assertThat(result.after().columns()).startsWith("x", "y", "Z", "distance_input", "tags", "dx");
    List<Row> rows = result.after().select("x", "y", "tags", "change").collectAsList();
    assertThat(rows)
        .hasSize(15_000)
        .allMatch(row -> row.getList(2).equals(List.of("007", "" + row.getDouble(0))));
    assertThat(rows)
        .filteredOn(row -> Math.hypot(row.getDouble(0) - 30, row.getDouble(1) - 30) < 3)
        .isNotEmpty()
        .allMatch(row -> row.getInt(3) == 3);
    Row box = result.objects().where("kind = 'appeared'").first();
    assertThat(box.<Double>getAs("volume")).isCloseTo(8 * 8 * 3, within(25.0));
    assertThat(box.<String>getAs("geometry")).contains("Polygon");
    assertThat(result.report()).startsWith("<!DOCTYPE html>");
  }

  @Test
  void pathsGiveDatasetsInEitherFormatAndAnUntrustedResultThrows() throws IOException {
    List<String> lines =
        Hills.points(Side.BEFORE).stream().map(p -> p[0] + " " + p[1] + " " + p[2]).toList();
    String scan = Files.write(folder.resolve("scan.xyz"), lines).toString();
    SurveyChange change = new SurveyChange().with("format", "las");

    ChangeResult result = change.run(spark, scan, scan, path("out"));
    assertThat(result.before().where("change = 0").count()).isGreaterThan(14_900);
    assertThat(result.objects().where("rotation > 0 OR size(part_list) > 0 OR volume > 0").count())
        .isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> change.run(spark, scan, scan, path("out")))
        .withMessageContaining("overwrite");

    Path summary = folder.resolve("out/summary.json");
    Files.writeString(summary, Files.readString(summary).replace("\"done\"", "\"not_converged\""));
    assertThatThrownBy(() -> change.with("resume", true).run(spark, scan, scan, path("out")))
        .isInstanceOf(ChangeResult.NotConvergedException.class);
    assertThat(ChangeResult.open(spark, path("out")).converged()).isFalse();
  }

  @Test
  void falseTurnsASwitchOffAndMessagesNameKeywords() {
    assertThat(SurveyChange.keywords().argument("align", "false")).isEqualTo("--no-align");
    assertThat(
            SurveyChange.keywords()
                .reworded("Pass --no-align, --max-shift 2 or --min-lod to a--b."))
        .isEqualTo("Pass align=False, max_shift=\"2\" or min_lod to a--b.");
    new SurveyChange().with("align", true).with("align", false).with("overwrite", false);
  }

  @Test
  void refusesBadOptionsAndColumnsByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SurveyChange().with("maxshift", 2))
        .withMessageContainingAll("'maxshift'", "max_shift");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SurveyChange().with("max_shift", "far"))
        .withMessageContainingAll("'max_shift'", "far");
    Dataset<Row> flat = spark.range(3).selectExpr("id AS x", "id AS y", "'high' AS z");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SurveyChange().run(flat, flat, path("out")))
        .withMessageContainingAll("'before'", "x, y and z");
    assertThat(folder.resolve("out")).doesNotExist();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ChangeResult.open(spark, folder.toString()))
        .withMessageContaining("not the folder of a finished comparison");
  }
}
