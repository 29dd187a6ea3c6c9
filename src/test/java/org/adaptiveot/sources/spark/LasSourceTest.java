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
