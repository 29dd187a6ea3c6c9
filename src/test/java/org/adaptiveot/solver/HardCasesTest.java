package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.fit;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.largestError;
import static org.adaptiveot.solver.Draws.normal;
import static org.adaptiveot.solver.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.TransportMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HardCasesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 16})
  void twoDrawsOfOneLawGiveNearlyTheIdentity(int d) {
    Block probe = normal(500, d, 3);
    TransportMap map = sound(normal(2000, d, 1), normal(2000, d, 2));
    // Means and covariances alone cost (d + 5)/2 parameters' noise, 0.05% each.
    assertThat(uvp(map.apply(probe), probe)).isLessThan(0.4 + 0.04 * d);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void heavyTailsDoNotDragTheBulk(int d) {
    Block probe = normal(1000, d, 3);
    TransportMap map = sound(normal(1000, d, 1), image(normal(1000, d, 2), HardCasesTest::heavy));
    double[][] errors =
        Dense.transposed(
            Dense.plus(
                map.apply(probe).columns(), -1, image(probe, HardCasesTest::heavy).columns()));
    assertThat(Arrays.stream(errors).mapToDouble(Dense::norm).sorted().toArray()[500])
        .isLessThan(0.3 * d);
  }

  @Test
  void cauchySamplesOnALineKeepTheirQuartiles() {
    Block source = cauchy(1, 1);
    Block target = eachValue(cauchy(1, 2), v -> 5 + 2 * v);
    double[] mapped = sound(source, target).apply(source).columns()[0];
    Arrays.sort(mapped);
    assertThat(new double[] {mapped[250], mapped[500], mapped[750]})
        .containsExactly(new double[] {3, 5, 7}, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5})
  void cauchySamplesInAPlaneKeepTheirQuartilesRoughlyAndCloselyIfConverged(int seed) {
    Block source = cauchy(2, seed);
    Fit fit = fit(source, eachValue(cauchy(2, seed + 1), v -> 5 + 2 * v));
    assertThat(largestError(fit.map().inverse(fit.map().apply(source)), source)).isLessThan(1e-6);
    double[] mapped = Arrays.stream(fit.map().apply(source).columns()[0]).sorted().toArray();
    assertThat(new double[] {mapped[250], mapped[750]})
        .containsExactly(new double[] {3, 7}, within(fit.converged() ? 1 : 1.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aConstantColumnGoesToTheTargetsConstant(int d) {
    Block source = withLast(normal(1000, d, 1), 0.1);
    Block target = withLast(eachValue(normal(1000, d, 2), Math::tanh), 7.3);
    Block truth = withLast(eachValue(source, Math::tanh), 7.3);
    Block mapped = sound(source, target).apply(source);
    assertThat(uvp(mapped, truth)).isLessThan(1.5);
    assertThat(mapped.columns()[d - 1]).containsExactly(truth.columns()[d - 1], within(1e-9));
  }

  @Test
  void aColumnConstantInTheTargetAloneIsFlattened() {
    Block source = normal(500, 3, 1);
    Block mapped = sound(source, withLast(normal(500, 3, 2), 7.3)).apply(source);
    assertThat(uvp(mapped, withLast(source, 7.3))).isLessThan(3);
  }

  @Test
  void aColumnConstantInTheSourceAloneIsRefused() {
    assertThatThrownBy(() -> fit(withLast(normal(500, 3, 1), 0.1), normal(500, 3, 2)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("most of all along c2");
  }

  @Test
  void aSparseColumnThatIsEmptyInTheSourceDoesNotStopTheFit() {
    Block target = withLast(normal(500, 3, 2), 0);
    Arrays.fill(target.columns()[2], 0, 3, 1);

    TransportMap map = sound(withLast(normal(500, 3, 1), 0), target);

    assertThat(map.apply(new double[] {0, 0, 0})[2]).isCloseTo(0.006, within(1e-6));
    assertThat(map.apply(new double[] {0, 0, 1})[2]).isCloseTo(1, within(0.2));
  }

  @Test
  void onePointGoesToAnother() {
    TransportMap map =
        fit(Block.ofRows(new double[] {1, 2}), Block.ofRows(new double[] {5, 3})).map();
    assertThat(map.apply(new double[] {1, 2})).containsExactly(new double[] {5, 3}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void repeatedPointsGoToTheirCounterparts(int d) {
    Block few = normal(12, d, 1);
    Block source = Block.joined(Collections.nCopies(500, few));
    Block target = eachValue(source, v -> v + Math.tanh(2 * v));
    assertThat(uvp(sound(source, target).apply(source), target)).isLessThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 16})
  void twentyPointsReachTheTargetsMoments(int d) {
    Block source = normal(20, d, 1);
    Block target = eachValue(normal(20, d, 2), v -> 3 + 2 * v);
    Moments reached = Moments.of(sound(source, target).apply(source));
    assertThat(reached.mean()).containsExactly(Moments.of(target).mean(), within(0.1));
    assertThat(reached.radius() / Moments.of(target).radius()).isCloseTo(1, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void carriesMassAcrossAHundredWidths(int d) {
    Block source = normal(2000, d, 1);
    Block target = modes(normal(2000, d, 2), 0.3);
    double[] mapped = sound(source, target).apply(source).columns()[0];
    assertThat(share(mapped, 100)).isCloseTo(0.3, within(0.04));
    assertThat(share(mapped, 0) + share(mapped, 100)).isGreaterThan(0.99);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void movesPartOfOneFarModeToTheOther(int d) {
    Block source = modes(normal(2000, d, 1), 0.5);
    double[] mapped = sound(source, modes(normal(2000, d, 2), 0.3)).apply(source).columns()[0];

    assertThat(share(mapped, 100)).isCloseTo(0.3, within(0.04));
    assertThat(share(mapped, 0) + share(mapped, 100)).isGreaterThan(d == 1 ? 0.99 : 0.98);
  }

  @Test
  void aWideColumnDoesNotThrowANarrowOneAbout() {
    Block source = image(normal(2000, 2, 1), x -> new double[] {1e3 * x[0], x[1]});
    Block target = image(normal(2000, 2, 2), x -> new double[] {2e3 * x[0], Math.tanh(x[1])});
    Block mapped = image(sound(source, target).apply(source), y -> new double[] {y[1]});
    // The narrow column is a millionth of the cost. A linear map leaves it an error of 7.
    assertThat(uvp(mapped, image(source, x -> new double[] {Math.tanh(x[1])}))).isLessThan(15);
  }

  @Test
  void weightlessSamplesAreRefused() {
    Block points = normal(10, 2, 1);
    assertThatThrownBy(() -> fit(points, points.withWeights(new double[10])))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("The target has no point of positive weight");
  }

  /** The fitted map, having checked that its estimates are finite and that it can be undone. */
  private static TransportMap sound(Block source, Block target) {
    Fit fit = fit(source, target);
    assertThat(fit.distance().uncertainty() + fit.verdict().divergence()).isFinite();
    Block some = source.slice(0, Math.min(source.size(), 300));
    for (double time : new double[] {0.5, 1}) {
      Block back = fit.map().inverseInterpolant(fit.map().interpolant(some, time), time);
      assertThat(largestError(back, some)).isLessThan(1e-6 * Moments.of(source).radius());
    }
    return fit.map();
  }

  /** The gradient of a radial convex function, whose image has no third moment. */
  private static double[] heavy(double[] x) {
    return Dense.times(Math.exp(Dense.dot(x, x) / 5), x);
  }

  private static Block cauchy(int dimension, long seed) {
    return Draws.of(1000, dimension, seed, random -> Math.tan(Math.PI * random.nextDouble()));
  }

  private static Block withLast(Block block, double value) {
    double[][] columns = block.columns().clone();
    columns[columns.length - 1] = new double[block.size()];
    Arrays.fill(columns[columns.length - 1], value);
    return block.withColumns(columns);
  }

  /** The block with a share of its rows moved by 100 along the first column. */
  private static Block modes(Block block, double share) {
    double[][] rows = block.rows();
    for (int i = 0; i < share * rows.length; i++) {
      rows[i][0] += 100;
    }
    return Block.ofRows(rows);
  }

  private static double share(double[] values, double mode) {
    return Arrays.stream(values).filter(v -> Math.abs(v - mode) < 5).count()
        / (double) values.length;
  }
}
