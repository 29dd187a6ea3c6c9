package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;

/**
 * SBGOT, the paper's Algorithm 2. A forward step solves a local map to each node in turn, the last
 * node being always the real target. A backward step moves the inner nodes onto the interpolants of
 * the composed map. The samples should be cached, and of about unit size.
 *
 * @param power the p of the cost ‖x − y‖ᵖ
 */
public record GlobalSolver(PaperSettings settings, double power, long seed) {
  /** The change and the gap, as shares of the target's radius, below which a map has converged. */
  private static final double TOLERANCE = 0.1;

  private static final int SCANNED_POINTS = 32;

  /** From the start that the settings name, which must not be the warm one. */
  public Sweeps solve(Sample source, Sample target) {
    return solve(source, target, block -> block, Optional.empty(), sweeps -> {}, Progress.SILENT);
  }

  /**
   * Sweeps until the map has converged or the sweeps are spent.
   *
   * @param guess the map whose interpolants a warm start takes; other starts ignore it
   * @param saved where an earlier run stopped; going on gives the map of an unbroken run
   * @param afterSweep sees each state that could be saved
   */
  public Sweeps solve(
      Sample source,
      Sample target,
      BlockFunction guess,
      Optional<Sweeps> saved,
      Consumer<Sweeps> afterSweep,
      Progress progress) {

    settings.requirePlayable(source.dimension());
    Moments to = Moments.of(target);
    double radius = to.radius() > 0 ? to.radius() : 1;
    // A composition of affine maps is no richer than one, and is not a gradient.
    boolean affine = settings.gaussians() == 0 && power == 2;
    int layers = affine ? 1 : settings.layers();
    LocalProblem local = new LocalProblem(settings, power, radius);
    ForwardStep forward = new ForwardStep(source, target, local, layers, seed);
    Sweeps sweeps = saved.orElse(Sweeps.NONE);
    int most = affine ? 1 : settings.sweeps();
    while (sweeps.history().size() < most && !sweeps.converged()) {
      Composition before = new Composition(sweeps.layers());
      int done = sweeps.history().size();
      List<LocalProblem.Solution> solutions;
      try (Nodes nodes =
          done == 0 ? start(source, target, guess) : Nodes.interpolants(source, before)) {
        solutions = forward.along(nodes, share -> progress.done((done + share) / most));
      }
      List<Layer> map = solutions.stream().map(LocalProblem.Solution::layer).toList();
      Composition after = new Composition(map);
      LocalProblem.Solution last = solutions.get(layers - 1);
      double change = distance(source, before, after) / radius;
      double gap = gap(source.push(after), target, to, radius);
      List<Sweeps.Sweep> history = new ArrayList<>(sweeps.history());
      history.add(new Sweeps.Sweep(change, gap, last.divergence()));
      boolean settled = affine ? last.status() == Status.CONVERGED : done > 0 && change < TOLERANCE;
      sweeps = new Sweeps(map, history, settled && gap < TOLERANCE);
      progress.detail(sweeps.reason());
      afterSweep.accept(sweeps);
    }
    return sweeps;
  }

  private Nodes start(Sample source, Sample target, BlockFunction guess) {
    return switch (settings.start()) {
      case RANDOM -> Nodes.randomPairing(source, target, seed);
      case MIXTURES -> Nodes.mixtures(source, target);
      case WARM -> Nodes.interpolants(source, guess);
    };
  }

  /** The root mean square distance between two maps. */
  private static double distance(Sample source, BlockFunction first, BlockFunction second) {
    Moments gaps =
        Moments.of(
            source.push(
                block ->
                    block.withColumns(
                        Dense.plus(
                            first.apply(block).columns(), -1, second.apply(block).columns()))));
    return gaps.rootMeanSquare();
  }

  private double gap(Sample lazyImage, Sample target, Moments aim, double radius) {
    Sample image = lazyImage.cached();
    try {
      Moments reached = Moments.of(image);
      double gap = Dense.norm(Dense.plus(reached.mean(), -1, aim.mean())) / radius;
      for (double[] row : Dense.plus(reached.covariance(), -1, aim.covariance())) {
        gap = Math.max(gap, Dense.norm(row) / (radius * (radius + reached.radius())));
      }
      if (settings.gaussians() == 0) {
        return gap;
      }
      LensScan scan = LensScan.over(image, target, SCANNED_POINTS, settings.family(), radius, seed);
      return Arrays.stream(scan.gaps(image, target)).reduce(gap, Math::max);
    } finally {
      image.release();
    }
  }
}
