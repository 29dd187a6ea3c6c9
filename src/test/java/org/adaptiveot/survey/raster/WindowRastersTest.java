package org.adaptiveot.survey.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.detect.Scan;
import org.adaptiveot.survey.detect.Scan.Point;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.error.VolumeSums;
import org.adaptiveot.survey.objects.WindowObjects;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowRastersTest {
  private static final Box ALL = new Box(-1000, -1000, 1000, 1000);

  private static WindowRasters summary(Scan before, Scan after, DetectionSettings settings) {
    return summary(Scan.detect(before, after, settings), settings, ALL);
  }

  private static WindowRasters summary(Detection found, DetectionSettings settings, Box core) {
    return WindowRasters.of(found, WindowObjects.of(found, settings, core).faces(), settings, core);
  }

  private static double net(WindowRasters found) {
    return found.volumes().total().cut().volume() + found.volumes().total().fill().volume();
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
    WindowRasters summary =
        summary(
            new Scan(1, first).ground(24, 24, WindowRastersTest::slope),
            new Scan(2, second).ground(24, 24, WindowRastersTest::withBox),
            Scan.settings(Math.min(first, second)));
    assertThat(summary.volumes().total().fill().volume()).isCloseTo(36, withinPercentage(10));
    assertThat(summary.volumes().total().cut().volume()).isGreaterThan(-1);
    VolumeSums fill = summary.volumes().total().fill();
    assertThat(fill.uncertainty(Scan.EXACT)).isBetween(Math.abs(fill.volume() - 36), 4.0);
  }

  @Test
  void measuresAHeapWhereTheScanIsThinnerThanElsewhere() {
    WindowRasters summary =
        summary(
            new Scan(1, 5).ground(30, 30, (x, y) -> 0),
            new Scan(2, 5).ground(30, 30, (x, y) -> Math.hypot(x - 15, y - 15) < 8 ? 2 : 0),
            Scan.settings(10));
    assertThat(summary.volumes().total().fill().volume())
        .isCloseTo(128 * Math.PI, withinPercentage(10));
  }

  @Test
  void anOffsetCountsAsFillUnlessAligned() {
    ErrorModel lifted =
        Scan.EXACT.under(
            Registration.exactly(Transform.IDENTITY.with(new double[] {0, 0, 0.5, 0, 0, 0, 0, 0})));
    Scan before = new Scan(1, 10).ground(24, 24, WindowRastersTest::slope);
    Scan after = new Scan(2, 10).ground(24, 24, WindowRastersTest::withBox);
    WindowRasters given = summary(before, after, Scan.settings(10, lifted, Framing.LEFT_IN));
    WindowRasters aligned = summary(before, after, Scan.settings(10, lifted, Framing.TAKEN_OUT));
    double compared = given.volumes().total().raised().area();
    assertThat(compared).isBetween(23.0 * 23, 24.0 * 24);
    assertThat(net(given)).isCloseTo(36 + compared * 0.5, withinPercentage(1));
    assertThat(net(aligned)).isCloseTo(36, withinPercentage(10));
  }

  @Test
  void measuresARockfallByItsDepthBehindTheFace() {
    Scan before = new Scan(1, 100).wall(10, 10, (y, z) -> 6);
    Scan after =
        new Scan(2, 100).wall(10, 10, (y, z) -> Math.abs(y - 5) < 2 && Math.abs(z - 5) < 2 ? 7 : 6);
    for (Scan scan : List.of(before, after)) {
      scan.ground(12, 10, (x, y) -> x < 6 ? 0 : 10);
    }
    WindowRasters summary = summary(before, after, Scan.settings(100));
    assertThat(net(summary)).isCloseTo(-16, withinPercentage(15));
  }

  @Test
  void theGridShowsHeightsMotionAndClassesInTheirCells() {
    Function<Point, Point> sink = p -> p.within(4, 4, 12, 12) ? new Point(0, 0, -0.4) : Point.ZERO;
    DetectionSettings settings = Scan.settings(4.5);
    assertThat(settings.cell()).isEqualTo(1);
    Epoch before = new Scan(1, 40).ground(30, 20, (x, y) -> 5).first(sink, settings);
    Epoch after = new Scan(2, 40).ground(20, 20, (x, y) -> 5).second(sink, settings);
    WindowRasters summary = summary(Detection.of(before, after, settings), settings, ALL);
    RasterGrid grid = summary.grids().get(0);
    Function<Point, Integer> at =
        p -> ((int) p.y() - grid.row()) * grid.columns() + (int) p.x() - grid.column();
    int sunk = at.apply(new Point(8, 6, 0));
    assertThat(grid.before()[sunk]).isCloseTo(5, within(0.01f));
    assertThat(grid.heightChange()[sunk]).isCloseTo(-0.4f, within(0.01f));
    assertThat(grid.dz()[sunk]).isCloseTo(-0.4f, within(1e-5f));
    assertThat(grid.change()[sunk]).isEqualTo(Change.MOVED.code());
    assertThat(grid.change()[at.apply(new Point(16, 6, 0))]).isEqualTo(Change.STABLE.code());
    int unseen = at.apply(new Point(26, 6, 0));
    assertThat(grid.change()[unseen]).isEqualTo(Change.UNKNOWN.code());
    assertThat(grid.heightChange()[unseen]).isNaN();
    assertThat(grid.change()[at.apply(new Point(26, 26, 0))]).isEqualTo(RasterGrid.NO_DATA);
    assertThat(summary.volumes().total().cut().volume()).isCloseTo(-64 * 0.4, withinPercentage(3));
  }

  @Test
  void theFillIsTheSameWhereverWindowsCutIt() {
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
    WindowRasters whole = summary(bare, built, settings);

    double[] edges = {Double.NEGATIVE_INFINITY, -9, 2.5, 10, Double.POSITIVE_INFINITY};
    Volumes volumes = Volumes.NONE;
    for (int n = 0; n < 16; n++) {
      Box core = new Box(edges[n % 4], edges[n / 4], edges[n % 4 + 1], edges[n / 4 + 1]);
      Predicate<Point> held = point -> core.grown(settings.halo()).holds(point.x(), point.y());
      WindowRasters part =
          summary(Scan.detect(bare.part(held), built.part(held), settings), settings, core);
      volumes = volumes.plus(part.volumes());
    }
    assertThat(volumes.total().fill().volume())
        .isCloseTo(whole.volumes().total().fill().volume(), within(1e-6));
  }
}
