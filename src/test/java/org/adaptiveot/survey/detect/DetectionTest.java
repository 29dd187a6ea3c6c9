package org.adaptiveot.survey.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.adaptiveot.survey.detect.Scan.Point;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectionTest {
  private static final Predicate<Point> ALL = point -> true;

  /** One epoch's points beside their findings. */
  private record Seen(Scan scan, Findings findings) {
    IntStream where(Predicate<Point> chosen) {
      return IntStream.range(0, scan.points().size())
          .filter(p -> chosen.test(scan.points().get(p)));
    }

    double share(Predicate<Point> chosen, IntPredicate holds) {
      return where(chosen).map(p -> holds.test(p) ? 1 : 0).average().orElseThrow();
    }

    double share(Predicate<Point> chosen, Change change) {
      return share(chosen, p -> findings.change()[p] == change.code());
    }

    double significant(Predicate<Point> chosen) {
      return share(chosen, p -> Math.abs(findings.distance()[p]) > findings.lod()[p]);
    }

    double distance(Predicate<Point> chosen) {
      double[] all = where(chosen).mapToDouble(p -> findings.distance()[p]).sorted().toArray();
      return all[all.length / 2];
    }

    Map<Point, List<Number>> byPoint(Predicate<Point> chosen) {
      Map<Point, List<Number>> found = new HashMap<>();
      where(chosen)
          .forEach(
              p ->
                  found.put(
                      scan.points().get(p),
                      List.of(findings.distance()[p], findings.lod()[p], findings.change()[p])));
      return found;
    }
  }

  private record Pair(Seen before, Seen after) {
    static Pair of(Scan before, Scan after, DetectionSettings settings) {
      Detection found = Scan.detect(before, after, settings);
      return new Pair(new Seen(before, found.before()), new Seen(after, found.after()));
    }
  }

  private static Scan flat(long seed, double density, double side) {
    return new Scan(seed, density).ground(side, side, (x, y) -> 0);
  }

  private static boolean inSquare(double x, double y, double from, double to) {
    return x >= from && x < to && y >= from && y < to;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, -0.7, 12})
  void measuresARiseAlongTheSlopesNormal(double rise) {
    Scan before = new Scan(1, 10).ground(30, 30, (x, y) -> 0.3 * x);
    Scan after = new Scan(2, 10).ground(30, 30, (x, y) -> 0.3 * x + rise);
    Pair pair = Pair.of(before, after, Scan.settings(10));
    for (Seen seen : List.of(pair.before(), pair.after())) {
      assertThat(seen.distance(ALL)).isCloseTo(rise / Math.hypot(1, 0.3), within(0.005));
      assertThat(seen.significant(point -> point.within(6, 6, 24, 24))).isGreaterThan(0.98);
    }
  }

  @Test
  void oneDistanceInTwentyExceedsItsLevelOnUnchangedGround() {
    Pair pair = Pair.of(flat(1, 10, 40), flat(2, 10, 40), Scan.settings(10));
    assertThat(pair.before().significant(ALL)).isBetween(0.02, 0.06);
    assertThat(pair.before().share(ALL, Change.STABLE)).isGreaterThan(0.999);
  }

  @Test
  void aCorrelatedErrorJoinsTheLevelOfDetectionInQuadrature() {
    Scan before = flat(1, 10, 10);
    Scan after = flat(2, 10, 10);
    ErrorModel errors = ErrorModel.stated(0.01, Registration.NONE);
    float exact = Scan.detect(before, after, Scan.settings(10)).before().lod()[0];
    float loose =
        Scan.detect(before, after, Scan.settings(10, errors, Framing.LEFT_IN)).before().lod()[0];
    assertThat((double) loose).isCloseTo(Math.hypot(exact, 0.0196), within(0.001));
  }

  @Test
  void anOffsetShowsInDistancesUnlessAlignedAndNeverInClasses() {
    Registration layer =
        Registration.exactly(Transform.IDENTITY.with(new double[] {0.6, -0.2, 0.5, 0, 0, 0, 0, 0}));

    Scan before = flat(1, 10, 20);
    Scan after = flat(2, 10, 20);
    for (boolean align : new boolean[] {false, true}) {
      DetectionSettings settings =
          Scan.settings(10, Scan.EXACT.under(layer), align ? Framing.TAKEN_OUT : Framing.LEFT_IN);
      Seen seen = Pair.of(before, after, settings).after();
      assertThat(seen.distance(ALL)).isCloseTo(align ? 0 : 0.5, within(0.003));
      assertThat(seen.share(ALL, Change.STABLE)).isGreaterThan(0.99);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.5", "10, 10", "2, 20", "20, 2", "300, 300"})
  void aNewBuildingAppearsAndTheGroundBeneathIsUnknown(double first, double second) {
    double sparser = Math.min(first, second);
    double unit = Scan.settings(sparser).spacing();
    Scan before = flat(1, first, 60 * unit);
    Scan after =
        new Scan(2, second)
            .ground(60 * unit, 60 * unit, (x, y) -> inSquare(x, y, 20 * unit, 40 * unit) ? 2 : 0);
    Pair pair = Pair.of(before, after, Scan.settings(sparser));
    Predicate<Point> beneath = point -> inSquare(point.x(), point.y(), 24 * unit, 36 * unit);
    assertThat(pair.after().share(point -> point.z() > 1, Change.APPEARED)).isGreaterThan(0.95);
    assertThat(pair.after().share(point -> point.z() < 1, Change.APPEARED)).isZero();
    assertThat(pair.before().share(ALL, Change.REMOVED)).isZero();
    assertThat(pair.before().share(beneath, Change.UNKNOWN)).isEqualTo(1);
    assertThat(pair.before().distance(beneath)).isCloseTo(2, within(0.01));
  }

  @Test
  void aFelledTreeIsRemovedAndItsNeighbourIsNot() {
    Scan before = flat(1, 8, 30).crown(8, 15, 4, 3, 15).crown(20, 15, 4, 3, 15);
    Scan after = flat(2, 8, 30).crown(20, 15, 4, 3, 15);
    Seen seen = Pair.of(before, after, Scan.settings(8)).before();
    assertThat(seen.share(p -> p.z() > 1 && p.x() < 14, Change.REMOVED)).isGreaterThan(0.97);
    assertThat(seen.share(p -> p.z() < 1 || p.x() > 14, Change.REMOVED)).isZero();
  }

  @Test
  void whatTheOtherEpochDidNotSeeIsUnknown() {
    Scan before = flat(1, 8, 40).crown(10, 10, 3, 3, 9).crown(33.5, 20, 3, 3, 9);
    Scan after = new Scan(2, 8).ground(30, 40, (x, y) -> inSquare(x, y, 6, 14) ? Double.NaN : 0);
    Seen seen = Pair.of(before, after, Scan.settings(8)).before();
    Predicate<Point> unseen = p -> p.x() > 31.5 || inSquare(p.x(), p.y(), 7.5, 12.5);
    assertThat(seen.share(unseen, Change.UNKNOWN)).isEqualTo(1);
    assertThat(seen.share(ALL, Change.REMOVED)).isZero();
    assertThat(seen.distance(p -> p.x() > 36)).isNaN();
  }

  @Test
  void aShadowedStreetHasNoDistanceToTheEavesAboveIt() {
    Scan before = flat(1, 10, 20);
    Scan after = new Scan(2, 10).ground(20, 20, (x, y) -> x < 10 ? 0 : Double.NaN);
    for (Scan scan : List.of(before, after)) {
      scan.ground(20, 20, (x, y) -> x < 10 ? Double.NaN : 4);
    }
    Seen seen = Pair.of(before, after, Scan.settings(10)).before();
    Predicate<Point> street = point -> point.x() > 12 && point.z() < 1;
    assertThat(seen.share(street, Change.UNKNOWN)).isEqualTo(1);
    assertThat(seen.significant(street)).isLessThan(0.01);
  }

  @Test
  void anEmptyEpochLeavesTheOtherUnknown() {
    Pair pair = Pair.of(flat(1, 8, 10), new Scan(2, 8), Scan.settings(8));
    assertThat(pair.before().share(ALL, Change.UNKNOWN)).isEqualTo(1);
    assertThat(pair.after().findings().change()).isEmpty();
  }

  @Test
  void aWireThatOneScanMissedIsNotRemoved() {
    Scan before = flat(1, 10, 20);
    for (double x = 0; x < 20; x += 0.1) {
      before.add(x, 10, 8);
    }
    Seen seen = Pair.of(before, flat(2, 10, 20), Scan.settings(10)).before();
    assertThat(seen.share(point -> point.z() > 1, Change.UNKNOWN)).isEqualTo(1);
  }

  /** A cliff at x = 6 that faces west or east, with the ground at its foot, under an overhang. */
  private static Scan cliff(long seed, int facing, double scarDepth) {
    return new Scan(seed, 100)
        .wall(10, 10, (y, z) -> 6 - facing * (inSquare(y, z, 3, 7) ? scarDepth : 0))
        .ground(12, 10, (x, y) -> facing * (x - 6) > 0 ? 0 : Double.NaN)
        .ground(12, 10, (x, y) -> Math.abs(x - 6 - facing) < 1 ? 10 : Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aRockfallUnderAnOverhangIsRemovedAndHasANegativeDistance(int facing) {
    Pair pair = Pair.of(cliff(1, facing, 0), cliff(2, facing, 0.8), Scan.settings(100));
    Predicate<Point> scar = point -> inSquare(point.y(), point.z(), 3, 7);
    assertThat(pair.before().share(scar, Change.REMOVED)).isGreaterThan(0.85);
    assertThat(pair.before().share(p -> !inSquare(p.y(), p.z(), 2.7, 7.3), Change.REMOVED))
        .isZero();
    assertThat(pair.after().share(ALL, Change.APPEARED)).isZero();
    assertThat(pair.before().distance(scar)).isCloseTo(-0.8, within(0.01));
    assertThat(pair.after().distance(scar)).isCloseTo(-0.8, within(0.01));
  }

  @Test
  void aCarUnderABridgeIsFound() {
    Scan before =
        new Scan(1, 20)
            .ground(20, 20, (x, y) -> inSquare(x, y, 8, 12) ? 1.5 : 0)
            .ground(20, 20, (x, y) -> 6);
    Scan after = flat(2, 20, 20).ground(20, 20, (x, y) -> 6);
    Seen seen = Pair.of(before, after, Scan.settings(20)).before();
    Predicate<Point> car = point -> Math.abs(point.z() - 1.5) < 0.5;
    assertThat(seen.share(car, Change.REMOVED)).isGreaterThan(0.85);
    assertThat(seen.share(car.negate(), Change.REMOVED)).isZero();
  }

  @Test
  void oppositeWallsThatEachScanSawOneOfAreNoChange() {
    Scan before = new Scan(1, 20).wall(20, 6, (y, z) -> 8);
    Scan after = new Scan(2, 20).wall(20, 6, (y, z) -> 11);
    for (Scan scan : List.of(before, after)) {
      scan.ground(20, 20, (x, y) -> x > 8 && x < 11 ? 6 : 0);
    }
    Pair pair = Pair.of(before, after, Scan.settings(20));
    assertThat(pair.before().share(ALL, Change.REMOVED)).isZero();
    assertThat(pair.after().share(ALL, Change.APPEARED)).isZero();
  }

  @Test
  void theThinFarPartOfAScanIsStillCompared() {
    Scan before = flat(1, 50, 50).thinned((x, y) -> x < 5 ? 1 : 0.04);
    Scan after =
        new Scan(2, 50)
            .ground(50, 50, (x, y) -> inSquare(x, y, 20, 32) ? 2 : 0)
            .thinned((x, y) -> x < 5 ? 1 : 0.04);
    Seen seen = Pair.of(before, after, Scan.settings(50)).after();
    assertThat(seen.share(point -> point.z() > 1, Change.APPEARED)).isGreaterThan(0.9);
    assertThat(seen.share(point -> point.x() > 35, Change.STABLE)).isGreaterThan(0.95);
    assertThat(seen.distance(point -> point.x() > 35)).isCloseTo(0, within(0.005));
  }

  @Test
  void resultsDependNeitherOnOrderNorOnWhereWindowsAreCut() {
    DetectionSettings settings = Scan.settings(10);
    Scan before = flat(1, 10, 40).crown(20, 10, 5, 2, 9).crown(22, 30, 5, 2, 9);
    Scan after =
        new Scan(2, 10)
            .ground(40, 40, (x, y) -> inSquare(x, y, 17, 23) ? 1 : 0)
            .crown(22, 30, 5, 2, 9);
    Pair whole = Pair.of(before, after, settings);
    Predicate<Point> window = point -> point.x() < 20 + settings.halo();
    Scan first = before.part(window).shuffled();
    Scan second = after.part(window).shuffled();
    Pair cut = Pair.of(first, second, settings);
    Predicate<Point> core = point -> point.x() < 20;
    assertThat(cut.before().share(core, Change.REMOVED)).isPositive();
    assertThat(cut.before().byPoint(core)).isEqualTo(whole.before().byPoint(core));
    assertThat(cut.after().byPoint(core)).isEqualTo(whole.after().byPoint(core));
  }

  @Test
  void aClearingInAClosedCanopyIsRemoved() {
    Scan before = flat(1, 2, 60).crown(30, 30, 28, 3, 15);
    Scan after =
        flat(2, 2, 60)
            .crown(30, 30, 28, 3, 15)
            .part(p -> p.z() < 1 || !inSquare(p.x(), p.y(), 26, 34));
    Seen seen = Pair.of(before, after, Scan.settings(1)).before();
    assertThat(seen.share(p -> p.z() > 1 && inSquare(p.x(), p.y(), 27, 33), Change.REMOVED))
        .isGreaterThan(0.9);
    assertThat(seen.share(p -> !inSquare(p.x(), p.y(), 24, 36), Change.REMOVED)).isZero();
  }
}
