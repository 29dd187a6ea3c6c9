package org.adaptiveot.sources.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LasSourceTest {
  private static final Grid GRID = Grid.of(0.5, 0, 0, 0);

  @TempDir Path folder;

  @Test
  void showsTheAttributesOfAllTilesWithNullWhereOneLacksThem() throws IOException {
    LasHeader extended =
        LasHeader.of(7, GRID).with(List.of(new ExtraDimension("id", DataType.UINT64, ""))).asLaz();
    write(
        "a.las", file(LasHeader.of(0, GRID), 10, 1, Map.of("scan_angle", -12.0, "withheld", 1.0)));
    write("b.laz", file(extended, 20, 1, Map.of("scan_angle", 3.0, "red", 65535.0, "id", 0x1p63)));

    List<Row> rows =
        las()
            .load(folder.resolve("a.las").toString(), folder.resolve("b.laz").toString())
            .select("x", "scan_angle", "withheld", "red", "id", "_file", "_index")
            .collectAsList();

    assertThat(values(rows.get(0)))
        .containsExactly(10.0, -12.0, true, null, null, folder + "/a.las", 0L);
    assertThat(values(rows.get(1)))
        .containsExactly(
            20.0, 3.0, false, 65535, new BigDecimal("9223372036854775808"), folder + "/b.laz", 0L);
  }

  @Test
  void showsGridsAndScansAsItDoesLas() throws IOException {
    Files.writeString(
        folder.resolve("a.asc"),
        "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 2\n-9999 7\n");
    Files.writeString(
        folder.resolve("b.pcd"), "FIELDS x y z\nPOINTS 2\nDATA ascii\n0 0 0\n4 5 6\n");

    List<Row> rows =
        las()
            .load(folder + "/a.asc", folder + "/b.pcd")
            .where("x > 1")
            .select("x", "y", "z")
            .collectAsList();

    assertThat(rows.stream().map(row -> row.mkString(" ")))
        .containsExactly("3.0 1.0 7.0", "4.0 5.0 6.0");
  }

  @Test
  void readsOneLargeFileInPartitionsThatStartAtChunks() throws IOException {
    write("t.laz", file(LasHeader.of(6, GRID).asLaz(), 0, 120_000, Map.of()));

    List<Row> rows =
        las()
            .option("splitPoints", 60_000)
            .load(folder.toString())
            .selectExpr("spark_partition_id()", "x", "_index")
            .where("_index % 10000 = 0")
            .collectAsList();

    assertThat(rows.stream().map(row -> row.getInt(0)))
        .containsExactly(0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2);
    assertThat(rows).allMatch(row -> row.getDouble(1) == row.getLong(2));
  }

  @Test
  void decodesOnlyTheLayersOfTheColumnsThatAreAskedFor() throws IOException {
    LasHeader header = LasHeader.of(6, GRID).asLaz();
    LasWriter writer = new LasWriter(header);
    double[] counting = IntStream.range(0, 1000).asDoubleStream().toArray();
    writer.add(Map.of("x", counting, "gps_time", counting));
    byte[] file = bytes(writer);
    int table = (int) LittleEndian.i64(file, LittleEndian.i32(file, 96));
    Arrays.fill(file, table - 30, table, (byte) 0x55); // the times are the last layer
    write("t.laz", file);
    Dataset<Row> points = las().load(folder.toString());

    assertThat(points.select("x").collectAsList()).hasSize(1000);
    assertThatThrownBy(() -> points.select("gps_time").collectAsList())
        .hasStackTraceContaining("t.laz");
  }

  @Test
  void skipsFilesByTheirTrueBoundsAndNotByTheirHeaders() throws IOException {
    LasHeader header = LasHeader.of(0, GRID);
    byte[] lying = file(header, 1000, 10, Map.of());
    LittleEndian.putDouble(lying, 179, 9);
    LittleEndian.putDouble(lying, 187, 0);
    write("lying.las", lying);
    write("near.las", file(header, 1005, 10, Map.of()));
    write("far.las", file(header, 0, 10, Map.of()));
    Dataset<Row> points = las().load(folder.toString());

    Dataset<Row> east = points.where("x > 1004 and intensity = 0").select("x");
    assertThat(east.collectAsList()).hasSize(5 + 10);
    assertThat(east.queryExecution().executedPlan().toString())
        .contains("2 tiles, columns x,intensity");
    Files.delete(folder.resolve("far.las"));
    assertThat(points.where("x = 1009 or x between 1013 and 2000").collectAsList()).hasSize(4);
  }

  @Test
  void refusesADamagedFileUnlessToldToSkipIt() throws IOException {
    byte[] file = file(LasHeader.of(0, GRID), 0, 10, Map.of());
    write("sound.las", file);
    write("cut.las", Arrays.copyOf(file, file.length - 1));

    assertThatThrownBy(() -> las().load(folder.toString()))
        .hasMessageContainingAll("cut.las ends after 9 of its 10 points");
    assertThat(las().option("skipBadTiles", true).load(folder.toString()).count()).isEqualTo(10);
  }

  @Test
  void honoursFiltersDepthAndFoldersThatNameAValue() throws IOException {
    for (String name :
        List.of("top.las", "old/a.las", "year=2023/b.las", "year=2024/site=a%3Ab/c.laz")) {
      Files.createDirectories(folder.resolve(name).getParent());
      write(name, file(LasHeader.of(0, GRID), 0, 2, Map.of()));
    }
    String path = folder.toString();

    assertThat(
            las().load(path).select("year", "site").collectAsList().stream()
                .map(row -> row.mkString(" ")))
        .containsExactly(
            "null null",
            "null null",
            "null null",
            "null null",
            "2023 null",
            "2023 null",
            "2024 a:b",
            "2024 a:b");
    assertThat(las().load(path).where("year = 2024").queryExecution().executedPlan().toString())
        .contains("1 tiles");
    assertThat(las().option("pathGlobFilter", "*.laz").load(path).count()).isEqualTo(2);
    assertThat(las().option("recursiveFileLookup", false).load(path).count()).isEqualTo(6);
    assertThat(las().option("recursiveFileLookup", true).load(path).columns())
        .doesNotContain("year");
    assertThatThrownBy(() -> las().option("modifiedBefore", "2001-01-01T00:00:00").load(path))
        .hasMessageContaining("No tile");
    assertThatThrownBy(() -> las().schema("x STRING").load(path).collectAsList())
        .hasMessageContaining("no column x STRING");
  }

  @Test
  void refusesTilesOfDifferentSystemsUnlessToldTheirOne() throws IOException {
    write("a.las", file(LasHeader.of(6, GRID).with(Crs.parse("EPSG:32633")), 0, 1, Map.of()));
    write("b.las", file(LasHeader.of(1, GRID).with(Crs.parse("EPSG:32633")), 0, 1, Map.of()));
    assertThat(las().load(folder.toString()).count()).isEqualTo(2);
    write("c.las", file(LasHeader.of(6, GRID).with(Crs.parse("EPSG:2263")), 0, 1, Map.of()));

    assertThatThrownBy(() -> las().load(folder.toString()))
        .hasMessageContainingAll("a.las", "c.las", "cannot be one table");
    assertThat(las().option("crs", "EPSG:32633").load(folder.toString()).count()).isEqualTo(3);
  }

  @Test
  void writesRowsThatComeBackWithEveryDigitAndInEverySaveMode() {
    String out = folder.resolve("out").toString();
    Dataset<Row> rows =
        LocalSpark.session()
            .range(6)
            .selectExpr(
                "5e6 + id / 8 AS x",
                "-id * 1D AS y",
                "0D AS z",
                "int(id % 2 + 1) AS classification",
                "9007199254740993 + id AS serial",
                "IF(id = 0, NULL, id / 3) AS depth",
                "'north' AS site");
    rows.write()
        .format("las")
        .option("compression", "laz")
        .option("crs", "EPSG:32633")
        .partitionBy("site", "classification")
        .save(out);

    Dataset<Row> back = las().load(out);
    assertThat(
            back.selectExpr("x", "y", "z", "classification", "serial", "nanvl(depth, NULL)", "site")
                .collectAsList())
        .containsExactlyInAnyOrderElementsOf(rows.collectAsList());
    assertThat(LasColumns.crs(back.schema(), CrsOverride.NONE).epsg()).isEqualTo(32633);
    assertThat(
            las()
                .load(out + "/site=north/classification=2")
                .where("classification = 2 AND return_number = 1")
                .count())
        .isEqualTo(3);

    Dataset<Row> plain = rows.drop("site");
    assertThatThrownBy(() -> plain.write().format("las").save(out)).hasMessageContaining("exists");
    plain.write().format("las").mode("ignore").save(out);
    plain.write().format("las").mode("append").save(out);
    assertThat(las().load(out).count()).isEqualTo(12);
    plain.limit(1).write().format("las").mode("overwrite").save(out);
    assertThat(las().load(out).count()).isEqualTo(1);
  }

  @Test
  void refusesWhatLasCannotHoldAndNeverDeletesItsOwnInput() throws IOException {
    write("a.las", file(LasHeader.of(0, GRID).with(Crs.parse("EPSG:2263")), 0, 3, Map.of()));
    String path = folder.toString();
    Dataset<Row> points = las().load(path);

    assertThatThrownBy(() -> points.write().format("las").mode("overwrite").save(path))
        .hasMessageContaining("before it is read");
    assertThatThrownBy(
            () ->
                points
                    .selectExpr("*", "'a' AS name")
                    .write()
                    .format("las")
                    .mode("overwrite")
                    .save(path))
        .hasMessageContaining("only numbers");
    assertThatThrownBy(
            () ->
                points
                    .selectExpr("x", "y", "z * 0.3048 AS z")
                    .write()
                    .format("las")
                    .save(path + "/z"))
        .hasMessageContaining("computed anew");
    assertThatThrownBy(
            () ->
                points
                    .selectExpr("x", "y", "z", "40 AS classification")
                    .write()
                    .format("las")
                    .save(path + "/c"))
        .hasStackTraceContaining("cannot hold 40 in classification");
    assertThat(las().load(path).count()).isEqualTo(3);
  }

  private static DataFrameReader las() {
    return LocalSpark.session().read().format("las");
  }

  /** Points with x counting up from {@code firstX}, and the given constant attributes. */
  private static byte[] file(LasHeader header, int firstX, int count, Map<String, Double> constants)
      throws IOException {
    Map<String, double[]> columns = new HashMap<>();
    columns.put("x", IntStream.range(firstX, firstX + count).asDoubleStream().toArray());
    constants.forEach(
        (name, value) ->
            columns.put(name, IntStream.range(0, count).mapToDouble(i -> value).toArray()));
    LasWriter writer = new LasWriter(header);
    writer.add(columns);
    return bytes(writer);
  }

  private static byte[] bytes(LasWriter writer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.writeTo(out, Trailer.NONE);
    return out.toByteArray();
  }

  private static List<Object> values(Row row) {
    return IntStream.range(0, row.size()).mapToObj(row::get).toList();
  }

  private void write(String name, byte[] bytes) throws IOException {
    Files.write(folder.resolve(name), bytes);
  }
}
