package org.adaptiveot.jobs.change.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.tables.ParquetTable;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.LocalSpark;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.TileFiles;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WhatFilesSayTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Survey survey(Path before, Path after) {
    return Survey.open(
        TileFiles.STORAGE, ChangeSettings.of(before.toString(), after.toString()), Workers.HERE);
  }

  private static double firstHeight(Survey survey, Side epoch) {
    return Packing.metres(survey.reader().read(survey.batches().get(epoch.index())).z(0));
  }

  @Test
  void depthsBecomeHeightsHoweverTheyAreStated() throws IOException {
    write("a.prj", "EPSG:26917+5715");
    Path stated = write("a.xyz", "630000 4830000 12.5\n");
    Survey survey = survey(stated, write("b.csv", "x,y,Depth (ft)\n630000,4830000,10\n"));

    assertThat(firstHeight(survey, Side.BEFORE)).isCloseTo(-12.5, within(1e-4));
    assertThat(firstHeight(survey, Side.AFTER)).isCloseTo(-3.048, within(1e-4));
    assertThat(survey.frame().crs().describe()).contains("MSL height");

    write("a.xyz", "630000 4830000 -12.5\n");
    assertThatThrownBy(() -> survey(stated, stated))
        .hasMessageContainingAll("a.xyz", "as if it held heights");
  }

  @ParameterizedTest
  @CsvSource({
    "26917+6647, 26917+5713, true",
    "26917, 32617, true",
    "26917+5703, 26917, false",
    "26917+5714, 26918+5715, false"
  })
  void tellsWhetherTheEpochsStateDifferentDatums(String before, String after, boolean differ)
      throws IOException {
    write("a.prj", "EPSG:" + before);
    write("b.prj", "EPSG:" + after);
    String point = "630000 4830000 12.5\n";

    assertThat(survey(write("a.xyz", point), write("b.xyz", point)).statesDifferentDatums())
        .isEqualTo(differ);
  }

  @Test
  void aMeshStandsForItsFacesAndItsCopyFollowsLas() throws IOException {
    String text =
        """
        ply
        format ascii 1.0
        element vertex 4
        property float x
        property float y
        property float z
        property uchar red
        property float intensity
        element face 1
        property list uchar int vertex_indices
        end_header
        0 0 0 255 0.2
        30 0 3 255 0.2
        30 10 3 255 0.2
        0 10 0 255 0.2
        4 0 1 2 3
        """;
    Path mesh = write("a.ply", text);
    Tile tile = survey(mesh, mesh).catalogue(Side.BEFORE).tiles().get(0);
    double[][] found =
        TileFiles.columns(
            tile, "x", "y", "z", "red", "intensity", "return_number", "number_of_returns");

    assertThat(TileFiles.tile(mesh).points()).isEqualTo(4);
    double inCorner =
        IntStream.range(0, found[0].length).filter(i -> found[0][i] < 3 && found[1][i] < 5).count();
    assertThat(inCorner / tile.points()).isCloseTo(0.05, within(0.003));
    assertThat(IntStream.range(0, found[0].length))
        .allMatch(i -> Math.abs(found[2][i] - found[0][i] / 10) < 1e-6);
    assertThat(Arrays.stream(found).skip(3).map(column -> column[9]))
        .containsExactly(65535.0, 13107.0, 1.0, 1.0);

    write("a.ply", text.replace("2 3\n", "2 4\n"));
    assertThatThrownBy(() -> survey(mesh, mesh)).hasMessageContaining("none of its vertices");
  }

  @Test
  void parquetKeepsEveryBitOfAnId() {
    Needs.python(
        "-c",
        """
        import laspy, numpy, sys
        x, y = numpy.random.default_rng(0).uniform(0, 20, (2, 2000))
        data = laspy.create(point_format=6)
        data.add_extra_dims([laspy.ExtraBytesParams("signed", "i8"), laspy.ExtraBytesParams("unsigned", "u8")])
        data.x, data.y, data.z = x, y, numpy.sin(x) + numpy.cos(y)
        data.signed, data.unsigned = [-2**60 - 1] * 2000, numpy.full(2000, 2**64 - 3, "u8")
        data.write(sys.argv[1] + "/a.las")""",
        folder);
    Path file = folder.resolve("a.las");
    Aot.run(
        "change",
        "--before",
        file,
        "--after",
        file,
        "--out",
        folder.resolve("out"),
        "--format",
        "parquet");

    assertThat(
            LocalSpark.session()
                .read()
                .parquet(folder + "/out/before")
                .select("signed", "unsigned")
                .first()
                .mkString(" "))
        .isEqualTo("-1152921504606846977 18446744073709551613");
  }

  @Test
  void aPandasIndexIsNoCoordinate() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required double x; required double y; required int64 id; required int64 __index_level_0__; }");
    try (var out = Files.newOutputStream(folder.resolve("a.parquet"));
        var writer =
            new ParquetTable(schema, Map.of("pandas", "{\"index_columns\": [\"id\"]}"), out)) {
      writer.row(
          new SimpleGroup(schema)
              .append("x", 1.0)
              .append("y", 2.0)
              .append("id", 7L)
              .append("__index_level_0__", 8L));
    }

    assertThat(
            Table.open(folder + "/a.parquet", TileFiles.STORAGE, TableOptions.DEFAULTS)
                .numericColumns())
        .containsExactly("x", "y");
  }

  @Test
  void aGridThatWasExportedAsPointsLosesItsEmptyCellsAndNamesGiveThePairsDates()
      throws IOException {
    String cells = "0.5 0.5 -9999\n1.5 0.5 7\n2.5 0.5 -3.4028235e38\n";
    ChangeSettings pair =
        ChangeSettings.of(
            "" + write("a_06-20-2023.xyz", cells), "" + write("a_03-04-2024.xyz", cells));
    Survey survey = Survey.open(TileFiles.STORAGE, pair, Workers.HERE);

    assertThat(survey.points()).isEqualTo(2);
    assertThat(firstHeight(survey, Side.AFTER)).isCloseTo(7, within(1e-4));
    assertThat(survey.dates(pair))
        .extracting(EpochDate::text)
        .containsExactly("2023-06-20", "2024-03-04");
  }
}
