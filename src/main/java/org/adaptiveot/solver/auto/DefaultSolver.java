package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Composition;
import org.adaptiveot.solver.auto.Fit.Step;
import org.adaptiveot.solver.map.Affine;

/**
 * The default solver, on centred samples. Its first layer is the gradient of one convex potential,
 * and does nearly all the work. Its last layers are the game.
 */
final class DefaultSolver {
  static final String MEASURE = "Largest gap between the samples, in standard errors";

  private static final int MAX_GAME_LAYERS = 8;

  /** A KL divergence this small counts as converged, however many points make it significant. */
  private static final double TOLERATED_DIVERGENCE = 0.02;

  /**
   * Lenses are found and scored on the same points, so they overstate. Up to here they may be
   * overruled.
   */
  private static final double DOUBTFUL_DIVERGENCE = 0.1;

  /**
   * Held-out points judge the rehearsal and not the map itself, so it takes this much to overrule
   * the lenses.
   */
  private static final double GROSS_DIVERGENCE = 0.5;

  /** The game goes on while each layer takes this share off the divergence. */
  private static final double LEAST_PROGRESS = 0.1;

  /** Summaries that add less than this share to the sampling noise are as good as the data. */
  private static final double TOLERATED_NOISE = 0.25;

  /**
   * The layers so far, and how they came about.
   *
   * @param finished whether no more layers will be added
   * @param divergence the KL divergence that the last scan's significant lenses proved
   */
  record Layers(List<Layer> layers, List<Step> curve, boolean finished, double divergence) {
    boolean converged() {
      return divergence <= TOLERATED_DIVERGENCE;
    }

    /**
     * Whether held-out points agree, or do not disagree grossly. Their verdict settles a close
     * call.
     */
    boolean convergedGiven(Fit.Estimates heldOut) {
      return converged()
          ? heldOut.proved() <= GROSS_DIVERGENCE
          : divergence <= DOUBTFUL_DIVERGENCE && heldOut.clear();
    }

    String reason() {
      if (divergence == 0) {
        return "No lens finds a gap above the sampling noise.";
      }
      return converged()
          ? "The gaps that lenses still find are slight."
          : "Lenses still tell the mapped source from the target after %d layers."
              .formatted(layers.size());
    }
  }

  private final Problem problem;
  private final GaussianMap gaussian;
  private final Progress progress;
  private final List<Step> growth = new ArrayList<>();
  private ConvexPotential potential;
  private RidgePotential ridges;

  DefaultSolver(Problem problem, Progress progress) {
    this.problem = problem;
    this.progress = progress;
    gaussian = problem.gaussian();
    potential = ConvexPotential.diagonal(gaussian.slopes());
    ridges = RidgePotential.diagonal(gaussian.slopes());
  }

  /** A whole fit that sees no held-out point. Its potential is where the real fit starts. */
  List<Layer> rehearse() {
    Layers start = sharpened(first(problem.rest(), "Gaussian map"), problem.rest());
    return close(start, problem.rest(), true, layers -> {}).layers;
  }

  /** The first layer, from all the data. */
  Layers open() {
    Layers start = first(problem.all(), "all points");
    if (gaussian.rank() < 2
        || problem.isWide()
        || problem.all().noise() < (1 + TOLERATED_NOISE) * problem.noise()) {
      return sharpened(start, problem.all());
    }
    potential =
        new Refinement(problem.source(), problem.target(), gaussian, problem.all()).of(potential);
    return sharpened(
        new Layers(List.of(potential.layer(gaussian)), start.curve, false, 0), problem.all());
  }

  private Layers sharpened(Layers start, Pair summaries) {
    if (potential.terms().isEmpty() || problem.isWide()) {
      return start;
    }
    Layer layer = new Sharpening(summaries, gaussian).of(potential).layer(gaussian);
    return new Layers(List.of(layer), start.curve, false, 0);
  }

  /** Adds layers of the game, the last of them on all the data, and reports after each. */
  Layers close(Layers start, Consumer<Layers> listener) {
    return close(start, problem.all(), problem.isWhole(), listener);
  }

