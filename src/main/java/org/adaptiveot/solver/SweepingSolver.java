package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.paper.GlobalSolver;
import org.adaptiveot.solver.paper.LocalProblem;
import org.adaptiveot.solver.paper.PaperSettings.Start;
import org.adaptiveot.solver.paper.Sweeps;
import org.adaptiveot.solver.sample.Pair;
import org.adaptiveot.solver.sample.Problem;

/**
 * The paper's global solver on a problem's frames. Centring each sample on its own changes the
 * optimal map under any cost but a square, so then the sweeps aim at the target where it really
 * lies, and a last shift takes the result into the target's frame.
 */
final class SweepingSolver {

  private final Problem problem;
  private final GlobalSolver solver;
  private final double[] travel;
  private final boolean warm;

  SweepingSolver(Problem problem, Settings settings) {
    this.problem = problem;
    double power = settings.cost().power();
    warm = settings.preset() != Settings.Preset.PAPER || settings.paper().start() == Start.WARM;
    solver = new GlobalSolver(settings.paper(), power, settings.seed());
    travel = power == 2 ? new double[problem.source().dimension()] : problem.travel();
  }

  /** A whole fit that sees no held-out point, and its score on those. */
  record Rehearsal(Sweeps sweeps, MapVerdict heldOut) {}

  Transport.Solution solve(Progress progress, FitCheckpoints checkpoints) {
    progress.stage("Rehearsing without the held-out points");
    Rehearsal rehearsal = checkpoints.last(Rehearsal.class).orElseGet(() -> rehearse(progress));
    checkpoints.save(rehearsal);
    Sweeps sweeps = onAll(rehearsal.sweeps, checkpoints, progress);
    Fit.Curve curve =
        Fit.Curve.of(
            "Gap to the target, as a share of its radius",
            k -> "sweep " + (k + 1),
            sweeps.history().stream().map(Sweeps.Sweep::gap).toList());
    return new Transport.Solution(
        layers(sweeps), sweeps.converged(), sweeps.reason() + " ", curve, rehearsal.heldOut);
  }

  private Rehearsal rehearse(Progress progress) {
    Pair seen = problem.spared() > 0 ? problem.rest() : problem.all();
    Pair part = seen.thinned(LocalProblem.MOST_POINTS, problem.seed());
    Sample target = MemorySample.of(part.target()).push(shift(1)).cached();
    Sweeps swept =
        solver.solve(
            MemorySample.of(part.source()),
            target,
            guess(),
            Optional.empty(),
            state -> {},
            progress);
    Sweeps sweeps = isSmall() ? solver.together(swept, seen, progress) : swept;
    return new Rehearsal(sweeps, MapVerdict.on(problem, new Composition(layers(sweeps))));
  }

  /**
   * Small samples are swept afresh. Large ones get one more sweep from where the rehearsal ended.
   */
  private Sweeps onAll(Sweeps rehearsal, FitCheckpoints checkpoints, Progress progress) {
    Optional<Sweeps> saved = checkpoints.last(Sweeps.class);
    Sample source = problem.source().cached();
    Sample target = problem.target().push(shift(1)).cached();
    try {
      if (isSmall() || solver.isAffine()) {
        Optional<BlockFunction> guess = saved.isEmpty() ? guess() : Optional.empty();
        Sweeps swept = solver.solve(source, target, guess, saved, checkpoints::save, progress);
        return solver.together(swept, problem.all(), progress);
      }

      Sweeps sweeps = saved.orElseGet(() -> solver.finish(rehearsal, source, target, progress));
      checkpoints.save(sweeps);
      return sweeps;
    } finally {
      source.release();
      target.release();
    }
  }

  private boolean isSmall() {
    return Math.max(problem.from().moments().count(), problem.to().moments().count())
        <= LocalProblem.MOST_POINTS;
  }

  /** The layers from the source's frame to the target's. */
  private List<Layer> layers(Sweeps sweeps) {
    List<Layer> layers = new ArrayList<>(sweeps.layers());
    if (Dense.norm(travel) > 0) {
      layers.add(shift(-1));
    }
    return layers;
  }

  private Optional<BlockFunction> guess() {
    return warm
        ? Optional.of(new Composition(List.of(new DefaultSolver(problem).rehearsal(), shift(1))))
        : Optional.empty();
  }

  private Affine shift(int sign) {
    return new Affine(Dense.identity(travel.length), Dense.times(sign, travel));
  }
}
