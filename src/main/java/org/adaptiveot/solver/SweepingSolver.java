package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
import org.adaptiveot.solver.paper.PaperSettings;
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
  static final String MEASURE = "Gap to the target, as a share of its radius";

  /** Larger samples are swept on a random part, and finished on all the data. */
  private static final int MOST_POINTS = 4096;

  private final Problem problem;
  private final GlobalSolver solver;
  private final double[] travel;
  private final Supplier<Layer> warmStart;

  SweepingSolver(Problem problem, Settings settings) {
    this.problem = problem;
    double power = settings.cost().power();
    PaperSettings paper =
        settings.preset() == Settings.Preset.PAPER
            ? settings.paper()
            : settings.paper().with(draft -> draft.start = Start.WARM);
    solver = new GlobalSolver(paper, power, settings.seed());
    travel = power == 2 ? new double[problem.source().dimension()] : problem.travel();
    warmStart = () -> new DefaultSolver(problem).rehearsal();
  }

  /** A whole fit that sees no held-out point, and its score on those. */
  record Rehearsal(Sweeps sweeps, MapVerdict heldOut) {}

  /** The sweeps of a rehearsal. */
  Sweeps rehearse(Progress progress) {
    Pair seen = problem.spared() > 0 ? problem.rest() : problem.all();
    Sample.Both<Sample, Sample> rest = inMemory(seen);
    BlockFunction guess = guess(isWarm() ? List.of(warmStart.get()) : List.of());
    Sweeps swept =
        solver.solve(rest.first(), rest.second(), guess, Optional.empty(), sweeps -> {}, progress);
    return isSmall() ? solver.together(swept, seen, progress) : swept;
  }

  /**
   * Small samples are swept afresh. Large ones get two more sweeps from where the rehearsal ended.
   */
  Sweeps solve(Supplier<Sweeps> rehearsal, FitCheckpoints checkpoints, Progress progress) {
    Optional<Sweeps> saved = checkpoints.last(Sweeps.class);
    Sample source = problem.source().cached();
    Sample target = problem.target().push(shift(1)).cached();
    try {
      if (isSmall() || solver.isAffine()) {
        BlockFunction guess =
            guess(isWarm() && saved.isEmpty() ? List.of(warmStart.get()) : List.of());
        Sweeps swept = solver.solve(source, target, guess, saved, checkpoints::save, progress);
        return solver.together(swept, problem.all(), progress);
      }

      Sweeps sweeps =
          saved.orElseGet(
              () ->
                  solver.finish(
                      rehearsal.get(),
                      inMemory(problem.all()),
                      new Sample.Both<>(source, target),
                      progress));
      checkpoints.save(sweeps);
      return sweeps;
    } finally {
      source.release();
      target.release();
    }
  }

  private boolean isSmall() {
    return Math.max(problem.from().moments().count(), problem.to().moments().count())
        <= MOST_POINTS;
  }

  private Sample.Both<Sample, Sample> inMemory(Pair whole) {
    Pair pair = whole.thinned(MOST_POINTS, problem.seed());
    return new Sample.Both<>(
        MemorySample.of(pair.source()), MemorySample.of(pair.target()).push(shift(1)).cached());
  }

  /** The layers from the source's frame to the target's. */
  List<Layer> layers(Sweeps sweeps) {
    List<Layer> layers = new ArrayList<>(sweeps.layers());
    if (Dense.norm(travel) > 0) {
      layers.add(shift(-1));
    }
    return layers;
  }

  static List<Fit.Step> curve(Sweeps sweeps) {
    return IntStream.range(0, sweeps.history().size())
        .mapToObj(k -> new Fit.Step("sweep " + (k + 1), sweeps.history().get(k).gap()))
        .toList();
  }

  private boolean isWarm() {
    return solver.settings().start() == Start.WARM;
  }

  private BlockFunction guess(List<Layer> layers) {
    List<Layer> shifted = new ArrayList<>(layers);
    shifted.add(shift(1));
    return new Composition(shifted);
  }

  private Affine shift(int sign) {
    return new Affine(Dense.identity(travel.length), Dense.times(sign, travel));
  }
}
