package org.adaptiveot.solver;

import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.solver.SweepingSolver.Rehearsal;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.solver.paper.Sweeps;
import org.adaptiveot.solver.sample.Problem;
import org.adaptiveot.solver.sample.Ties;

/** Fits the optimal map between two samples. */
public final class Transport {
  /**
   * The most columns. A map holds their square in numbers, and a step's algebra takes their cube.
   */
  public static final int MAX_DIMENSION = 256;

  private final Problem problem;
  private final Settings settings;
  private final Progress progress;
  private final FitCheckpoints checkpoints;

  private Transport(
      Problem problem, Settings settings, Progress progress, FitCheckpoints checkpoints) {
    this.problem = problem;
    this.settings = settings;
    this.progress = progress;
    this.checkpoints = checkpoints;
  }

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
    if (!settings.partial()) {
      return of(source, target, columns, settings, progress, checkpoints).solve();
    }
    progress.stage("Finding the mass that has a counterpart");
    double[] units = settings.cost().columnScales(source.dimension());
    Overlap overlap =
        OverlapSearch.between(source, target, units, settings.strays(), settings.seed());
    Sample from = source.push(overlap.source()::weighed).cached();
    Sample to = target.push(overlap.target()::weighed).cached();
    try {
      return of(from, to, columns, settings, progress, checkpoints)
          .solve()
          .with(new Fit.Partial(overlap, share(from, source), share(to, target)));
    } finally {
      from.release();
      to.release();
    }
  }

  private static double share(Sample part, Sample whole) {
    return Moments.of(part).weight() / Moments.of(whole).weight();
  }

  private static Transport of(
      Sample source,
      Sample target,
      List<String> columns,
      Settings settings,
      Progress progress,
      FitCheckpoints checkpoints) {
    progress.stage("Summarising the samples");
    double[] units = settings.cost().columnScales(source.dimension());
    Problem problem = Problem.of(source, target, columns, units, settings.seed());
    if (!problem.hasMap()) {
      throw new InputException(
          ("The target varies in more directions than the source, most of all along %s, but a map"
                  + " cannot split a point. Leave out a column that is constant in the source or"
                  + " follows from the others, give more source points, or swap the samples.")
              .formatted(problem.missingColumn()));
    }
    return new Transport(problem, settings, progress, checkpoints);
  }

  static void checkDimensions(List<Sample> samples) {
    int dimension = samples.get(0).dimension();
    if (samples.stream().anyMatch(sample -> sample.dimension() != dimension)) {
      throw new InputException("The samples must have the same number of columns.");
    }
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new InputException(
          "The samples have %d columns, and a map can have 1 to %d. Choose among them."
              .formatted(dimension, MAX_DIMENSION));
    }
  }

  private boolean needsSweeps() {
    // On a line the monotone map is optimal under every convex cost.
    boolean square = settings.cost().power() == 2 || problem.source().dimension() == 1;
    return settings.preset() == Settings.Preset.PAPER || !square;
  }

  private Fit solve() {
    if (needsSweeps()) {
      return bySweeps();
    }
    if (settings.quadraticsOnly()) {
      Layer layer = problem.gaussian().layer();
      MapVerdict verdict = MapVerdict.on(problem, layer);
      List<Fit.Step> curve = List.of(new Fit.Step("Gaussian map", verdict.divergence()));
      return result(
          List.of(layer),
          true,
          "The means and covariances agree. ",
          DefaultSolver.MEASURE,
          curve,
          verdict);
    }
    DefaultSolver.Result found = new DefaultSolver(problem).solve(progress, checkpoints);
    return result(
        List.of(found.layer()), true, "", DefaultSolver.MEASURE, found.curve(), found.verdict());
  }

  private Fit bySweeps() {
    SweepingSolver solver = new SweepingSolver(problem, settings);
    progress.stage("Rehearsing without the held-out points");
    Rehearsal rehearsal =
        checkpoints
            .last(Rehearsal.class)
            .orElseGet(
                () -> {
                  Sweeps sweeps = solver.rehearse(progress);
                  return new Rehearsal(
                      sweeps, MapVerdict.on(problem, new Composition(solver.layers(sweeps))));
                });
    checkpoints.save(rehearsal);
    Sweeps sweeps = solver.solve(rehearsal::sweeps, checkpoints, progress);
    return result(
        solver.layers(sweeps),
        sweeps.converged(),
        sweeps.reason() + " ",
        SweepingSolver.MEASURE,
        SweepingSolver.curve(sweeps),
        rehearsal.heldOut());
  }

  private Fit result(
      List<Layer> layers,
      boolean settled,
      String ending,
      String measure,
      List<Fit.Step> curve,
      MapVerdict verdict) {
    // An affine map promises no more than equal moments.
    boolean refuted = verdict.refutes() && !settings.quadraticsOnly();
    return new Fit(
        new TransportMap(problem.from().frame(), problem.to().frame(), layers),
        settled && !refuted,
        ending + verdict.sentence() + Ties.remark(problem.all().source(), problem.columns()),
        measure,
        curve,
        verdict,
        Distance.of(problem, new Composition(layers), settings.cost()),
        Optional.empty());
  }
}
