package org.adaptiveot.jobs.change.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Grids of 60 by 60 cells, as they arrive. */
class GridEpochTest {
  private static final int SIDE = 60;

  @TempDir Path folder;

  private static double hills(double x, double y) {
    return 3 * Math.sin(x / 7 + 1) + 2 * Math.cos(y / 5 + x / 11);
  }

  /** Takes the height by column and row. */
  private Path grid(String name, double west, DoubleBinaryOperator height) throws IOException {
    StringBuilder text =
        new StringBuilder(
            "ncols 60\nnrows 60\nxllcorner " + west + "\nyllcorner 1000\ncellsize 1\n");
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
      text.append((float) height.applyAsDouble(cell % SIDE, Math.floorDiv(cell, SIDE)))
          .append('\n');
    }
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Survey survey(Path epoch) {
    return Survey.open(
        TileFiles.STORAGE, ChangeSettings.of(epoch.toString(), epoch.toString()), Workers.HERE);
  }

  @ParameterizedTest
  @CsvSource({"420, 0", "6, 0", "1, 0", "420, -999", "0, -99", "420, 9999", "420, -10000"})
  void aCollarOfAnUndeclaredValueIsEmpty(double level, double empty) throws IOException {
    Tile tile =
        TileFiles.tile(grid("a.asc", 0, (x, y) -> x < 10 ? empty : level + hills(x, y) / 5));

    assertThat(tile.points()).isEqualTo(50 * SIDE);
    assertThat(tile.warnings()).singleElement().asString().contains((int) empty + ", a no-data");
  }

  @Test
  void levelGroundIsNoCollar() throws IOException {
    List<DoubleBinaryOperator> sites =
        List.of(
            (x, y) -> Math.max(0, hills(x, y)),
            (x, y) -> Math.rint(hills(x, y)),
            (x, y) -> x < 10 ? 0 : 5,
            (x, y) -> x < 10 ? 80 : 100 + hills(x, y) / 50);
    for (DoubleBinaryOperator site : sites) {
      Tile tile = TileFiles.tile(grid("a.asc", 0, site));
      assertThat(tile.points()).isEqualTo(SIDE * SIDE);
      assertThat(tile.warnings()).isEmpty();
    }
  }

  @Test
  void theFlagNamesAValueOrKeepsZero() throws IOException {
    Path file = grid("a.asc", 0, (x, y) -> x < 10 ? 0 : x < 30 ? 7.5 : 9 + hills(x, y) / 5);

    assertThat(Aot.run("info", file, "--nodata", "NaN").out()).contains("3,600");
    assertThat(Aot.run("info", file, "--nodata", 7.5).out()).contains("2,400");
  }

  @Test
  void aTileOfNothingButItsFellowsNoDataIsEmptyToo() throws IOException {
    grid("a/1.asc", 0, (x, y) -> x >= 50 ? 0 : 420 + hills(x, y));
    grid("a/2.asc", SIDE, (x, y) -> 0);

    assertThat(TileFiles.catalogue(folder.resolve("a")).points()).isEqualTo(50 * SIDE);
  }

  @ParameterizedTest
  @CsvSource({"-9999, 1", "-9999, 4", "0, 2"})
  void aRimThatWasBlendedWithNoDataIsEmpty(double empty, double width) throws IOException {
    DoubleBinaryOperator blended =
        (x, y) -> {
          double share = Math.max(0, Math.min(1, (Math.hypot(x - 30, y - 30) - 22) / width));
          return share * empty + (1 - share) * (420 + hills(x, y) / 5);
        };
    Tile tile = TileFiles.tile(grid("a.asc", 0, blended));

    assertThat(tile.declared().min()[2]).isGreaterThan(418);
    assertThat((double) tile.points()).isCloseTo(Math.PI * 22 * 22, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "4, 1", "2, 0", "2.5, 0"})
  void repeatedCellsAreReadAsOne(double cell, int cut) throws IOException {
    Path file =
        grid(
            "a.asc",
            0,
            (x, y) -> hills(Math.floor((x + cut + 0.4) / cell), Math.floor((y + 0.4) / cell)));
    EpochGrid found = survey(file).grid(Side.BEFORE).orElseThrow();

    assertThat(TileFiles.tile(file).points()).isEqualTo(Math.round(SIDE * SIDE / cell / cell));
    assertThat(found.cell()).isCloseTo(cell, within(0.01));
    assertThat(found.step()).isZero();
    assertThat(TileFiles.tile(file).declared().min()[0])
        .isCloseTo(cell / 2 - cut, within(cell % 1 + 1e-9));
  }

  @Test
  void tilesShareTheirCellsAndTheirStepOrSayThatTheyDoNot() throws IOException {
    grid("a/1.asc", 0.25, (x, y) -> Math.rint(10 * hills(x, y)) / 10);
    grid("a/2.asc", 50.25, (x, y) -> Math.rint(10 * hills(x + 50, y)) / 10);
    assertThat(survey(folder.resolve("a")).grid(Side.AFTER))
        .hasValue(new EpochGrid(1, 0.1, new EpochGrid.Cells(1, 1, 0.25, 1060)));

    grid("a/2.asc", 60.5, (x, y) -> Math.rint(hills(x, y)));
    assertThat(survey(folder.resolve("a")).grid(Side.AFTER)).hasValue(new EpochGrid(1, 1, null));
  }

  @Test
  void twoLayersOfOneGroundAreRefusedButNotTwoHalvesOrACopy() throws IOException {
    grid("a/dtm.asc", 0, (x, y) -> x > y ? hills(x, y) : -9999);
    grid("a/rest.asc", 0, (x, y) -> x > y ? -9999 : hills(x, y));
    grid("a/copy.asc", 0, (x, y) -> x > y ? hills(x, y) : -9999);
    assertThat(survey(folder.resolve("a")).points()).isPositive();

    grid("a/copy.asc", 0, (x, y) -> x > y ? hills(x, y) + (x % 9 < 2 ? 5 : 0) : -9999);
    assertThatThrownBy(() -> survey(folder.resolve("a")))
        .hasMessageContainingAll("copy.asc", "dtm.asc");
  }

  @Test
  void aSidecarGivesTheScaleAndChangesTheFingerprint() throws IOException {
    Path file = grid("a.asc", 0, (x, y) -> 30_000 + x);
    String before = survey(file).fingerprint(Side.BEFORE);
    Files.writeString(
        folder.resolve("a.asc.aux.xml"),
        "<PAMDataset><PAMRasterBand band='1'><Scale>0.01</Scale><UnitType>ell</UnitType></PAMRasterBand></PAMDataset>");

    assertThat(TileFiles.tile(file).declared().min()[2]).isEqualTo(300);
    assertThat(survey(file).fingerprint(Side.BEFORE)).isNotEqualTo(before);
    assertThat(survey(file).warnings()).anyMatch(warning -> warning.contains("'ell'"));
  }
}
