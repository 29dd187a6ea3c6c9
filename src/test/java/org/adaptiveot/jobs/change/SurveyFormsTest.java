package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One survey, delivered in different ways. */
class SurveyFormsTest {
  private static final Crs UTM = Crs.parse("EPSG:32633");
  private static final double TILE = 25;
  private static final double BUFFER = 4;

  @TempDir static Path folder;
  private static double[] inMetres;

  enum Form {
    METRES,
    FEET,
    DEGREES,

    LAZ,
    TEXT,
    BUFFERED_TILES
  }

  @BeforeAll
  static void compareInMetres() throws IOException {
    inMetres = offset(Form.METRES, Form.METRES);
    assertThat(inMetres).containsExactly(Hills.OFFSET, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"FEET,FEET", "DEGREES,DEGREES", "TEXT,TEXT", "LAZ,BUFFERED_TILES"})
  void givesTheSameOffsetWithinACentimetre(Form before, Form after) throws IOException {
    double[] found = offset(before, after);
    double across = Math.hypot(found[0] - inMetres[0], found[1] - inMetres[1]);
    assertThat(Math.hypot(across, found[2] - inMetres[2])).isLessThan(0.01);
  }

  private static double[] offset(Form before, Form after) throws IOException {
    Path place = folder.resolve(before + "-" + after);
    Run run =
        Run.of(
            write(before, Side.BEFORE, place),
            write(after, Side.AFTER, place),
            place.resolve("out"));
    ObjectMapper json = new ObjectMapper();
    return json.treeToValue(
        json.readTree(run.out().resolve(Summary.NAME).toFile()).get("offset"), double[].class);
  }

  private static Path write(Form form, Side epoch, Path place) throws IOException {
    Path tiles = Files.createDirectories(place.resolve(epoch.label()));
    List<double[]> points = Hills.points(epoch);
    switch (form) {
      case METRES -> Hills.write(tiles.resolve("all.las"), points, point -> true);
      case LAZ -> Hills.write(tiles.resolve("all.laz"), points, point -> true);
      case FEET ->
          writeIn(
              new CrsOverride(UTM, CrsOverride.parseUnits("us-ft,ft")).applyTo(UTM),
              0.01,
              points,
              tiles);
      case DEGREES -> writeIn(Crs.parse("EPSG:4326"), 1e-7, points, tiles);

      case TEXT ->
          Files.write(
              tiles.resolve("all.txt"), points.stream().map(SurveyFormsTest::line).toList());
      case BUFFERED_TILES -> {
        for (double west = -TILE / (2 + epoch.ordinal()); west < Hills.SIDE; west += TILE) {
          double middle = west + TILE / 2;
          Hills.write(
              tiles.resolve(Math.round(west) + ".las"),
              points,
              point -> Math.abs(point[0] - middle) < TILE / 2 + BUFFER);
        }
      }
    }
    return tiles;
  }

  private static String line(double[] point) {
    return String.format(
        Locale.GERMANY, "%.3f;%.3f;%.3f", Hills.WEST + point[0], Hills.SOUTH + point[1], point[2]);
  }

  /** Rounds x and y to the step that is usual in such files. */
  private static void writeIn(Crs crs, double step, List<double[]> points, Path tiles)
      throws IOException {
    double[] x = points.stream().mapToDouble(point -> Hills.WEST + point[0]).toArray();
    double[] y = points.stream().mapToDouble(point -> Hills.SOUTH + point[1]).toArray();
    double[] z = points.stream().mapToDouble(point -> point[2]).toArray();
    new Conversion(UTM, crs).toFrame(x, y, z);
    Grid grid =
        new Grid(
            new double[] {step, step, 0.001}, new double[] {Math.rint(x[0]), Math.rint(y[0]), 0});
    LasWriter writer = new LasWriter(LasHeader.of(1, grid).with(crs));
    writer.add(Map.of("x", x, "y", y, "z", z));
    try (OutputStream out = Files.newOutputStream(tiles.resolve("all.las"))) {
      writer.writeTo(out, Trailer.NONE);
    }
  }
}
