package org.adaptiveot.solver.auto;

import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Composition;
import org.adaptiveot.solver.Sweeps;
import org.adaptiveot.solver.auto.DefaultSolver.Layers;
import org.adaptiveot.solver.auto.Fit.Estimates;
import org.adaptiveot.solver.auto.SweepingSolver.Rehearsal;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;

/** Fits the optimal map between two samples. */
public final class Transport {
  /**
   * The most columns. A map holds their square in numbers, and a step's algebra takes their cube.
   */
  public static final int MAX_DIMENSION = 256;

  /** The target varies in earnest along an axis that has this share of the largest variance. */
  private static final double CLEARLY_VARYING = 1e-10;

  /** What the default solver saves after each layer. */
  record Stage(Layers layers, Estimates heldOut) {}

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
   * @throws InputException if a sample weighs nothing, or the target varies in more directions than
   *     the source, so that no map exists
   */
  public static Fit fit(
      Sample source,
      Sample target,
      Settings settings,
      Progress progress,
      FitCheckpoints checkpoints) {
    if (!settings.partial()) {
      return of(source, target, settings, progress, checkpoints).solve();
    }
    checkDimensions(List.of(source, target));
    progress.stage("Finding the mass that has a counterpart");
    double[] units = settings.cost().columnScales(source.dimension());
    Overlap overlap =
        OverlapSearch.between(source, target, units, settings.strays(), settings.seed());
    Sample from = source.push(overlap.source()::weighed).cached();
    Sample to = target.push(overlap.target()::weighed).cached();
    try {
      return of(from, to, settings, progress, checkpoints)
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

  /** The map alone, with no rehearsal and no estimates. */
  static TransportMap map(Sample source, Sample target, Settings settings) {
    Transport transport = of(source, target, settings, Progress.SILENT, FitCheckpoints.NONE);
    return transport.map(transport.layers());
  }

  private static Transport of(
      Sample source,
      Sample target,
      Settings settings,
      Progress progress,
      FitCheckpoints checkpoints) {
    checkDimensions(List.of(source, target));
    progress.stage("Summarising the samples");
    Moments from = FramedSample.checked(source, "The source");
    Moments to = FramedSample.checked(target, "The target");
    double[] units = settings.cost().columnScales(source.dimension());
    Moments scaledFrom = FramedSample.centred(from, units);
    Moments scaledTo = FramedSample.centred(to, units);
    checkSpread(scaledFrom, scaledTo);
    double radius = scaledTo.radius() > 0 ? scaledTo.radius() : scaledFrom.radius();
    double[] scales = Dense.times(radius > 0 ? radius : 1, units);
    long seed = settings.seed();
    Problem problem =
        new Problem(
            FramedSample.of(source, from, scales, seed),
            FramedSample.of(target, to, scales, seed),
            seed);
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

  private static void checkSpread(Moments from, Moments to) {
    int has = FramedSample.directions(from, GaussianMap.FLAT);
    int needs = FramedSample.directions(to, CLEARLY_VARYING);
    if (has < needs) {
      throw new InputException(
          ("The source varies in %d of the %d dimensions and the target in %d, but a map cannot"
                  + " split a point. Leave out a column that is constant in the source or follows"
                  + " from the others, give more source points, or swap the samples.")
              .formatted(has, from.mean().length, needs));
    }
  }

  private Fit solve() {
    if (needsSweeps()) {
      return bySweeps();
    }
    return settings.quadraticsOnly() ? gaussian() : byDefault();
  }

  private List<Layer> layers() {
    if (needsSweeps()) {
      SweepingSolver solver = new SweepingSolver(problem, settings);
      return solver.layers(solver.solve(() -> solver.rehearse(progress), checkpoints, progress));
    }
    if (settings.quadraticsOnly()) {
      return List.of(problem.gaussian().layer());
    }
    DefaultSolver solver = new DefaultSolver(problem, progress);
    return solver.close(solver.open(), layers -> {}).layers();
  }

  private boolean needsSweeps() {
    // On a line the monotone map is optimal under every convex cost.
    boolean square = settings.cost().power() == 2 || problem.source().dimension() == 1;
    return settings.preset() == Settings.Preset.PAPER || !square;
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
                  return new Rehearsal(sweeps, estimates(solver.layers(sweeps)));
                });
    checkpoints.save(rehearsal);
    Estimates heldOut = rehearsal.heldOut();
    Sweeps sweeps = solver.solve(rehearsal::sweeps, checkpoints, progress);
    // An affine map promises no more than equal moments.
    boolean judged = !settings.quadraticsOnly();
    boolean refuted = judged && heldOut.refute();
    return new Fit(
        map(solver.layers(sweeps)),
        sweeps.converged() && !refuted,
        sweeps.reason()
            + (judged ? " " + heldOut.verdict() + problem.ties().remark() : "")
            + (refuted && settings.preset() == Settings.Preset.PAPER
                ? " The default preset may do better."
                : ""),
        SweepingSolver.MEASURE,
        SweepingSolver.curve(sweeps),
        heldOut);
  }

  private Fit gaussian() {
    List<Layer> layers = layers();
    String reason = "The means and covariances agree.";
    Estimates heldOut = estimates(layers);
    List<Fit.Step> curve = List.of(new Fit.Step("Gaussian map", heldOut.divergence()));
    return new Fit(map(layers), true, reason, "KL divergence", curve, heldOut);
  }

  private Fit byDefault() {
    DefaultSolver solver = new DefaultSolver(problem, progress);
    Stage start = checkpoints.last(Stage.class).orElseGet(() -> open(solver));
    progress.stage("Playing the game");
    Layers end =
        solver.close(start.layers, layers -> checkpoints.save(new Stage(layers, start.heldOut)));
    boolean converged =
        problem.isWide() ? !start.heldOut.refute() : end.convergedGiven(start.heldOut);
    boolean byHeldOut = problem.isWide() || converged != end.converged();
    return new Fit(
        map(end.layers()),
        converged,
        (byHeldOut ? start.heldOut.verdict() : end.reason()) + problem.ties().remark(),
        DefaultSolver.MEASURE,
        end.curve(),
        start.heldOut);
  }

  private Stage open(DefaultSolver solver) {
    progress.stage("Shaping the map");
    Estimates heldOut = estimates(solver.rehearse());
    progress.stage("Fitting it to all the points");
    Stage stage = new Stage(solver.open(), heldOut);
    checkpoints.save(stage);
    return stage;
  }

  private TransportMap map(List<Layer> layers) {
    return new TransportMap(problem.from().frame(), problem.to().frame(), layers);
  }

  private Estimates estimates(List<Layer> layers) {
    HeldOut scorer = new HeldOut(problem, new Composition(layers));
    HeldOut.Bound bound = scorer.divergence();
    double power = settings.cost().power();
    double unit =
        problem.from().frame().scales()[0]
            / settings.cost().columnScales(problem.source().dimension())[0];
    return new Estimates(
        unit * Math.pow(scorer.cost(problem.travel(), power), 1 / power),
        bound.value(),
        bound.standardError(),
        Math.min(problem.from().summary().spared(), problem.to().summary().spared()));
  }
}
