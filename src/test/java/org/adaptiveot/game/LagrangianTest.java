package org.adaptiveot.game;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adaptiveot.math.Dense;

class LagrangianTest {
  private static final double STEP = 1e-5;
  private static final double MIXTURE = 0.2;
  private static final double[] POWERS = {2, 1.5, 3};

  private static Rules rules(int dimension, Objective objective, double power) {
    Penalty penalty = new Penalty(0.03, 0.4, 3, RandomGame.normals(new Random(1), dimension, 1));
    return new Rules(objective, MIXTURE, penalty, new Conjugate(power, 0.4));
  }

  @Property(tries = 40, seed = "1")
  void valueIsThePapersFormulaPointByPoint(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int dimension,
      @ForAll Family family,
      @ForAll Objective objective) {
    RandomGame game = RandomGame.of(seed, dimension, family, 2, 37);
    Rules rules = rules(dimension, objective, 2);
    double mean = 0;
    double mass = 0;
    double steepness = 0;
    double[] weights = shares(game.source());
    for (int i = 0; i < weights.length; i++) {
      double[] z =
          Dense.plus(
              game.source().row(i), 1, PlainFormulas.gradient(game.psi(), game.source().row(i)));
      mean += weights[i] * PlainFormulas.value(game.g(), z);
      mass += MIXTURE * weights[i] * Math.exp(PlainFormulas.value(game.g(), z));
      steepness += weights[i] * Dense.norm(PlainFormulas.gradient(game.g(), z));
    }
    weights = shares(game.target());
    for (int i = 0; i < weights.length; i++) {
      mass +=
          (1 - MIXTURE)
              * weights[i]
              * Math.exp(PlainFormulas.value(game.g(), game.target().row(i)));
    }
    double bound = objective == Objective.LINEAR ? 1 + mean - mass : mean - Math.log(mass);
    double penalties =
        steepness * penalty(game.psi(), rules.penalty()) - penalty(game.g(), rules.penalty());

    Position position = game.lagrangian(rules).at(game.strategies(), Order.HESSIAN);

    assertThat(position.divergence()).isCloseTo(bound, within(1e-12));
    assertThat(position.steepness()).isCloseTo(steepness, within(1e-12));
    assertThat(position.value()).isCloseTo(bound + penalties, within(1e-12));
  }

  @Property(tries = 60, seed = "2")
  void twistedDerivativesMatchFiniteDifferences(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int dimension,
      @ForAll Family family,
      @ForAll @IntRange(min = 0, max = 3) int gaussians,
      @ForAll Objective objective,
      @ForAll @IntRange(min = 0, max = 2) int cost) {
    RandomGame game = RandomGame.of(seed, dimension, family, dimension > 3 ? 1 : gaussians, 11);
    checkDerivatives(game, rules(dimension, objective, POWERS[cost]), game.strategies());
  }

  @Example
  void derivativesHoldWithFixedLensesAndNoMixture() {
    RandomGame game = RandomGame.of(3, 3, Family.GENERAL, 3, 11);
    checkDerivatives(
        game, Rules.of(0, Penalty.NONE), Strategies.of(game.psi(), game.g(), Freedom.AMPLITUDES));
  }

  @Example
  void derivativesHoldWithPredeterminedFeatures() {
    RandomGame game = RandomGame.of(4, 2, Family.GENERAL, 2, 11);
    Strategy player = Strategy.combining(List.of(exact(game.psi()), exact(game.g())));
    Strategies strategies = new Strategies(player, player).moved(new double[] {0.3, -1, 0.8, 0.5});
    checkDerivatives(game, Rules.of(MIXTURE, Penalty.NONE), strategies);
  }

  @Property(tries = 20, seed = "3")
  void onePassGivesBothGainsOfTheAcceptRule(
      @ForAll long seed, @ForAll Family family, @ForAll Objective objective) {
    RandomGame game = RandomGame.of(seed, 2, family, 2, 21);
    Rules rules = rules(2, objective, 3);
    Lagrangian lagrangian = game.lagrangian(rules);
    Position here = lagrangian.at(game.strategies(), Order.HESSIAN);
    Strategies old = here.strategies();
    Strategies next = old.moved(RandomGame.normals(new Random(seed), old.size(), 0.02));
    double both = held(lagrangian, rules, next, here);

    Trial trial = lagrangian.step(here, next, Order.HESSIAN);

    double moverStays =
        held(lagrangian, rules, new Strategies(old.mover(), next.adversary()), here);
    double adversaryStays =
        held(lagrangian, rules, new Strategies(next.mover(), old.adversary()), here);
    assertThat(trial.moverGain()).isCloseTo(moverStays - both, within(1e-12));
    assertThat(trial.adversaryGain()).isCloseTo(both - adversaryStays, within(1e-12));
    assertClose(trial.position(), lagrangian.at(next, Order.HESSIAN), 0);
  }

