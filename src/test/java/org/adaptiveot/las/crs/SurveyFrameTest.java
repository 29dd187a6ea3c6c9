package org.adaptiveot.las.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.SurveyFrame.Footprint;
import org.adaptiveot.testing.Needs;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyFrameTest {
  private static final String PEER = "src/test/python/crs_peer.py";
  private static final double METRES_PER_DEGREE = 111_000;

  /** Every method, with feet, a Paris meridian, the south, and both poles among them. */
  private static final String GRIDS =
      "26917 32723 2903 27700 2047 2154 2994 27572 3005 3395 3994 3857 3413 3031 5041 28992 3035 3375 2056 29873 3068 5514 27200";

  @Test
  void agreesWithPyprojToTwoMillimetresByCodeAndInEveryDialectOfWkt() {
    Object[] arguments =
        Stream.concat(Stream.of(PEER, "describe"), Stream.of(GRIDS.split(" "))).toArray();
    List<String> lines = Needs.python(arguments).lines().toList();

    assertThat(lines).hasSize(arguments.length - 2);
    for (String line : lines) {
      String[] cells = line.split("\t", -1);
      double[] numbers =
          Stream.of(cells).skip(1).limit(4).mapToDouble(Double::parseDouble).toArray();
      for (String definition : List.of(cells[0], cells[5], cells[6], cells[7])) {
        Crs crs = Crs.parse(definition);
        if (cells[0].matches("2056|2903|5514|27572|27700")) { // rasters are labelled by the code
          assertThat(crs.epsg()).as(definition).hasToString(cells[0]);
        }
        Crs degrees = Crs.UNKNOWN.with(Horizontal.degrees(crs.horizontal().datum()));
        double[] x = {numbers[0]};
        double[] y = {numbers[1]};
        new Conversion(degrees, crs).toFrame(x, y, new double[1]);
        assertThat(Math.hypot(x[0] - numbers[2], y[0] - numbers[3]))
            .as(definition)
            .isLessThan(0.002);
        new Conversion(crs, degrees).toFrame(x, y, new double[1]);
        assertThat(METRES_PER_DEGREE * Math.hypot(x[0] - numbers[0], y[0] - numbers[1]))
            .as(definition)
            .isLessThan(0.002);
      }
    }
  }

  @Test
  void pyprojPutsTheFramesWktWhereWeDo(@TempDir Path folder) throws IOException {
    List<Footprint> tiles =
        List.of(
            tile("EPSG:2992", 637_000, 851_000),
            tile("EPSG:4258", 9.2, 48.7),
            tile("EPSG:2056", 2_683_000, 1_248_000),
            tile("EPSG:27700", 530_000, 180_000),
            tile("EPSG:28992", 121_000, 487_000));
    List<String> questions = new ArrayList<>();
    List<double[]> ours = new ArrayList<>();
    for (Footprint tile : tiles) {
      SurveyFrame frame = SurveyFrame.of(List.of(tile));
      double[] point = inFrame(frame, tile);
      questions.add(frame.crs().wkt() + "\t" + point[0] + "\t" + point[1]);
      double[][] degrees = {{point[0]}, {point[1]}};
      frame.toLonLat(degrees[0], degrees[1]);
      ours.add(new double[] {degrees[0][0], degrees[1][0]});
    }

    List<String> answers =
        Needs.python(PEER, "locate", Files.write(folder.resolve("wkt"), questions))
            .lines()
            .toList();

    for (int i = 0; i < tiles.size(); i++) {
      double[] theirs =
          Stream.of(answers.get(i).split("\t")).mapToDouble(Double::parseDouble).toArray();
      // Libraries choose among datum shifts that differ by about a metre.
      assertThat(ours.get(i))
          .as(questions.get(i))
          .containsExactly(theirs, within(2 / METRES_PER_DEGREE));
    }
  }

  @Test
  void keepsAMetricGridsCoordinatesBitForBit() {
    Footprint before = tile("EPSG:32617", 634_175.123, 4_831_620.457);
    Footprint after = tile("EPSG:26917+5713", 634_175.123, 4_831_620.457);
    SurveyFrame frame = SerializationUtils.clone(SurveyFrame.of(List.of(before, after)));

    assertThat(inFrame(frame, after)).containsExactly(after.min());
    assertThat(frame.crs().epsg()).isEqualTo(32617);
    assertThat(frame.warnings())
        .hasSize(2)
        .anyMatch(text -> text.matches("The datums differ.*NAD83.*WGS 84.*No shift.*"))
        .anyMatch(text -> text.contains("CGVD28"));
  }

  @Test
  void scalesEachAxisByItsOwnFoot() {
    Footprint tile = tile("EPSG:2992+6360", 637_000, 851_000);
    SurveyFrame frame = SurveyFrame.of(List.of(tile));

    assertThat(inFrame(frame, tile))
        .containsExactly(new double[] {194_157.6, 259_384.8, 100 * 1200.0 / 3937}, within(1e-9));
    assertThat(frame.warnings()).isEmpty();
    Crs fromKeys = CrsTest.records(frame.crs().geoKeys(), "").read();
    assertThat(fromKeys.horizontal().hasGridOf(Crs.parse("EPSG:2991").horizontal())).isTrue();
    assertThat(fromKeys.horizontal().unit()).isEqualTo(LengthUnit.METRE);
  }

  @Test
  void bringsDegreesToTheOtherEpochsGridOrElseToUtm() {
    Footprint degrees = tile("EPSG:4326", 3, 46.5);
    Footprint lambert = tile("EPSG:2154", 700_000, 6_600_000);

    assertThat(inFrame(SurveyFrame.of(List.of(degrees, lambert)), degrees))
        .containsExactly(lambert.min(), within(1e-3));
    assertThat(SurveyFrame.of(List.of(degrees)).crs().epsg()).isEqualTo(32631);
    assertThat(SurveyFrame.of(List.of(tile("EPSG:4326", 190, -14))).crs().epsg()).isEqualTo(32702);
    assertThat(SurveyFrame.of(List.of(tile("EPSG:4326", 0, -88))).crs().epsg()).isEqualTo(5042);
  }

  @Test
  void readsGeocentricCoordinates() {
    double radius = 6_378_137 + 25;
    double[] point = {
      radius * Math.cos(Math.toRadians(3)), radius * Math.sin(Math.toRadians(3)), 0
    };
    Footprint tile = new Footprint("tile", Crs.parse("EPSG:4978"), point, point);

    assertThat(inFrame(SurveyFrame.of(List.of(tile)), tile))
        .containsExactly(new double[] {500_000, 0, 25}, within(1e-3));
  }

  @Test
  void leavesWebMercatorForAGridInTrueMetres() {
    Footprint atSixtyNorth = tile("EPSG:3857", 1_000_000, 8_399_738);
    SurveyFrame frame = SurveyFrame.of(List.of(atSixtyNorth));
    double[] here = inFrame(frame, atSixtyNorth);
    double[] east = inFrame(frame, tile("EPSG:3857", 1_000_100, 8_399_738));

    assertThat(Math.hypot(east[0] - here[0], east[1] - here[1])).isCloseTo(50.1, within(0.05));
    assertThat(frame.warnings()).anyMatch(text -> text.contains("off the ground's"));
  }

  @Test
  void shiftsAClassicalDatumButNotItsHeights() {
    // Airy's meridian at Greenwich, in the national grid and in WGS 84.
    Footprint grid = tile("EPSG:27700", 538_885, 177_321);
    Footprint degrees = tile("EPSG:4326", -0.001475, 51.477811);
    SurveyFrame frame = SurveyFrame.of(List.of(grid, degrees));

    assertThat(inFrame(frame, degrees)).containsExactly(grid.min(), within(5.0));
    assertThat(inFrame(frame, degrees)[2]).isEqualTo(100);
    assertThat(frame.warnings()).anyMatch(text -> text.contains("Helmert"));
  }

  @Test
  void twoIsraeliGridsOnDisplacedDatumsAgree() {
    Footprint old = tile("EPSG:2039", 200_000, 600_000);
    Footprint recent = tile("EPSG:6991", 200_000, 600_000);

    assertThat(inFrame(SurveyFrame.of(List.of(old, recent)), recent))
        .containsExactly(old.min(), within(0.01));
  }

  @Test
  void bringsLongitudesAndLatitudesToAnyFrameThatHasAPlace() {
    // The origin of the Swiss grid, in Bern, as PROJ has it.
    Footprint bern = tile("urn:ogc:def:crs:OGC:1.3:CRS84", 7.43863242, 46.95108277);
    Footprint grid = tile("EPSG:2056", 2_600_000, 1_200_000);
    Footprint local = new Footprint("a.xyz", Crs.UNKNOWN, grid.min(), grid.max());

    assertThat(inFrame(SurveyFrame.of(List.of(grid)), bern))
        .containsExactly(grid.min(), within(0.05));
    assertThatThrownBy(() -> SurveyFrame.of(List.of(local)).conversion(bern.crs()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--crs");
  }

  @Test
  void warnsWhenHeightSystemsDifferButNotTheirUnits() {
    Footprint metres = tile("EPSG:26917+5703", 634_000, 4_831_000);

    assertThat(
            SurveyFrame.of(List.of(metres, tile("EPSG:26917+6360", 634_000, 4_831_000))).warnings())
        .isEmpty();
    assertThat(
            SurveyFrame.of(List.of(metres, tile("EPSG:26917+5713", 634_000, 4_831_000))).warnings())
        .singleElement()
        .asString()
        .contains("differ", "NAVD88", "CGVD28");
  }

  @Test
  void aTileWithoutASystemBorrowsItsNeighbours() {
    Footprint feet = tile("EPSG:2992+6360", 637_000, 851_000);
    Footprint silent = new Footprint("silent.xyz", Crs.UNKNOWN, feet.min(), feet.max());
    SurveyFrame frame = SurveyFrame.of(List.of(silent, feet));

    assertThat(inFrame(frame, silent)).containsExactly(inFrame(frame, feet));
    assertThat(frame.warnings()).singleElement().asString().contains("silent.xyz", "feet");
  }

  @Test
  void refusesToTakeUnlabelledDegreesForMetres() {
    Footprint tile =
        new Footprint(
            "a.xyz", Crs.UNKNOWN, new double[] {3.1, 46.5, 100}, new double[] {3.102, 46.502, 130});

    assertThatThrownBy(() -> SurveyFrame.of(List.of(tile)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.xyz", "--crs EPSG:4326");
  }

  private static Footprint tile(String crs, double x, double y) {
    double[] point = {x, y, 100};
    return new Footprint("tile in " + crs, Crs.parse(crs), point, point);
  }

  private static double[] inFrame(SurveyFrame frame, Footprint tile) {
    double[][] point = {{tile.min()[0]}, {tile.min()[1]}, {tile.min()[2]}};
    frame.conversion(tile.crs()).toFrame(point[0], point[1], point[2]);
    return new double[] {point[0][0], point[1][0], point[2][0]};
  }
}
