package org.adaptiveot.solver.paper;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.adaptiveot.game.Lagrangian;
import org.adaptiveot.game.Position;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.game.Trial;
import org.adaptiveot.math.Dense;

/**
 * SBLOT, the paper's Algorithm 3: plays the game between two nearby samples. The learning rate η
 * starts at 1, which suits samples of unit size. It grows after a step by which both players gain,
 * and shrinks after any other, which is rejected.
 *
 * @param steps the most steps to try, rejected ones included; each costs one pass
 * @param tolerance the length of the twisted gradient below which the game is over
 * @param largestRate the cap on η; a large one makes the last steps Newton's
 */
public record LocalSolver(Update update, int steps, double tolerance, double largestRate) {
  private static final double GROWTH = 2;
  private static final double SHRINKAGE = 0.25;
  private static final double SMALLEST_RATE = 1e-9;

  /**
   * How a game ended.
   *
   * @param position the last accepted one, which is finite unless the start was not
   * @param converged whether the twisted gradient is finite and below the tolerance
   */
  public record Result(Position position, boolean converged) {}

  public Result solve(Lagrangian game, Strategies start) {
    return solve(game, start, strategies -> true, position -> {});
  }

  /**
   * Plays within a region.
   *
   * @param allowed a step that leaves this region is rejected without a pass
   * @param observer sees the start and each accepted position
   */
  public Result solve(
      Lagrangian game,
      Strategies start,
      Predicate<Strategies> allowed,
      Consumer<Position> observer) {
    StepRule rule = new StepRule(update, new double[start.size()][start.size()]);
    Position here = game.at(start, rule.order());
    if (!here.isFinite()) {
      return new Result(here, false);
    }
    observer.accept(here);
    double rate = Math.min(1, largestRate);
    for (int tried = 0;
        tried < steps && rate >= SMALLEST_RATE && !here.isStationary(tolerance);
        tried++) {
      double[] step = rule.step(here, rate);
      Strategies next = here.strategies().moved(step);
      if (!Double.isFinite(Dense.norm(step)) || !allowed.test(next)) {
        rate *= SHRINKAGE;
        continue;
      }
      Trial trial = game.step(here, next, rule.order());
      if (rule.foresaw(here, step, trial.position()) && trial.bothPlayersGain()) {
        here = trial.position();
        observer.accept(here);
        rate = Math.min(GROWTH * rate, largestRate);
      } else {
        rate *= SHRINKAGE;
      }
    }
    return new Result(here, here.isStationary(tolerance));
  }
}
