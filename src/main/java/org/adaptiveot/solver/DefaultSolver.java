package org.adaptiveot.solver;

import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Sample;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.potential.Coordinates;
import org.adaptiveot.solver.potential.Growth;
import org.adaptiveot.solver.sample.GaussianMap;
import org.adaptiveot.solver.sample.Problem;

/**
 * The default solver, on centred samples. Its map is the gradient of one convex potential, and so
 * is optimal for whatever it reaches. On a line that is the map between quantiles.
 */
record DefaultSolver(Problem problem, GaussianMap gaussian) {
  private static final String MEASURE = "KL divergence on held-out points, in nats";

  DefaultSolver(Problem problem) {
    this(problem, problem.shrunkGaussian());
  }

  /** The map between Gaussians of the samples' moments. */
  Transport.Solution affine() {
    Layer layer = problem.gaussian().layer();
    MapVerdict verdict = MapVerdict.on(problem, layer);
    Fit.Curve curve = Fit.Curve.of(MEASURE, k -> "Gaussian map", List.of(verdict.divergence()));
    return new Transport.Solution(
        List.of(layer), true, "The means and covariances agree. ", curve, verdict);
  }

  Transport.Solution solve(Progress progress, FitCheckpoints checkpoints) {
    if (gaussian.rank() < 2) {
      progress.stage("Matching the quantiles");
      MapVerdict verdict = MapVerdict.on(problem, rehearsal());
      return new Transport.Solution(
          List.of(onLine(problem.source(), problem.target())),
          true,
          "",
          Fit.Curve.of(MEASURE, k -> "quantiles", List.of(verdict.divergence())),
          verdict);
    }
    Growth growth = new Growth(problem, Coordinates.of(gaussian));
    Growth.State state = grown(growth, progress, checkpoints);
    Fit.Curve curve =
        Fit.Curve.of(
            MEASURE,
            k -> k == 0 ? "Gaussian map" : Growth.maxima(k - 1) + " soft maxima",
            state.divergences());
    progress.stage("Finishing the map");
    Layer layer = growth.finish(state);
    // The final map has seen the held-out points, so they cannot clear it. If they refute it, as
    // when an outlier among them has bent it, the rehearsal that they did clear is taken.
    MapVerdict verdict = state.verdict();
    MapVerdict own =
        verdict.refutes() || growth.isLarge() ? verdict : MapVerdict.on(problem, layer);
    boolean spoiled = own.refutes() && verdict.isClearlyBelow(own);
    return new Transport.Solution(
        List.of(spoiled ? growth.rehearsal(state) : layer), true, "", curve, verdict);
  }

  /** A map from the first two stages at most, which is enough to measure a distance by. */
  Layer sketch() {
    if (gaussian.rank() < 2) {
      return onLine(problem.source(), problem.target());
    }
    Growth growth = new Growth(problem, Coordinates.of(gaussian));
    Growth.State state = growth.start();
    for (int stage = 0; stage < 2 && growth.goesOn(state); stage++) {
      state = growth.next(state, Progress.SILENT);
    }
    return growth.finish(state);
  }

  /** A map that has seen no held-out point. */
  Layer rehearsal() {
    if (gaussian.rank() < 2) {
      return problem.spared() > 0 ? onLine(problem.from().rest(), problem.to().rest()) : sketch();
    }
    Growth growth = new Growth(problem, Coordinates.of(gaussian));
    return growth.rehearsal(grown(growth, Progress.SILENT, FitCheckpoints.NONE));
  }

  private Layer onLine(Sample source, Sample target) {
    return gaussian.rank() == 0 ? gaussian.layer() : Quantiles.layer(source, target, gaussian);
  }

  private static Growth.State grown(Growth growth, Progress progress, FitCheckpoints checkpoints) {
    Growth.State state = checkpoints.last(Growth.State.class).orElseGet(growth::start);
    while (growth.goesOn(state)) {
      state = growth.next(state, progress);
      checkpoints.save(state);
    }
    return state;
  }
}
