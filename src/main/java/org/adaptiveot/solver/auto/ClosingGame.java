package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Freedom;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Lagrangian;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Penalty;
import org.adaptiveot.game.Potential;
import org.adaptiveot.game.Rules;
import org.adaptiveot.game.Sample;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.LocalSolver;
import org.adaptiveot.solver.Update;

/**
 * One of the default solver's last layers: the paper's local game, in which both players have the
 * quadratics and the same lenses. With the lenses held in place, its saddle point is where all
 * their means agree.
 *
 * @param summaries the moved source and the target, on which the game is first played
 */
record ClosingGame(Pair summaries, List<Gaussian> lenses) {
  private static final Rules RULES = Rules.of(0.5, Penalty.NONE);
  private static final int SUMMARY_STEPS = 30;
  private static final int PASSES = 4;
  private static final double FIRST_RATE = 1e3;
  private static final double LARGEST_RATE = 1e6;

  /** The game is over when the gaps are this share of a mean's standard error. */
  private static final double TOLERANCE = 1e-3;

  /** A layer may shrink no direction to less than this share. */
  private static final double LEAST_STRETCH = 0.05;

  /** The layer that the summaries alone give. */
  Potential onSummaries() {
    return layer(playSummaries());
  }

  /** The layer that all the data give, in a few passes from where the summaries leave off. */
  Potential on(Sample moved, Sample target) {
    Strategies start = withSilentAdversary(playSummaries().mover().expansion());
    return layer(play(moved, target, start, PASSES));
  }

  /** Whether a bound on each Gaussian's Hessian shows that ‖x‖²/2 + ψ is strictly convex. */
  static boolean isConvex(Expansion psi) {
    return psi.bendsLessThan(1 - LEAST_STRETCH);
  }

  private Strategies playSummaries() {
    return play(
        MemorySample.of(summaries.source().block()),
        MemorySample.of(summaries.target().block()),
        withSilentAdversary(still()),
        SUMMARY_STEPS);
  }

  private Expansion still() {
    return Expansion.of(summaries.dimension(), lenses);
  }

  private Strategies withSilentAdversary(Expansion psi) {
    return Strategies.of(psi, still(), Freedom.AMPLITUDES);
  }

  private Strategies play(Sample moved, Sample target, Strategies start, int steps) {
    double tolerance = TOLERANCE * Math.sqrt(summaries.noise());
    LocalSolver.Result result =
        new LocalSolver(Update.IMPLICIT, steps, tolerance, LARGEST_RATE)
            .startingAt(FIRST_RATE)
            .solve(
                new Lagrangian(moved, target, RULES),
                start,
                strategies -> isConvex(strategies.mover().expansion()),
                position -> {});
    return result.position().strategies();
  }

  private Potential layer(Strategies strategies) {
    Expansion psi = strategies.mover().expansion();
    return new Potential(lenses.isEmpty() ? restrained(psi) : psi);
  }

  /**
   * Without a significant lens there is only noise to correct. Under heavy tails a few points
   * decide the covariance, and matching it would drag all the others; so the typical point may move
   * no further than the standard error of a typical point's place.
   */
  private Expansion restrained(Expansion psi) {
    double[][] points = summaries.source().rows();
    double[][] moves = Dense.transposed(psi.gradients(summaries.source().block()));
    double[][] spans = new double[points.length][];
    Arrays.setAll(
        spans, i -> Dense.plus(points[i], -1, points[(i + points.length / 2) % points.length]));
    double allowed = medianLength(spans) * Math.sqrt(summaries.noise() / 2);
    double move = medianLength(moves);
    double share = move > allowed ? allowed / move : 1;
    int d = psi.dimension();
    return new Expansion(
        0,
        Dense.times(share, psi.linear()),
        Dense.plus(new double[d][d], share, psi.quadratic()),
        List.of());
  }

  private static double medianLength(double[][] vectors) {
    return Arrays.stream(vectors).mapToDouble(Dense::norm).sorted().toArray()[vectors.length / 2];
  }
}