  /**
   * Lenses are played only while they prove a divergence that counts, and a layer that does not
   * lower it is taken back. Slighter gaps are not worth closing: a layer for them leaves the map's
   * error as it was.
   */
  private Layers close(Layers start, Pair summaries, boolean inMemory, Consumer<Layers> listener) {
    if (problem.isWide()) {
      return inMemory ? start : withMomentsMatched(start);
    }
    Layers state = start;
    Pair moved = summaries.after(new Composition(start.layers));
    while (!state.finished) {
      int played = state.layers.size() - 1;
      Lenses lenses = Lenses.between(moved, problem.ties(), random(played));
      boolean finished =
          lenses.divergence() <= TOLERATED_DIVERGENCE
              || (played > 0 && lenses.divergence() > (1 - LEAST_PROGRESS) * state.divergence)
              || played + 1 == MAX_GAME_LAYERS;
      List<Layer> layers = state.layers;
      double left = lenses.divergence();
      if (played > 0 && left >= state.divergence) {
        layers = List.copyOf(layers.subList(0, played));
        left = state.divergence;
        moved = summaries.after(new Composition(layers));
      }
      // The first layer has weighed these very points' moments, and matching them adds only noise.
      boolean idle = finished && layers.size() == 1 && inMemory;
      if (!idle) {
        ClosingGame game = new ClosingGame(moved, finished ? List.of() : lenses.gaussians());
        Layer layer = finished && !inMemory ? onAllData(game, layers) : game.onSummaries();
        moved = moved.after(layer);
        layers = plus(layers, layer);
      }
      Step step = new Step(played == 0 ? "first layer" : "game " + played, lenses.largestGap());
      state = new Layers(layers, plus(state.curve, step), finished, left);
      progress.detail("%s: lenses prove %.2g nats".formatted(step.label(), lenses.divergence()));
      listener.accept(state);
    }
    return state;
  }

  /** The saddle point of the game of quadratics on all the data, which is known in closed form. */
  private Layers withMomentsMatched(Layers start) {
    Moments reached = Moments.of(problem.source().push(new Composition(start.layers)));
    double[][] matrix =
        GaussianMap.between(reached.covariance(), problem.to().moments().covariance()).matrix();
    Layer last = new Affine(matrix, Dense.times(-1, Dense.times(matrix, reached.mean())));
    return new Layers(plus(start.layers, last), start.curve, true, 0);
  }

  private Layer onAllData(ClosingGame game, List<Layer> before) {
    Sample moved = problem.source().push(new Composition(before)).cached();
    try {
      return game.on(moved, problem.target());
    } finally {
      moved.release();
    }
  }

  private Layers first(Pair summaries, String name) {
    Layer layer = gaussian.layer();
    if (gaussian.rank() == 1) {
      if (growth.isEmpty() && !problem.isWide()) {
        note(
            new Step(
                name,
                Lenses.between(summaries.after(layer), problem.ties(), random(-1)).largestGap()));
      }
      layer = Quantiles.layer(summaries, gaussian);
    } else if (Problem.isWide(gaussian.rank())) {
      ridges =
          new RidgeGrowth(summaries, gaussian, ridges, random(-1 - growth.size()))
              .grown(name, this::note);
      layer = ridges.layer(gaussian);
    } else if (gaussian.rank() > 1) {
      SemiDual objective = new SemiDual(summaries.in(gaussian), gaussian.slopes());
      potential =
          new Growth(objective, random(-1 - growth.size())).from(potential, name, this::note);
      layer = potential.layer(gaussian);
    }
    return new Layers(List.of(layer), List.copyOf(growth), false, 0);
  }

  private void note(Step step) {
    growth.add(step);
    progress.detail("%s: a gap of %.1f standard errors".formatted(step.label(), step.value()));
  }

  /** Each stage has a stream of its own, so that a resumed fit draws the same numbers. */
  private SplittableRandom random(int stage) {
    return new SplittableRandom(problem.seed() * 1_000_003 + stage);
  }

  private static <T> List<T> plus(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return List.copyOf(longer);
  }
}
