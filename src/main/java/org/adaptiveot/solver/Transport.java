package org.adaptiveot.solver;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.solver.sample.Problem;
import org.adaptiveot.solver.sample.Ties;

/** Fits the optimal map between two samples. */
public final class Transport {
  /**
   * The most columns. A map holds their square in numbers, and a step's algebra takes their cube.
   */
  static final int MAX_DIMENSION = 256;

  private Transport() {}

  /**
   * Both samples are read several times, so they should be cached.
   *
   * @param columns their names, for messages
   * @throws InputException if a sample weighs nothing, or the target varies in more directions than
   *     the source, so that no map exists
   */
  public static Fit fit(
      Sample source,
      Sample target,
      List<String> columns,
      Settings settings,
      Progress progress,
      FitCheckpoints checkpoints) {
    checkDimensions(List.of(source, target));
    double[] units = settings.cost().columnScales(source.dimension());
    BiFunction<Sample, Sample, Problem> posed =
        (from, to) -> Problem.of(from, to, columns, units, settings.seed());
    if (!settings.partial()) {
      progress.stage("Summarising the samples");
      return solve(posed.apply(source, target), settings, progress, checkpoints, Optional.empty());
    }
    progress.stage("Finding the mass that has a counterpart");
    Overlap overlap =
        OverlapSearch.between(source, target, units, settings.strays(), settings.seed());
    Sample from = source.push(overlap.source()::weighed).cached();
    Sample to = target.push(overlap.target()::weighed).cached();
    try {
      Fit.Partial partial = new Fit.Partial(overlap, share(from, source), share(to, target));
      return solve(posed.apply(from, to), settings, progress, checkpoints, Optional.of(partial));
    } finally {
      from.release();
      to.release();
    }
  }

  private static double share(Sample part, Sample whole) {
    return Moments.of(part).weight() / Moments.of(whole).weight();
  }

  static void checkDimensions(List<Sample> samples) {
    int dimension = samples.get(0).dimension();
    if (samples.stream().anyMatch(sample -> sample.dimension() != dimension)) {
      throw new InputException("The samples must have the same number of columns.");
    }
    requireDimension(dimension);
  }

  /** Refuses a number of columns that no map can have. */
  public static void requireDimension(int dimension) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new InputException(
          "The samples have %d numeric columns, and a map can have 1 to %d. Choose among them."
              .formatted(dimension, MAX_DIMENSION));
    }
  }

  /** What a solver found, and why it stopped: nothing, or sentences with a space after them. */
  record Solution(
      List<Layer> layers, boolean settled, String ending, Fit.Curve curve, MapVerdict verdict) {}

  private static Fit solve(
      Problem problem,
      Settings settings,
      Progress progress,
      FitCheckpoints checkpoints,
      Optional<Fit.Partial> partial) {
    problem.requireMap();
    // On a line the monotone map is optimal under every convex cost.
    boolean square = settings.cost().power() == 2 || problem.source().dimension() == 1;
    Solution found;
    if (settings.preset() == Settings.Preset.PAPER || !square) {
      found = new SweepingSolver(problem, settings).solve(progress, checkpoints);
    } else {
      DefaultSolver solver = new DefaultSolver(problem);
      found = settings.quadraticsOnly() ? solver.affine() : solver.solve(progress, checkpoints);
    }
    // An affine map promises no more than equal moments.
    boolean refuted = found.verdict.refutes() && !settings.quadraticsOnly();
    return new Fit(
        new TransportMap(problem.from().frame(), problem.to().frame(), found.layers),
        found.settled && !refuted,
        found.ending
            + found.verdict.sentence()
            + Ties.remark(problem.all().source(), problem.columns()),
        found.curve,
        found.verdict,
        Distance.of(problem, new Composition(found.layers), settings.cost()),
        partial);
  }
}
