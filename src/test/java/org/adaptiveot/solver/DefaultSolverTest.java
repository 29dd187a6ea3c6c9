package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.fit;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.largestError;
import static org.adaptiveot.solver.Draws.normal;
import static org.adaptiveot.solver.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.SoftMaximaLayer;
import org.adaptiveot.solver.map.TransportMap;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultSolverTest {
  private static final Block SOURCE = normal(6000, 2, 1);
  private static final Block TARGET = image(normal(5000, 2, 2), Draws::split);
  private static final Block PROBE = normal(2000, 2, 3);
  private static final Block TRUTH = image(PROBE, Draws::split);

  private static final Fit FIT = fit(SOURCE, TARGET);
  private static final Settings AFFINE = Draws.settings("gaussians", 0);

  @Test
  void recoversAKnownMapByOneConvexPotential() {
    assertThat(uvp(FIT.map().apply(PROBE), TRUTH)).isLessThan(0.3);
    assertThat(FIT.converged()).isTrue();
    assertThat(FIT.map().layers()).singleElement().isInstanceOf(SoftMaximaLayer.class);
    assertThat(FIT.curve().values().get(0)).isGreaterThan(0.2);
  }

  /** The gap between the samples' means would cost 0.1 by itself. The semi-dual alone has 0.2. */
  @Test
  void edgesPlaceAMapMoreSurelyThanMeansDo() {
    ToDoubleFunction<SplittableRandom> stripes = r -> 2 * r.nextInt(-1, 2) + r.nextDouble();
    UnaryOperator<double[]> bend =
        x -> Dense.plus(x, Math.tanh(x[0] + x[1]) / 2, new double[] {1, 1});
    double[] errors = new double[3];
    for (int seed = 0; seed < errors.length; seed++) {
      Block squares = Draws.of(2000, 2, seed, stripes);
      Fit fit = fit(squares, image(Draws.of(2000, 2, 9 + seed, stripes), bend));
      errors[seed] = uvp(fit.map().apply(squares), image(squares, bend));
    }
    assertThat(StatUtils.percentile(errors, 50)).isLessThan(0.1);
  }

  @Test
  void estimatesTheDistanceAndWhatIsLeftOnHeldOutPoints() {
    Block many = normal(100_000, 2, 4);
    Block moves = image(many, x -> Dense.plus(Draws.split(x), -1, x));
    assertThat(FIT.verdict().points()).isBetween(900, 1100);
    assertThat(FIT.distance().value()).isCloseTo(Moments.of(moves).radius(), within(0.04));
    assertThat(FIT.verdict().divergence()).isLessThan(0.02);
    assertThat(fit(SOURCE, TARGET, AFFINE).verdict().divergence()).isGreaterThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.999, 1})
  void undoesTheInterpolantAtAnyTime(double time) {
    TransportMap map = FIT.map();
    Block wide = eachValue(PROBE, value -> 3 * value);
    Block partway = map.interpolant(wide, time);
    Block expected = image(wide, x -> Dense.plus(Dense.times(1 - time, x), time, map.apply(x)));
    assertThat(largestError(partway, expected)).isLessThan(1e-12);
    assertThat(largestError(map.inverseInterpolant(partway, time), wide)).isLessThan(1e-8);
  }

  @Test
  void everyLayerIsTheGradientOfAConvexFunction() {
    for (Layer layer : FIT.map().layers()) {
      for (double[] x : PROBE.rows()) {
        double[][] jacobian = layer.jacobian(x);
        assertThat(jacobian[0][1]).isCloseTo(jacobian[1][0], within(1e-12));
        assertThat(Cholesky.isPositive(jacobian)).isTrue();
      }
    }
  }

  @Test
  void givesTheSameMapHoweverTheRowsAreCut() {
    Fit again =
        Transport.fit(
            MemorySample.of(SOURCE, 333),
            MemorySample.of(TARGET, 1000),
            Draws.names(SOURCE),
            Settings.DEFAULTS,
            Progress.SILENT,
            FitCheckpoints.NONE);
    assertThat(largestError(again.map().apply(PROBE), FIT.map().apply(PROBE))).isLessThan(1e-7);
  }

  /**
   * A far origin costs the data six digits, and descent in single precision magnifies that. The
   * difference may be a thousandth of the map's own error.
   */
  @ParameterizedTest
  @CsvSource({"1e-6, 0, 1e-16", "1e6, 0, 1e-16", "1e-6, 1e6, 2e-4"})
  void doesNotDependOnUnitsOrOrigin(double unit, double origin, double tolerance) {
    DoubleUnaryOperator restated = v -> (v + origin) * unit;
    Fit moved = fit(eachValue(SOURCE, restated), eachValue(TARGET, restated));
    Block mapped = moved.map().apply(eachValue(PROBE, restated));
    assertThat(uvp(eachValue(mapped, v -> v / unit - origin), FIT.map().apply(PROBE)))
        .isLessThan(tolerance);
  }

  @Test
  void isAffineFarFromTheData() {
    double[] here = FIT.map().apply(new double[] {1e6, -3e6});
    double[] opposite = FIT.map().apply(new double[] {-1e6, 3e6});
    assertThat(Dense.norm(here)).isBetween(1e5, 1e7);
    assertThat(Dense.norm(Dense.plus(here, 1, opposite))).isLessThan(10);
  }

  @Test
  void ignoresPointsOfZeroWeight() {
    Block junk = eachValue(normal(500, 2, 5), v -> 1e3 * v).withWeights(new double[500]);
    Fit padded = fit(Block.joined(List.of(junk, SOURCE)), Block.joined(List.of(TARGET, junk)));
    assertThat(largestError(padded.map().apply(PROBE), FIT.map().apply(PROBE))).isLessThan(1e-7);
  }

  @Test
  void weightsChangeTheLaw() {
    // Weighting a standard normal by exp(x₀) moves its mean to (1, 0).
    Block target = normal(8000, 2, 6);
    Block tilted = target.withWeights(Arrays.stream(target.columns()[0]).map(Math::exp).toArray());
    Block shifted = image(PROBE, x -> new double[] {x[0] + 1, x[1]});
    assertThat(uvp(fit(SOURCE, tilted).map().apply(PROBE), shifted)).isLessThan(0.5);
  }

  @Test
  void resumesFromEverySavedStageToTheSameMap() {
    List<Record> saved = new ArrayList<>();
    resumed(Optional.empty(), saved);
    assertThat(saved).hasSizeGreaterThan(1);
    for (Record state : saved) {
      Fit fit = resumed(Optional.of(state), new ArrayList<>());
      assertThat(largestError(fit.map().apply(PROBE), FIT.map().apply(PROBE))).isZero();
      assertThat(fit.verdict().evidence()).isEqualTo(FIT.verdict().evidence());
    }
  }

  @Test
  void passesThroughThePapersPairedSample() {
    Block source = normal(500, 1, 7);
    Block target = eachValue(source, x -> 1.25 * Math.signum(x) * Math.pow(Math.abs(x), 0.25));
    TransportMap map = fit(source, target).map();
    assertThat(largestError(map.apply(source), target)).isLessThan(0.062);
    double[] grid = new double[4001];
    Arrays.setAll(grid, i -> map.apply(new double[] {(i - 2000) / 200.0})[0]);
    assertThat(grid).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8})
  void quadraticsAloneMatchTheMomentsByASymmetricMatrix(int dimension) {
    double[][] mixing =
        Dense.plus(normal(dimension, dimension, 8).rows(), 3, Dense.identity(dimension));
    Block source = normal(300, dimension, 9);
    Block target = image(normal(200, dimension, 10), x -> Dense.times(mixing, x));
    TransportMap map = fit(source, target, AFFINE).map();
    Moments reached = Moments.of(map.apply(source));
    Moments wanted = Moments.of(target);
    double[][] matrix = map.layers().get(0).jacobian(new double[dimension]);
    assertThat(reached.mean()).containsExactly(wanted.mean(), within(1e-10));
    for (int j = 0; j < dimension; j++) {
      assertThat(reached.covariance()[j]).containsExactly(wanted.covariance()[j], within(1e-9));
      assertThat(matrix[j]).containsExactly(Dense.transposed(matrix)[j], within(1e-12));
    }
    assertThat(Cholesky.isPositive(matrix)).isTrue();
  }

  @Test
  void aWeightedSquareIsAChangeOfUnits() {
    // Under weights (4, 1) the optimal map is the plain one between (2·x₀, x₁) and (2·y₀, y₁).
    Block source = image(SOURCE, x -> new double[] {x[0] / 2, x[1]});
    Block target = image(TARGET, y -> new double[] {y[0] / 2, y[1]});
    Fit weighted = fit(source, target, Draws.settings("cost", "weights:4,1"));
    Block mapped = weighted.map().apply(image(PROBE, x -> new double[] {x[0] / 2, x[1]}));
    assertThat(
            largestError(image(mapped, y -> new double[] {2 * y[0], y[1]}), FIT.map().apply(PROBE)))
        .isLessThan(1e-7);
    assertThat(weighted.distance().value()).isCloseTo(FIT.distance().value(), within(1e-7));
  }

  private static Fit resumed(Optional<Record> from, List<Record> saved) {
    FitCheckpoints checkpoints =
        new FitCheckpoints() {
          @Override
          public <S extends Record> Optional<S> last(Class<S> kind) {
            return from.filter(kind::isInstance).map(kind::cast);
          }

          @Override
          public void save(Record state) {
            saved.add(state);
          }
        };
    return Transport.fit(
        MemorySample.of(SOURCE),
        MemorySample.of(TARGET),
        Draws.names(SOURCE),
        Settings.DEFAULTS,
        Progress.SILENT,
        checkpoints);
  }
}
