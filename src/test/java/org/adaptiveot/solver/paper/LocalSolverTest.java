package org.adaptiveot.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Conjugate;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Freedom;
import org.adaptiveot.game.Lagrangian;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Objective;
import org.adaptiveot.game.Order;
import org.adaptiveot.game.Penalty;
import org.adaptiveot.game.Position;
import org.adaptiveot.game.Rules;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.LinearSystem;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.api.Test;

class LocalSolverTest {
  private static final Block SOURCE = Draws.normal(1, 200, 1);
  private static final Block TARGET = Draws.image(2, 160, 1, x -> new double[] {0.5 + 0.6 * x[0]});
  private static final Expansion ZERO = Expansion.of(1, List.of());
  private static final Strategies START = Strategies.of(ZERO, ZERO, Freedom.ALL);

  private static Lagrangian game(Objective objective) {
    Rules rules = new Rules(objective, 0.05, Penalty.NONE, Conjugate.QUADRATIC);
    return new Lagrangian(MemorySample.of(SOURCE), MemorySample.of(TARGET), rules);
  }

  private static LocalSolver solver(Update update, int steps) {
    return new LocalSolver(update, steps, 1e-10, 1e6);
  }

  private static void assertMatchesTheSpreads(LocalSolver.Result result) {
    assertThat(result.converged()).isTrue();
    assertThat(1 + result.position().strategies().mover().expansion().quadratic()[0][0])
        .isCloseTo(Moments.of(TARGET).radius() / Moments.of(SOURCE).radius(), within(1e-8));
  }

  @Test
  void implicitStepsConvergeWhereExplicitOnesCircle() {
    var implicit = solver(Update.IMPLICIT, 20).solve(game(Objective.LINEAR), START);
    var explicit = solver(Update.EXPLICIT, 200).solve(game(Objective.LINEAR), START);

    assertMatchesTheSpreads(implicit);
    assertThat(explicit.converged()).isFalse();
  }

  @Test
  void anExplicitStepFollowsTheTwistedGradient() {
    List<Position> path = new ArrayList<>();
    new LocalSolver(Update.EXPLICIT, 1, 1e-10, 0.01)
        .solve(game(Objective.LINEAR), START, next -> true, path::add);

    double meanGap = Moments.of(SOURCE).mean()[0] - Moments.of(TARGET).mean()[0];
    assertThat(path.get(1).strategies().adversary().expansion().linear()[0])
        .isCloseTo(0.01 * 0.95 * meanGap, within(1e-14));
  }

  @Test
  void quasiNewtonStepsReachTheSameMapWithoutAHessian() {
    var result = solver(Update.QUASI_NEWTON, 80).solve(game(Objective.LINEAR), START);

    assertMatchesTheSpreads(result);
    assertThat(result.position().hessian()).isEmpty();
  }

  @Test
  void theDonskerVaradhanFormReachesTheSameMap() {
    assertMatchesTheSpreads(
        solver(Update.IMPLICIT, 20).solve(game(Objective.DONSKER_VARADHAN), START));
  }

  @Test
  void bothPlayersGainByEveryAcceptedStep() {
    Lagrangian game = game(Objective.LINEAR);
    List<Position> path = new ArrayList<>();
    solver(Update.EXPLICIT, 30).solve(game, START, next -> true, path::add);

    assertThat(path.size()).as("some steps are rejected").isBetween(5, 30);
    for (int k = 1; k < path.size(); k++) {
      Strategies old = path.get(k - 1).strategies();
      Strategies next = path.get(k).strategies();
      assertThat(path.get(k).value())
          .isBetween(
              game.at(new Strategies(next.mover(), old.adversary()), Order.VALUE).value() - 1e-13,
              game.at(new Strategies(old.mover(), next.adversary()), Order.VALUE).value() + 1e-13);
    }
  }

  @Test
  void neitherAStallNorAnOverflowIsCalledConverged() {
    LocalSolver solver = solver(Update.IMPLICIT, 100);
    Expansion huge = new Expansion(0, new double[] {1e4}, new double[1][1], List.of());

    assertThat(
            solver.solve(game(Objective.LINEAR), START, next -> false, position -> {}).converged())
        .isFalse();
    assertThat(
            solver
                .solve(game(Objective.LINEAR), Strategies.of(ZERO, huge, Freedom.ALL))
                .converged())
        .isFalse();
  }

  @Test
  void theLogRatioIsThatOfTheTwoGaussianDensities() {
    Moments from = Moments.of(Draws.image(3, 50, 2, x -> new double[] {x[0] + 1, x[0] + x[1]}));
    Moments to = Moments.of(Draws.normal(4, 50, 2));
    double[] x = {0.3, -0.8};
    double ratio =
        new MultivariateNormalDistribution(from.mean(), from.covariance()).density(x)
            / new MultivariateNormalDistribution(to.mean(), to.covariance()).density(x);

    assertThat(LogRatio.of(from, to).values(Block.ofRows(x))[0])
        .isCloseTo(Math.log(ratio), within(1e-6));
  }

  @Test
  void aLargeSystemIsSolvedOnWhicheverLapackTheMachineHas() {
    double[][] matrix = Draws.normal(5, 400, 400).columns();
    double[] x = matrix[0];
    assertThat(LinearSystem.solve(matrix, Dense.times(matrix, x))).containsExactly(x, within(1e-7));
  }

  @Test
  void aSingularSystemGivesNoStep() {
    assertThat(Dense.norm(LinearSystem.solve(new double[][] {{1, 2}, {2, 4}}, new double[] {1, 1})))
        .isNaN();
  }
}
