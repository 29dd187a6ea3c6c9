package org.adaptiveot.solver.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.sample.Pair;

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

  /** The joint game has as many steps as a local game in its three stages. */
  private static final int JOINT_STEPS = 3;

  /**
   * Sweeps until the map has converged or the sweeps are spent.
   *
   * @param guess the map whose interpolants are the first nodes, in place of the settings' start
   * @param saved where an earlier run stopped; going on gives the map of an unbroken run
   * @param afterSweep sees each state that could be saved
   */
  public Sweeps solve(
      Sample source,
      Sample target,
      Optional<BlockFunction> guess,
      Optional<Sweeps> saved,
      Consumer<Sweeps> afterSweep,
      Progress progress) {

    settings.requirePlayable(source.dimension());
    ForwardStep forward = forward(source, target, false);
    Sweeps sweeps = saved.orElse(Sweeps.NONE);
    int most = isAffine() ? 1 : settings.sweeps();
    while (sweeps.history().size() < most && !sweeps.converged()) {
      int done = sweeps.history().size();
      try (Nodes nodes =
          done == 0
              ? start(source, target, guess)
              : Nodes.interpolants(source, new Composition(sweeps.layers()))) {
        // How many sweeps it will take is not known, so each is a stage of its own.
        progress.stage("Sweep %d of at most %d".formatted(done + 1, most));
        sweeps = after(sweeps, forward, forward.along(nodes, progress::done));
      }
      progress.detail(sweeps.reason());
      afterSweep.accept(sweeps);
    }
    return sweeps;
  }

  /** One more sweep, on samples of any size. Each layer is found on a part, and finished on all. */
  public Sweeps finish(Sweeps sweeps, Sample source, Sample target, Progress progress) {
    progress.stage("Finishing each layer on all the points");
    ForwardStep forward = forward(source, target, true);
    try (Nodes nodes = Nodes.interpolants(source, new Composition(sweeps.layers()))) {
      return after(sweeps, forward, forward.along(nodes, progress::done));
    }
  }

  /** The sweeps' map after a game of all its layers at once, which counts as a last sweep. */
  public Sweeps together(Sweeps sweeps, Pair pair, Progress progress) {
    if (power != 2 || settings.gaussians() == 0 || settings.update() != Update.IMPLICIT) {
      return sweeps;
    }
    progress.stage("Playing all the layers together");
    List<Layer> map =
        new JointGame(pair, sweeps.layers()).play(JOINT_STEPS * settings.steps(), progress::done);
    ForwardStep forward =
        forward(MemorySample.of(pair.source()), MemorySample.of(pair.target()), false);
    List<Sweeps.Sweep> history = historyAfter(sweeps, forward, map);
    return new Sweeps(
        map,
        history,
        sweeps.history().size() > 1 && history.get(history.size() - 1).gap() < TOLERANCE);
  }

  /** Whether the map is one affine layer: a composition of them is no richer, and no gradient. */
  public boolean isAffine() {
    return settings.gaussians() == 0 && power == 2;
  }

  private ForwardStep forward(Sample source, Sample target, boolean large) {
    double radius = Moments.of(target).radius();
    LocalProblem local = new LocalProblem(settings, power, radius > 0 ? radius : 1);
    return new ForwardStep(source, target, local, isAffine() ? 1 : settings.layers(), seed, large);
  }

  /** The state after one more sweep, which found these local maps. */
  private Sweeps after(Sweeps sweeps, ForwardStep forward, List<LocalProblem.Solution> solutions) {
    List<Layer> map = solutions.stream().map(LocalProblem.Solution::layer).toList();
    List<Sweeps.Sweep> history = historyAfter(sweeps, forward, map);
    Sweeps.Sweep last = history.get(history.size() - 1);
    boolean settled =
        isAffine() ? solutions.get(0).converged() : history.size() > 1 && last.change() < TOLERANCE;
    return new Sweeps(map, history, settled && last.gap() < TOLERANCE);
  }

  private List<Sweeps.Sweep> historyAfter(Sweeps sweeps, ForwardStep forward, List<Layer> map) {
    Composition after = new Composition(map);
    double radius = forward.local().radius();
    Sample source = forward.source();
    Moments moves =
        Moments.ofGap(source, source.dimension(), new Composition(sweeps.layers()), after);
    double gap = gap(source.push(after), forward.target(), radius);
    Sweeps.Sweep last = new Sweeps.Sweep(moves.rootMeanSquare() / radius, gap);
    return Stream.concat(sweeps.history().stream(), Stream.of(last)).toList();
  }

  private Nodes start(Sample source, Sample target, Optional<BlockFunction> guess) {
    if (guess.isPresent()) {
      return Nodes.interpolants(source, guess.get());
    }
    return settings.start() == PaperSettings.Start.MIXTURES
        ? Nodes.mixtures(source, target)
        : Nodes.randomPairing(source, target, seed);
  }

  private double gap(Sample lazyImage, Sample target, double radius) {
    Moments aim = Moments.of(target);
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
