package org.adaptiveot.survey.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.series.Trend.Kind;
import org.junit.jupiter.api.Test;

class HistoryTest {
  /** Twenty epochs at uneven intervals, from day 0 to day 570. */
  private static final double[] DAYS =
      IntStream.range(0, 20).mapToDouble(k -> 30.0 * k + (k % 3 == 2 ? 11 : 0)).toArray();

  private static final double NOISE = 0.002;
  private static final double LOD = 1.96 * Math.sqrt(2) * NOISE;

  private final Random random = new Random(1);

  private History history(DoubleUnaryOperator course, double noise) {
    History history = new History(DAYS);
    double first = noise * random.nextGaussian();
    for (int k = 1; k < DAYS.length; k++) {
      history.distance[k] = course.applyAsDouble(DAYS[k]) + noise * random.nextGaussian() - first;
      history.lod[k] = LOD;
    }
    return history;
  }

  private Trend trend(DoubleUnaryOperator course) {
    return history(course, NOISE).trends().leading();
  }

  private List<Trend> many(DoubleUnaryOperator course, double noise) {
    return Stream.generate(() -> history(course, noise).trends().leading()).limit(2000).toList();
  }

  private static double after(double onset, double day) {
    return Math.max(0, day - onset);
  }

  @Test
  void noiseIsHardlyEverGivenAnOnsetEvenIfItWasUnderstated() {
    assertThat(many(day -> 0, NOISE).stream().filter(Trend::changed).count()).isLessThan(4);
    assertThat(many(day -> 0, 1.5 * NOISE).stream().filter(Trend::changed).count()).isLessThan(60);
  }

  @Test
  void motionThatWasCalledStableWhileItWasSmallDoesNotDelayTheOnset() {
    History history = new History(DAYS);
    for (int k = 1; k < DAYS.length; k++) {
      double crept = 1e-5 * Math.pow(after(250, DAYS[k]), 2);
      boolean significant = crept > 0.09;
      history.distance[k] = Double.NaN;
      history.motion[k][0] = significant ? crept + NOISE * random.nextGaussian() : 0;
      history.horizontalUncertainty[k] = 0.06;
      history.change[k] = (significant ? Change.MOVED : Change.STABLE).code();
    }
    Trend trend = history.trends().leading();

    assertThat(trend.kind()).isEqualTo(Kind.ACCELERATING);
    assertThat(trend.onset()).isCloseTo(250, within(10.0));
    assertThat(trend.rate()).isCloseTo(1e-5 * 320, withinPercentage(5));
  }

  @Test
  void aSteadyChangeGivesItsOnsetAndARateWhoseUncertaintyHolds() {
    List<Trend> trends = many(day -> -3e-4 * after(200, day), NOISE);

    assertThat(trends.stream().filter(one -> one.kind() == Kind.STEADY).count())
        .isGreaterThan(1900);
    assertThat(
            trends.stream().mapToDouble(one -> Math.abs(one.onset() - 200)).average().orElseThrow())
        .isLessThan(10);
    assertThat(
            trends.stream()
                .filter(one -> Math.abs(one.latestRate() + 3e-4) > one.rateUncertainty())
                .count())
        .isBetween(20L, 160L);
  }

  @Test
  void creepFromRestAccelerates() {
    Trend trend = trend(day -> 2e-6 * Math.pow(after(170, day), 2));

    assertThat(trend.kind()).isEqualTo(Kind.ACCELERATING);
    assertThat(trend.onset()).isCloseTo(170, within(15.0));
    assertThat(trend.latestRate()).isCloseTo(4e-6 * 400, withinPercentage(4));
    assertThat(trend.rate()).isCloseTo(2e-6 * 400, withinPercentage(5));
    assertThat(trend.acceleration()).isCloseTo(4e-6, withinPercentage(8));
  }

