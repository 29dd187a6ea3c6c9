package org.adaptiveot.solver.adversary;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DifferenceTest {
  private static Difference between(Block source, Block target) {
    return Difference.between(MemorySample.of(source), MemorySample.of(target), 0, Progress.SILENT);
  }

  /** The last column rises where the first lies in a band of a tenth of the rows. */
  private static double[] banded(double[] x) {
    return new double[] {x[0], 1e3 * x[1], 5e6 + x[2] + (Math.abs(x[0]) < 0.125 ? 2 : 0)};
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void twoDrawsOfOneSourceSeldomDiffer(int d) {
    long alarms =
        IntStream.range(0, 60)
            .mapToObj(
                seed ->
                    between(
                        eachValue(normal(300, d, seed), Math::exp),
                        eachValue(normal(150, d, 100 + seed), Math::exp)))
            .filter(found -> found.evidence().pValue() < Difference.SIGNIFICANCE)
            .count();

    assertThat(alarms).isLessThanOrEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(ints = {8000, 150_000})
  void aShiftInABandIsFoundNamedAndPlaced(int rows) {
    Block source = image(normal(rows, 3, 1), x -> new double[] {x[0], 1e3 * x[1], 5e6 + x[2]});

    Difference found = between(source, image(normal(rows, 3, 2), DifferenceTest::banded));

    assertThat(found.evidence().pValue()).isLessThan(1e-6);
    assertThat(found.shares()[2]).isGreaterThan(0.6);
    DifferingRegion first = found.regions().get(0);
    assertThat(first.bounds()).map(DifferingRegion.Bound::column).containsExactly(0, 2);
    assertThat(new double[] {first.bounds().get(0).low(), first.bounds().get(0).high()})
        .containsExactly(new double[] {-0.125, 0.125}, within(0.15));
    double[] ratios =
        found
            .adversary()
            .logRatios(
                Block.ofRows(
                    new double[] {0, 0, 5e6 - 1},
                    new double[] {0, 0, 5e6 + 2.5},
                    new double[] {1, 0, 5e6}));
    assertThat(ratios[0]).isGreaterThan(1);
    assertThat(ratios[1]).isLessThan(-1);
    assertThat(ratios[2]).isCloseTo(0, within(0.4));
  }

  @Test
  void theDivergenceOfShiftedGaussiansIsHalfTheSquaredShift() {
    Difference found =
        between(normal(20_000, 16, 1), eachValue(normal(20_000, 16, 2), v -> v + 0.25));

    assertThat(found.evidence().divergence()).isCloseTo(0.5, within(0.07));
    assertThat(found.evidence().standardError()).isBetween(0.005, 0.03);
  }

  /** Lenses alone find about a third of these, and Hotelling's test at its share 86%. */
  @Test
  void aFaintShiftOfEveryMeanIsFound() {
    List<Difference> found =
        IntStream.range(0, 20)
            .mapToObj(
                seed ->
                    between(
                        normal(1000, 16, seed),
                        eachValue(normal(1000, 16, 100 + seed), v -> v + 0.06)))
            .filter(one -> one.evidence().pValue() < Difference.SIGNIFICANCE)
            .toList();

    assertThat(found).hasSizeGreaterThanOrEqualTo(14);
    assertThat(found).allMatch(one -> Math.abs(Dense.sum(one.shares()) - 1) < 1e-9);
  }

  @Test
  void rareValuesInSamplesOfUnlikeSizeDoNotMoveTheMeans() {
    ToDoubleFunction<SplittableRandom> sparse = random -> random.nextInt(2000) == 0 ? 1 : 0;
    long alarms =
        IntStream.range(0, 40)
            .filter(
                seed -> {
                  Moments few = Moments.of(Draws.of(50, 32, seed, sparse));
                  Moments many = Moments.of(Draws.of(5000, 32, 100 + seed, sparse));
                  return Evidence.ofMeans(few, many, few.plus(many).covariance()) < 0.01;
                })
            .count();

    assertThat(alarms).isLessThanOrEqualTo(1);
  }

  @Test
  void onePointASideProvesNothing() {
    assertThat(between(normal(1, 2, 1), normal(1, 2, 2)).evidence().pValue()).isOne();
  }
}
