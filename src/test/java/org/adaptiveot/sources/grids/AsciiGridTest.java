package org.adaptiveot.sources.grids;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.adaptiveot.testing.TileFiles.columns;
import static org.adaptiveot.testing.TileFiles.tile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tables.TableOptions.Decimal;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AsciiGridTest {
  private static final String HEADER =
      "ncols 3\nnrows 2\nxllcorner 500000.5\nyllcorner 4000000\ncellsize 0.5\nNODATA_value -999\n";
  private static final String CELLS = "1.25 -999 3\n-4.5 5.125 6\n";
  private static final String GRID = HEADER + CELLS;

  @TempDir Path folder;

  static List<String> spellings() {
    return List.of(
        GRID,
        "\uFEFF" + GRID.replace("\n", " \r\n").toUpperCase(Locale.ROOT) + "\r\n\u001a",
        GRID.replace('\n', '\r').replace(' ', '\t').strip(),
        GRID.replace('.', ','),
        GRID.replace(' ', ','),
        GRID.replace(' ', ';').replace('.', ','),
        GRID.replace("-999", "nan"),
        GRID.replace("value -999", "value -3.4028235e+38").replace("-999", "-3.40282346639e38"),
        GRID.replace("NODATA_value -999\n", "").replace("-999", "-9999.0"),
        GRID.replace("corner 500000.5", "center 500000.75")
            .replace("corner 4000000", "center 4000000.25"),
        GRID.replace("cellsize 0.5", "dx 0.5\ndy 0.5"),
        "# A survey\n" + GRID.replace("\n", "\n\n"),
        HEADER + CELLS.replace('\n', ' '),
        HEADER + CELLS.replace(' ', '\n'));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsTheCentresOfTheCellsThatHaveHeights(String text) throws IOException {
    assertHoldsTheCells(Files.writeString(folder.resolve("a.asc"), text));
  }

  @Test
  void knowsAGridByItsContentInAnyEncoding() throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("b.asc.gz")))) {
      out.write(GRID.getBytes(UTF_8));
    }
    Files.writeString(folder.resolve("b.prj"), Crs.parse("EPSG:26917").wkt());

    assertHoldsTheCells(Files.writeString(folder.resolve("a.txt"), GRID, UTF_16));
    assertHoldsTheCells(folder.resolve("b.asc.gz"));
    assertThat(tile(folder.resolve("b.asc.gz")).crs().epsg()).isEqualTo(26917);
  }

  @Test
  void asksWhatACommaBeforeThreeDigitsMeans() throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.asc"), HEADER + "998 999 1,000 1,001 1,002 1,003");
    assertThatThrownBy(() -> tile(file)).hasMessageContainingAll("1,000", "--decimal");

    for (Decimal mark : Decimal.values()) {
      Tile tile =
          Catalogue.of(
                  TileFiles.STORAGE,
                  Listing.of(TileFiles.STORAGE, file.toString()),
                  new TableOptions(null, mark, TableOptions.BadRows.REFUSE),
                  Catalogue.BadTiles.REFUSE,
                  Workers.HERE)
              .tiles()
              .get(0);
      assertThat(columns(tile, "z")[0][5])
          .isCloseTo(mark == Decimal.POINT ? 1003 : 1.003, within(1e-9));
    }
  }

  @Test
  void leavesOutAndCountsNoDataThatIsNotDeclared() throws IOException {
    Tile tile = tile(Files.writeString(folder.resolve("a.asc"), HEADER + "1 -32768 3 -9999 5 6"));

    assertThat(columns(tile, "z")[0]).containsExactly(1, 3, 5, 6);
    assertThat(tile.warnings()).singleElement().asString().contains("not declare", "skipped: 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nrows 2 | nrows 2000000000 | ends after 6 of its 6,000,000,000 cells",
        "nrows 2 | nrows 1 | more values than its 3 columns of 1 rows",
        "ncols 3 | ncols 2.5 | 2.5 for ncols",
        "cellsize 0.5 | cellsize 0 | cell size",
        "cellsize 0.5 | xdim 0.5 | line 5 is unknown",
        "xllcorner 500000.5 | # | no xllcorner",
        "5.125 | 5x | '5x' on line 8",
        "5.125 | 5,12 | decimal mark",
      })
  void refusesAGridThatDisagreesWithItsHeader(String sound, String faulty, String message)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.asc"), GRID.replace(sound, faulty));

    assertThatThrownBy(() -> tile(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.asc", message);
  }

  @Test
  void splitsOfRowsWiderThanATableGiveEveryCellOnce() throws IOException {
    StringBuilder text =
        new StringBuilder("ncols 90000\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 1\n");
    IntStream.range(0, 270_000)
        .forEach(i -> text.append(i % 997).append(i % 90_000 == 89_999 ? "\r\n" : " "));

    double[][] cells =
        columns(tile(Files.writeString(folder.resolve("a.asc"), text)), "x", "y", "z");

    assertThat(cells[0]).hasSize(270_000);
    assertThat(
            IntStream.range(0, 270_000)
                .filter(
                    i ->
                        Math.abs(cells[0][i] + 90_000 * (2 - cells[1][i]) - i)
                                + Math.abs(cells[2][i] - i % 997)
                            > 1e-6))
        .isEmpty();
  }

  @Test
  void mutationsEndInPointsOrOurOwnError() throws IOException {
    Path file = Files.writeString(folder.resolve("a.asc"), GRID);

    assertThat(TileFiles.fuzz(file, 300, bytes -> bytes)).isBetween(5, 250);
  }

  private static void assertHoldsTheCells(Path file) {
    Tile tile = tile(file);
    double[][] cells = columns(tile, "x", "y", "z");
    assertThat(cells[0])
        .containsExactly(
            new double[] {500_000.75, 500_001.75, 500_000.75, 500_001.25, 500_001.75},
            within(1e-9));
    assertThat(cells[1])
        .containsExactly(
            new double[] {4_000_000.75, 4_000_000.75, 4_000_000.25, 4_000_000.25, 4_000_000.25},
            within(1e-9));
    assertThat(cells[2]).containsExactly(new double[] {1.25, 3, -4.5, 5.125, 6}, within(1e-9));
    assertThat(tile.warnings()).isEmpty();
  }
}