  @Test
  void theLatestRateFollowsCurvesThatAreNoParabola() {
    Trend runaway = trend(day -> 0.004 * Math.expm1(day / 100));
    assertThat(runaway.kind()).isEqualTo(Kind.ACCELERATING);
    assertThat(runaway.latestRate()).isCloseTo(4e-5 * Math.exp(5.7), withinPercentage(10));

    Trend stopped = trend(day -> 1e-3 * (after(100, day) - after(300, day)));
    assertThat(stopped.kind()).isEqualTo(Kind.SLOWING);
    assertThat(stopped.latestRate()).isCloseTo(0, within(1e-4));
  }

  @Test
  void aFallIsSuddenAndKeepsTheOnsetOfTheCreepBeforeIt() {
    Trend fall = trend(day -> day > 400 ? -0.8 : 0);
    assertThat(fall.kind()).isEqualTo(Kind.SUDDEN);
    assertThat(fall.onsetEpoch()).isEqualTo(14);

    Trend foretold = trend(day -> day > 400 ? -0.8 : 2e-4 * after(100, day));
    assertThat(foretold.kind()).isEqualTo(Kind.SUDDEN);
    assertThat(foretold.onset()).isCloseTo(100, within(30.0));
    assertThat(foretold.rate()).isCloseTo(2e-4, withinPercentage(15));
  }

  @Test
  void somethingThatStoodThereOnceIsNoOnset() {
    Trend visited = trend(day -> day == DAYS[9] ? 1.5 : 0);
    assertThat(visited.kind()).isEqualTo(Kind.FLUCTUATING);
    assertThat(visited.onset()).isNaN();
  }

  @Test
  void aBeachThatComesAndGoesFluctuatesAndNoiseDoesNot() {
    assertThat(many(day -> 8 * NOISE * Math.sin(day), NOISE))
        .noneMatch(trend -> trend.kind() == Kind.STABLE);
    assertThat(many(day -> 0, NOISE)).noneMatch(trend -> trend.kind() == Kind.FLUCTUATING);
  }

  @Test
  void epochsThatDidNotSeeThePlaceWidenTheInterval() {
    Trend trend = trend(day -> day < 290 ? 0 : day < 380 ? Double.NaN : -1);
    assertThat(trend.onset()).isEqualTo((DAYS[9] + DAYS[13]) / 2);
    assertThat(trend.onsetEpoch()).isEqualTo(13);
    assertThat(trend(day -> Double.NaN).kind()).isEqualTo(Kind.UNKNOWN);
  }

  @Test
  void aSurfaceThatLeavesNothingToMeasureToIsSuddenToo() {
    History history = history(day -> day < 290 ? 0 : Double.NaN, NOISE);
    for (int k = 10; k < DAYS.length; k++) {
      history.change[k] = Change.REMOVED.code();
    }
    assertThat(history.trends().leading().onsetEpoch()).isEqualTo(10);
  }

  @Test
  void groundThatSlidesAlongItselfShowsInTheMotionAlone() {
    History history = history(day -> 0, NOISE);
    for (int k = 1; k < DAYS.length; k++) {
      double way = 1e-3 * after(250, DAYS[k]);
      history.motion[k][0] = 0.6 * way + NOISE * random.nextGaussian();
      history.motion[k][1] = -0.8 * way + NOISE * random.nextGaussian();
      history.horizontalUncertainty[k] = LOD;
      history.verticalUncertainty[k] = LOD;
      history.change[k] = (way > LOD ? Change.MOVED : Change.STABLE).code();
    }
    History.Trends trends = history.trends();

    assertThat(trends.distance().kind()).isEqualTo(Kind.STABLE);
    assertThat(trends.leading().onset()).isCloseTo(250, within(8.0));
    assertThat(trends.motion().latestRate()).isCloseTo(1e-3, withinPercentage(3));
    assertThat(trends.direction()).containsExactly(new double[] {0.6, -0.8, 0}, within(0.01));
  }
}
