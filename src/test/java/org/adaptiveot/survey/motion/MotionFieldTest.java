package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.motion.Scan.HILLS;
import static org.adaptiveot.survey.motion.Scan.LEVEL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MotionFieldTest {
  private static final Predicate<double[]> EVERYWHERE = point -> true;
  private static final UnaryOperator<double[]> STILL = point -> new double[3];

  /** A slide 32 m across at the middle of a 60 m square, whole within 6 m of its centre. */
  private static UnaryOperator<double[]> slide(double x, double y, double z) {
    return point -> {
      double inside = Math.max(0, Math.min(1, (16 - fromMiddle(point)) / 10));
      double share = inside * inside * (3 - 2 * inside);
      return new double[] {share * x, share * y, share * z};
    };
  }

  private static double fromMiddle(double[] point) {
    return Math.hypot(point[0] - 30, point[1] - 30);
  }

  private static Scan hills(long seed, double density) {
    return new Scan(seed, 60).surface(HILLS, density, 0);
  }

  private static void assertBelow(double limit, double value) {
    assertTrue(value < limit, value + " is not below " + limit);
  }

  @Test
  void findsNoMotionBetweenScansTenTimesApartInDensity() {
    Played played = Played.on(hills(1, 20), hills(2, 2));
    assertBelow(0.015, played.error(STILL, EVERYWHERE));
    assertBelow(0.01, played.shareMoved(EVERYWHERE));
  }

  @Test
  void followsASlideAndCallsOnlyItMoved() {
    UnaryOperator<double[]> truth = slide(0.9, -0.6, -0.3);
    Played played = Played.on(hills(1, 8), hills(2, 6).moved(truth));
    assertBelow(0.05, played.error(truth, EVERYWHERE));
    assertEquals(1, played.shareMoved(point -> fromMiddle(point) < 10), 0.01);
    assertEquals(0, played.shareMoved(point -> fromMiddle(point) > 19), 0.01);
  }

  @Test
  void givesBothEndsOfAMoveTheSameMotion() {
    UnaryOperator<double[]> truth = slide(1, 0.5, -0.5);
    Played played = Played.on(hills(1, 8), hills(2, 6).moved(truth));
    Cloud starts = hills(2, 6).cloud();
    double[] ends = played.local().after().dx();
    double squares = 0;
    for (int i = 0; i < ends.length; i++) {
      squares += Math.pow(ends[i] - truth.apply(new double[] {starts.x()[i], starts.y()[i]})[0], 2);
    }
    assertBelow(0.04, Math.sqrt(squares / ends.length));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4})
  void keepsAFaultSharpWithOrWithoutAThrow(double rise) {
    UnaryOperator<double[]> truth = p -> p[0] > 37 ? new double[] {0, 1, rise} : new double[3];
    Played played = Played.on(hills(1, 8), hills(2, 8).moved(truth));
    assertBelow(0.04, played.error(truth, point -> Math.abs(point[0] - 37) > 4));
    assertArrayEquals(new double[3], played.offset(), 0.02);
  }

  @Test
  void saysThatSidewaysMotionIsUnseenOnLevelGround() {
    Scan after = new Scan(2, 40).surface(LEVEL, 8, 0).shifted(0, 0, 0.2);
    Played played = Played.on(new Scan(1, 40).surface(LEVEL, 8, 0), after);
    Motions motions = played.motions();
    assertBelow(0.005, played.error(point -> new double[] {0, 0, 0.2}, EVERYWHERE));
    assertEquals(1, played.share(EVERYWHERE, i -> motions.horizontalUncertainty()[i] > 5), 0.05);
    assertEquals(1, played.share(EVERYWHERE, i -> motions.verticalUncertainty()[i] < 0.05));
    assertBelow(played.layer().horizontalUncertainty(), played.scales().maxShift());
  }

  @Test
  void seesSidewaysMotionInTheEdgesOfFlatRoofs() {
    DoubleBinaryOperator blocks = (x, y) -> x % 23 > 9 && y % 19 > 8 ? 6 : 0;
    Scan after = new Scan(2, 70).surface(blocks, 8, 0).shifted(0.6, -0.4, 0);
    Played played = Played.on(new Scan(1, 70).surface(blocks, 8, 0), after);
    assertBelow(0.06, played.error(point -> new double[] {0.6, -0.4, 0}, EVERYWHERE));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void growingTreesShowSidewaysMotionButDoNotLiftTheGround(boolean classified) {
    int ground = classified ? 2 : 0;
    int tree = classified ? 5 : 0;
    Scan before = new Scan(1, 50).surface(LEVEL, 4, ground).trees(6, 100, tree);
    Scan after = new Scan(2, 50).surface(LEVEL, 4, ground).trees(6.5, 300, tree);
    Played played = Played.on(before, after.shifted(0.5, 0.3, 0));
    assertBelow(0.04, played.error(point -> new double[] {0.5, 0.3, 0}, EVERYWHERE));
    assertEquals(0, played.offset()[2], 0.005);
  }

  @Test
  void followsASlabThatGlidedFortyLensesAndLeavesTheGroundAroundIt() {
    Predicate<double[]> onSlab = p -> Math.abs(p[0] - 22) < 12 && Math.abs(p[1] - 28) < 14;
    UnaryOperator<double[]> glide = p -> onSlab.test(p) ? new double[] {14, 4, 0.5} : new double[3];
    Predicate<double[]> buried =
        p -> !onSlab.test(p) && onSlab.test(new double[] {p[0] - 14, p[1] - 4});
    Played played = Played.on(hills(1, 8), hills(2, 8).only(buried.negate()).moved(glide));
    assertBelow(0.1, played.error(glide, p -> Math.abs(p[0] - 22) < 8 && Math.abs(p[1] - 28) < 10));
    assertEquals(0, played.shareMoved(p -> p[1] < 8 || p[1] > 52), 0.01);
  }

  @Test
  void aNewShedIsNotMotion() {
    UnaryOperator<double[]> shed =
        p -> new double[] {0, 0, Math.abs(p[0] - 30) < 3 && Math.abs(p[1] - 30) < 3 ? 0.5 : 0};
    Played played = Played.on(hills(1, 10), hills(2, 10).moved(shed));
    assertBelow(0.05, played.error(STILL, point -> fromMiddle(point) < 4));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aNewHeapDoesNotPushASmoothYardAlong(long seed) {
    DoubleBinaryOperator yard = (x, y) -> 0.02 * x + 0.01 * y;
    UnaryOperator<double[]> heap = p -> new double[] {0, 0, Math.max(0, 4 - fromMiddle(p) / 3)};
    Scan after = new Scan(seed + 10, 120).surface(yard, 1, 2).moved(heap);
    Played played = Played.on(new Scan(seed, 120).surface(yard, 1, 2), after);
    assertEquals(0, played.shareMoved(point -> fromMiddle(point) > 20), 0.01);
  }

  @Test
  void aScannersRowsDoNotMoveTheGroundWithThem() {
    DoubleFunction<Scan> rows =
        start ->
            new Scan(1, 60)
                .surface(LEVEL, 8, 0)
                .moved(p -> new double[] {0, start + 1.2 * Math.floor(p[1] / 1.2) - p[1], 0});
    Played played = Played.on(rows.apply(0), rows.apply(0.3));
    assertBelow(0.01, played.error(STILL, EVERYWHERE));
    assertEquals(0, played.shareMoved(EVERYWHERE));
  }

  @Test
  void aSmallPatchThatRoseMovesAndItsSurroundingsDoNot() {
    UnaryOperator<double[]> patch = p -> new double[] {0, 0, fromMiddle(p) < 4 ? 0.05 : 0};
    Played played = Played.on(hills(1, 8), hills(2, 8).moved(patch));
    assertEquals(1, played.shareMoved(point -> fromMiddle(point) < 2.5), 0.05);
    assertEquals(0, played.shareMoved(point -> fromMiddle(point) > 7), 0.002);
  }

  @Test
  void aNarrowBowlIsMotion() {
    UnaryOperator<double[]> bowl =
        p -> new double[] {0, 0, -0.5 * Math.exp(-Math.pow(fromMiddle(p) / 5, 2) / 2)};
    Played played = Played.on(hills(1, 8), hills(2, 8).moved(bowl));
    assertBelow(0.04, played.error(bowl, point -> fromMiddle(point) < 4));
  }

  @Test
  void followsABulgeInADenselyScannedCliff() {
    DoubleBinaryOperator rock = (x, y) -> 0.2 * HILLS.applyAsDouble(5 * x, 5 * y);
    UnaryOperator<double[]> truth =
        p -> new double[] {0.1, 0.05 + 0.2 * Math.exp(-Math.pow(p[0] - 4, 2) / 4), -0.1};
    Scan before = new Scan(1, 20).surface(rock, 300, 0).only(p -> p[1] < 8).upright();
    Scan after = new Scan(2, 20).surface(rock, 200, 0).only(p -> p[1] < 8).upright();
    assertBelow(0.02, Played.on(before, after.moved(truth)).error(truth, EVERYWHERE));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.1})
  void aBlockThatLeansOutOfACliffMovesAndTheCliffDoesNot(double lean) {
    Predicate<double[]> block = p -> Math.abs(p[0] - 10) < 1.5 && p[2] > 8 && p[2] < 13;
    DoubleBinaryOperator rock =
        (x, z) ->
            block.test(new double[] {x, 0, z}) ? 1.3 : 0.05 * HILLS.applyAsDouble(3 * x, 3 * z);
    UnaryOperator<double[]> truth = p -> new double[] {0, block.test(p) ? lean * (p[2] - 8) : 0, 0};
    DoubleBinaryOperator talus = (x, y) -> y < 5 ? -0.2 * y : Double.NaN;
    LongFunction<Scan> scan =
        seed ->
            new Scan(seed, 20)
                .surface(rock, 150, 0)
                .upright()
                .surface(talus, 150, 0)
                .only(p -> !Double.isNaN(p[2]));
    Played played = Played.on(scan.apply(1), scan.apply(2).moved(truth));
    // The block's own motion is 2.9 times its lean, and its plain front hardly shows a sideways
    // one.
    assertBelow(lean, played.error(truth, block));
    assertEquals(1, played.shareMoved(block), 0.1);
    assertBelow(0.01, played.shareMoved(block.negate()));
  }

  @Test
  void doesNotDependOnTheOrderOfThePoints() {
    UnaryOperator<double[]> truth = slide(0.9, -0.6, -0.3);
    Played played = Played.on(hills(1, 4), hills(2, 4).moved(truth));
    Played shuffled = Played.on(hills(1, 4).shuffled(), hills(2, 4).moved(truth).shuffled());
    assertEquals(played.error(truth, EVERYWHERE), shuffled.error(truth, EVERYWHERE), 1e-4);
    assertEquals(played.shareMoved(p -> p[0] < 25), shuffled.shareMoved(p -> p[0] < 25), 1e-3);
  }

  @Test
  void aWindowCutThroughASlideAgreesWithTheWholeInsideItsHalo() {
    UnaryOperator<double[]> truth = slide(0.9, -0.6, -0.3);
    Played whole = Played.on(hills(1, 8), hills(2, 8).moved(truth));
    double edge = 22;
    Predicate<double[]> window = p -> p[0] < edge + whole.scales().halo();
    Cloud first = hills(1, 8).only(window).cloud();
    Cloud second = hills(2, 8).moved(truth).only(window).cloud();
    WindowMotion part = Played.motion(first, second, whole.scales(), whole.layer());
    Played cut = new Played(first, whole.scales(), whole.layer(), second, part, part.before());
    Predicate<double[]> seam = p -> Math.abs(p[0] - edge) < 1;
    assertEquals(whole.error(truth, seam), cut.error(truth, seam), 0.015);
  }

  @Test
  void withNothingToCompareGivesNoMotionAndNoCertainty() {
    Cloud none = new Scan(1, 1).cloud();
    Cloud some = hills(1, 0.01).cloud();
    Scales scales = Scales.of(List.of(PatchStats.at(new Patch(some, none))));
    assertEquals(0, Played.motion(none, none, scales, Registration.NONE).after().dz().length);
    for (Motions motions :
        List.of(
            Played.motion(some, none, scales, Registration.NONE).before(),
            Played.motion(none, some, scales, Registration.NONE).after())) {
      assertEquals(0, motions.dz()[5]);
      assertEquals(scales.maxShift(), motions.verticalUncertainty()[5], 1e-3);
      assertFalse(motions.moved()[5]);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void theGroundUnderANewHeapDoesNotRiseToOneOfItsContours(long seed) {
    UnaryOperator<double[]> heap =
        p -> new double[] {0, 0, Math.max(0, 2 - Math.pow(fromMiddle(p) / 8, 2))};
    Played played = Played.on(hills(seed, 4), hills(seed + 10, 4).moved(heap));
    assertBelow(played.scales().lens() / 4, played.error(STILL, point -> fromMiddle(point) < 10));
  }
}