  @Example
  void sumsAgreeAtAwkwardBlockLengths() {
    Rules rules = rules(3, Objective.LINEAR, 2);
    for (Family family : Family.values()) {
      RandomGame game = RandomGame.of(5, 3, family, 2, 2 * RowAlgebra.TILE + 3);
      Position whole = game.lagrangian(rules, Block.ROWS).at(game.strategies(), Order.HESSIAN);
      for (int rows : new int[] {7, 17, RowAlgebra.TILE - 1, RowAlgebra.TILE + 1}) {
        Lagrangian cut = game.lagrangian(rules, rows);
        assertClose(cut.at(game.strategies(), Order.HESSIAN), whole, 1e-10);
      }
    }
  }

  @Example
  void aWeightlessOutlierChangesNothing() {
    RandomGame game = RandomGame.of(6, 2, Family.DIAGONAL, 2, 20);
    Block outlier = Block.ofRows(new double[][] {{1e200, -1e200}}, new double[] {0});
    Rules rules = rules(2, Objective.LINEAR, 2);
    Lagrangian padded =
        new Lagrangian(
            MemorySample.of(List.of(outlier, game.source())),
            MemorySample.of(Block.joined(List.of(outlier, game.target()))),
            rules);
    assertClose(
        padded.at(game.strategies(), Order.HESSIAN),
        game.lagrangian(rules).at(game.strategies(), Order.HESSIAN),
        0);
  }

  private static void checkDerivatives(RandomGame game, Rules rules, Strategies here) {
    Lagrangian lagrangian = game.lagrangian(rules, Block.ROWS);
    Position position = lagrangian.at(here, Order.HESSIAN);
    assertThat(lagrangian.at(here, Order.GRADIENT).gradient())
        .containsExactly(position.gradient(), within(1e-12));
    for (int p = 0; p < here.size(); p++) {
      double slope = 0;
      double[] column = new double[here.size()];
      for (int sign : new int[] {-1, 1}) {
        double[] step = new double[here.size()];
        step[p] = sign * STEP;
        Position near = lagrangian.at(here.moved(step), Order.GRADIENT);
        // The steepness is held, so take out the effect of its change on the mover's penalty.
        Derivatives penalty = rules.penalty().on(near.strategies().mover());
        double change = position.steepness() - near.steepness();
        slope += sign * (near.value() + change * penalty.value()) / (2 * STEP);
        Dense.addTo(column, 0, sign / (2 * STEP), near.gradient());
        Dense.addTo(column, 0, sign * change / (2 * STEP), penalty.gradient());
      }
      assertThat(position.gradient()[p])
          .isCloseTo(p < here.mover().size() ? slope : -slope, within(tolerance(slope)));
      assertThat(Dense.transposed(position.hessian())[p])
          .as("column %d", p)
          .containsExactly(column, within(tolerance(Dense.norm(column))));
    }
  }

  private static double tolerance(double size) {
    return 1e-7 + 1e-6 * Math.abs(size);
  }

  /** The value with the steepness of another position. */
  private static double held(Lagrangian lagrangian, Rules rules, Strategies at, Position other) {
    Position position = lagrangian.at(at, Order.VALUE);
    double change = other.steepness() - position.steepness();
    return position.value() + change * rules.penalty().on(at.mover()).value();
  }

  private static void assertClose(Position actual, Position expected, double tolerance) {
    assertThat(actual.value()).isCloseTo(expected.value(), within(tolerance));
    assertThat(actual.gradient()).containsExactly(expected.gradient(), within(tolerance));
    for (int p = 0; p < expected.hessian().length; p++) {
      assertThat(actual.hessian()[p]).containsExactly(expected.hessian()[p], within(tolerance));
    }
  }

  private static double penalty(Expansion function, Penalty penalty) {
    double sum = 0;
    for (Gaussian gaussian : function.gaussians()) {
      double squared = 0;
      for (double[] row : gaussian.root()) {
        squared += Dense.dot(row, row) / 2 / gaussian.root().length;
      }
      double b = Math.sqrt(squared);
      double away = Dense.norm(Dense.plus(gaussian.centre(), -1, penalty.centre()));
      sum += Math.exp(Math.pow(penalty.resolution() * b, 2));
      sum += Math.pow(penalty.diameter() * b, -2) + Math.pow(away / penalty.diameter(), 2);
    }
    List<Gaussian> pair = function.gaussians();
    double gap = Dense.norm(Dense.plus(pair.get(0).centre(), -1, pair.get(1).centre()));
    return penalty.strength() * (sum + Math.pow(penalty.resolution() / gap, 2));
  }

  private static double[] shares(Block block) {
    return Dense.times(1 / Moments.of(block).weight(), block.weights());
  }

  private static Feature exact(Expansion function) {
    return new Feature() {
      @Override
      public double value(double[] x) {
        return PlainFormulas.value(function, x);
      }

      @Override
      public double[] gradient(double[] x) {
        return PlainFormulas.gradient(function, x);
      }
    };
  }
}
