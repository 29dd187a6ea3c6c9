package org.adaptiveot.survey.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Scan;
import org.adaptiveot.survey.detect.Scan.Point;
import org.adaptiveot.survey.registration.Registration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Polygon;

class WindowObjectsTest {
  private static final Box ALL = new Box(-1000, -1000, 1000, 1000);

  private static WindowObjects summary(Epoch before, Epoch after, DetectionSettings settings) {
    return WindowObjects.of(before, after, Detection.of(before, after, settings), settings, ALL);
  }

  /** A box of 6 by 4 by 1.5 metres, turned against the raster, on a slope. */
  private static double withBox(double x, double y) {
    double along = 0.8 * (x - 15) + 0.6 * (y - 15);
    double across = 0.8 * (y - 15) - 0.6 * (x - 15);
    return slope(x, y) + (Math.abs(along) < 3 && Math.abs(across) < 2 ? 1.5 : 0);
  }

  private static double slope(double x, double y) {
    return 0.1 * x - 0.05 * y;
  }

  @ParameterizedTest
  @CsvSource({"10, 10", "8, 80", "80, 8", "100, 100"})
  void measuresAPlantedBox(double first, double second) {
    WindowObjects summary =
        summary(
            new Scan(1, first).ground(24, 24, WindowObjectsTest::slope).still(),
            new Scan(2, second).ground(24, 24, WindowObjectsTest::withBox).still(),
            Scan.settings(Math.min(first, second)));
    assertThat(summary.regions()).hasSize(1);
    Region box = summary.regions().get(0);
    assertThat(box.kind()).isEqualTo(Change.APPEARED);
    assertThat(box.volume()).isCloseTo(36, withinPercentage(10));
    assertThat(box.height()).isCloseTo(1.5, within(0.1));
    assertThat(box.outline().getArea()).isBetween(box.area(), 32.0);
    assertThat(box.area()).isCloseTo(24, withinPercentage(10));
    assertThat(box.confidence()).isBetween(0.8, 1.0);
    assertThat(box.outline().getCentroid().getX()).isCloseTo(15, within(0.2));
  }

  @Test
  void measuresAHeapWhereTheScanIsThinnerThanElsewhere() {
    WindowObjects summary =
        summary(
            new Scan(1, 5).ground(30, 30, (x, y) -> 0).still(),
            new Scan(2, 5).ground(30, 30, (x, y) -> Math.hypot(x - 15, y - 15) < 8 ? 2 : 0).still(),
            Scan.settings(10));
    assertThat(summary.regions()).hasSize(1);
    assertThat(summary.regions().get(0).volume()).isCloseTo(128 * Math.PI, withinPercentage(10));
  }

  @Test
  void aProfileRunsAlongTheObjectAndShowsBothEpochs() {
    Profile profile =
        summary(
                new Scan(1, 100).ground(24, 24, (x, y) -> 0).still(),
                new Scan(2, 100).ground(24, 24, (x, y) -> withBox(x, y) - slope(x, y)).still(),
                Scan.settings(100))
            .regions()
            .get(0)
            .profile();
    List<Float> onTop = new ArrayList<>();
    for (int n = 0; n < profile.afterAlong().length; n++) {
      if (profile.afterHeight()[n] > 1) {
        onTop.add(profile.afterAlong()[n]);
      }
    }
    assertThat(onTop.get(onTop.size() - 1) - onTop.get(0)).isCloseTo(6, within(0.3f));
    assertThat(profile.beforeHeight()).hasSizeBetween(100, 600);
  }

  @Test
  void anOffsetNeverAddsToAnObject() {
    Registration layer = Registration.shift(0, 0, 0.5);
    Function<Point, Point> lift = point -> new Point(0, 0, 0.5);
    Epoch before = new Scan(1, 10).ground(24, 24, WindowObjectsTest::slope).first(lift, layer);
    Epoch after = new Scan(2, 10).ground(24, 24, WindowObjectsTest::withBox).second(lift, layer);
    WindowObjects given = summary(before, after, Scan.settings(10, layer));
    assertThat(given.regions().get(0).volume()).isCloseTo(36, withinPercentage(10));
  }

