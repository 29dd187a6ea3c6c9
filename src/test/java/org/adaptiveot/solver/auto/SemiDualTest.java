package org.adaptiveot.solver.auto;

import static org.adaptiveot.solver.auto.Draws.image;
import static org.adaptiveot.solver.auto.Draws.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.Cone;
import org.adaptiveot.solver.map.Jet;
import org.adaptiveot.solver.map.Rim;
import org.adaptiveot.solver.map.SoftMaximum;
import org.junit.jupiter.api.Test;

class SemiDualTest {
  private static final double STEP = 1e-5;
  private static final double[] SLOPES = {1.5, 1, 0.5};
  private static final ConvexPotential POTENTIAL =
      new ConvexPotential(
          new Affine(
              new double[][] {{1, 0.2, 0}, {0.2, 0.7, -0.1}, {0, -0.1, 0.5}},
              new double[] {0.1, 0, -0.3}),
          List.of(
              new SoftMaximum(normal(3, 3, 1).rows(), new double[] {0.2, 0, -0.1}, 0.4),
              new Cone(
                  new double[][] {{1, 0.3, -0.2}, {0, 0.5, 0.4}, {0, 0, 0.8}},
                  new double[] {0.1, 0.2, -0.3},
                  0.3,
                  false),
              new Rim(1.5, new Cone(Dense.identity(3), new double[] {-1, 0.2, 0}, 0.6, true))));

  @Test
  void thePotentialsDerivativesMatchFiniteDifferences() {
    for (double[] u : normal(5, 3, 2).rows()) {
      Jet jet = jet(POTENTIAL, u);
      double[][] slopes = differences(u, at -> valueAndGradient(POTENTIAL, at));
      double[][] changes =
          differences(
              POTENTIAL.parameters(), at -> valueAndGradient(POTENTIAL.withParameters(at), u));
      double[] features = new double[POTENTIAL.size()];
      double[][] moves = new double[3][POTENTIAL.size()];
      POTENTIAL.features(u, new Jet(3), features);
      POTENTIAL.moves(u, new Jet(3), moves);
      assertThat(jet.gradient()).containsExactly(slopes[0], within(1e-8));
      assertThat(features).containsExactly(changes[0], within(1e-8));
      for (int i = 0; i < 3; i++) {
        assertThat(moves[i]).containsExactly(changes[1 + i], within(1e-7));
        for (int j = 0; j <= i; j++) {
          assertThat(jet.hessian()[i][j]).isCloseTo(slopes[1 + i][j], within(1e-7));
        }
      }
    }
  }

  @Test
  void thePriorsDerivativesMatchFiniteDifferences() {
    Prior prior = new Prior(SLOPES, 0.5, new double[] {0.2, 0.3, 0.1});
    int size = POTENTIAL.size();
    double[][] changes =
        differences(
            POTENTIAL.parameters(),
            at -> {
              double[] gradient = new double[size];
              prior.addDerivatives(POTENTIAL.withParameters(at), gradient, new double[size][size]);
              return Dense.joined(
                  new double[] {prior.value(POTENTIAL.withParameters(at))}, gradient);
            });
    double[] gradient = new double[size];
    double[][] hessian = new double[size][size];
    prior.addDerivatives(POTENTIAL, gradient, hessian);
    assertThat(gradient).containsExactly(changes[0], within(1e-7));
    for (int p = 0; p < size; p++) {
      assertThat(hessian[p]).containsExactly(changes[1 + p], within(1e-6));
    }
  }

  @Test
  void atTheTruePotentialTheGradientVanishesAndTheHessianIsExact() {
    Block source = normal(40, 3, 3);
    Block target = image(source, u -> jet(POTENTIAL, u).gradient());
    SemiDual objective =
        new SemiDual(new Pair(PointSet.drawn(source), PointSet.drawn(target)), SLOPES);
    SemiDual.Position truth = objective.at(POTENTIAL);
    double[][] changes =
        differences(
            POTENTIAL.parameters(),
            at -> objective.at(POTENTIAL.withParameters(at), source.rows()).gradient());
    double[][] hessian = objective.hessian(truth);
    assertThat(Dense.norm(truth.gradient())).isLessThan(1e-7);
    for (int p = 0; p < hessian.length; p++) {
      assertThat(hessian[p]).containsExactly(changes[p], within(1e-5));
    }
  }

  @Test
  void aSummaryKeepsTheMomentsAndTheMassOfEachMode() {
    Block data = image(normal(150_000, 2, 4), x -> new double[] {x[0] + (x[1] > 1 ? 50 : 0), x[1]});
    Moments moments = Moments.of(data);
    PointSet summary = SampleSummary.of(MemorySample.of(data), moments, 0).all();
    Moments kept = Moments.of(summary.block());
    assertThat(summary.size()).isLessThan(6000);
    assertThat(kept.mean()).containsExactly(moments.mean(), within(1e-9));
    assertThat(kept.covariance()[0]).containsExactly(moments.covariance()[0], within(1e-5));
    // A subsample of the same size would be off by 0.005.
    assertThat(farMass(summary.block())).isCloseTo(farMass(data), within(1e-4));
  }

  @Test
  void refiningOnAllTheDataRemovesASubsamplesError() {
    Block source = normal(8000, 2, 5);
    Block target = image(source, Draws::split);
    GaussianMap coordinates =
        GaussianMap.between(Moments.of(source).covariance(), Moments.of(target).covariance());
    Pair subsamples =
        new Pair(PointSet.drawn(source.slice(0, 1500)), PointSet.drawn(target.slice(1500, 3000)));
    ConvexPotential rough =
        new Growth(
                new SemiDual(subsamples.in(coordinates), coordinates.slopes()),
                new SplittableRandom(0))
            .from(ConvexPotential.diagonal(coordinates.slopes()), "start", step -> {});
    ConvexPotential refined =
        new Refinement(MemorySample.of(source), MemorySample.of(target), coordinates, subsamples)
            .of(rough);
    assertThat(Draws.uvp(refined.layer(coordinates).apply(source), target))
        .isLessThan(Draws.uvp(rough.layer(coordinates).apply(source), target) / 5);
  }

  private static double farMass(Block block) {
    return Moments.of(image(block, x -> new double[] {x[0] > 25 ? 1 : 0})).mean()[0];
  }

  private static Jet jet(ConvexPotential potential, double[] u) {
    Jet jet = new Jet(u.length);
    potential.expand(u, jet);
    return jet;
  }

  private static double[] valueAndGradient(ConvexPotential potential, double[] u) {
    Jet jet = jet(potential, u);
    return Dense.joined(new double[] {jet.value()}, jet.gradient());
  }

  /** Entry [i][j] is the central difference of output i in input j. */
  private static double[][] differences(double[] at, Function<double[], double[]> function) {
    double[][] byInput = new double[at.length][];
    for (int j = 0; j < at.length; j++) {
      double[] unit = Dense.identity(at.length)[j];
      double[] above = function.apply(Dense.plus(at, STEP, unit));
      double[] below = function.apply(Dense.plus(at, -STEP, unit));
      byInput[j] = Dense.times(0.5 / STEP, Dense.plus(above, -1, below));
    }
    return Dense.transposed(byInput);
  }
}