  @Test
  void measuresARockfallByItsDepthBehindTheFace() {
    Scan before = new Scan(1, 100).wall(10, 10, (y, z) -> 6);
    Scan after =
        new Scan(2, 100).wall(10, 10, (y, z) -> Math.abs(y - 5) < 2 && Math.abs(z - 5) < 2 ? 7 : 6);
    for (Scan scan : List.of(before, after)) {
      scan.ground(12, 10, (x, y) -> x < 6 ? 0 : 10);
    }
    WindowObjects summary = summary(before.still(), after.still(), Scan.settings(100));
    assertThat(summary.regions()).hasSize(1);
    assertThat(summary.regions().get(0).kind()).isEqualTo(Change.REMOVED);
    assertThat(summary.regions().get(0).volume()).isCloseTo(16, withinPercentage(15));
  }

  /** The ring lies about the origin, where the squares of every round meet. */
  @Test
  void aRegionIsTheSameWhereverWindowsCutIt() {
    Scan bare = new Scan(3, 10);
    Scan built = new Scan(4, 10);
    Random random = new Random(5);
    for (int n = 0; n < 16_000; n++) {
      bare.add(random.nextDouble(-20, 20), random.nextDouble(-20, 20), 0);
      double x = random.nextDouble(-20, 20);
      double y = random.nextDouble(-20, 20);
      boolean shed = Math.hypot(x - 15, y - 15) < 2;
      built.add(x, y, shed || Math.abs(Math.hypot(x, y) - 10) < 2 ? 3 : 0);
    }
    DetectionSettings settings = Scan.settings(10);
    Epoch before = bare.still();
    Epoch after = built.still();
    Detection found = Detection.of(before, after, settings);
    WindowObjects whole = WindowObjects.of(before, after, found, settings, ALL);

    double[] edges = {Double.NEGATIVE_INFINITY, -9, 2.5, 10, Double.POSITIVE_INFINITY};
    List<Region> regions = new ArrayList<>();
    List<Piece> open = new ArrayList<>();
    for (int n = 0; n < 16; n++) {
      Box core = new Box(edges[n % 4], edges[n / 4], edges[n % 4 + 1], edges[n / 4 + 1]);
      WindowObjects part = WindowObjects.of(before, after, found, settings, core);
      regions.addAll(part.regions());
      open.addAll(part.pieces());
    }
    regions.addAll(joined(open, settings));
    regions.sort(Region.LARGEST_FIRST);
    List<Region> expected = new ArrayList<>(whole.regions());
    expected.addAll(joined(whole.pieces(), settings));
    expected.sort(Region.LARGEST_FIRST);

    assertThat(regions).hasSize(2).hasSameSizeAs(expected);
    for (int n = 0; n < 2; n++) {
      assertThat(regions.get(n).outline()).isEqualTo(expected.get(n).outline());
      assertThat(regions.get(n).points()).isEqualTo(expected.get(n).points());
      assertThat(regions.get(n).volume()).isCloseTo(expected.get(n).volume(), within(1e-6));
      assertThat(regions.get(n).profile().isEmpty()).isFalse();
    }
    assertThat(((Polygon) regions.get(0).outline()).getNumInteriorRing()).isEqualTo(1);
    assertThat(regions.get(0).volume()).isCloseTo(3 * Math.PI * 80, withinPercentage(5));
  }

  private static List<Region> joined(List<Piece> pieces, DetectionSettings settings) {
    List<Region> regions = new ArrayList<>();
    List<Piece> open = pieces;
    for (int round = 0; round < Pieces.ROUNDS; round++) {
      int now = round;
      List<Piece> next = new ArrayList<>();
      for (List<Piece> group :
          open.stream().collect(Collectors.groupingBy(piece -> Pieces.key(piece, now))).values()) {
        Pieces joined = Pieces.join(group, round, settings);
        regions.addAll(joined.regions());
        next.addAll(joined.pieces());
      }
      open = next;
    }
    assertThat(open).isEmpty();
    return regions;
  }

  @Test
  void outlinesOfRandomCellsAreValidAndHaveTheirArea() {
    PlanCellBox inner = new PlanCellBox(-10, -10, 10, 10);
    PlanCellBox box = inner.grown(2);
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      for (int[] part : new PlanMask(box, cell -> random.nextDouble() < 0.65).parts(inner)) {
        Polygon outline = Outline.of(box, part);
        assertThat(outline.isValid()).as("%s", outline).isTrue();
        assertThat(outline.getArea()).isEqualTo(part.length);
      }
    }
  }
}
