package org.adaptiveot.solver.paper;

import java.util.List;
import java.util.function.Consumer;
import org.adaptiveot.game.Conjugate;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Freedom;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Lagrangian;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Penalty;
import org.adaptiveot.game.Position;
import org.adaptiveot.game.Rules;
import org.adaptiveot.game.Sample;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.paper.PaperSettings.FirstAdversary;
import org.adaptiveot.solver.sample.Pilot;

/**
 * Finds one local map. The paper does not say how γ starts, and its game is concave for the
 * adversary only while the lenses stand still. So the players first settle the quadratics, then the
 * amplitudes of Gaussians that a scan has placed, and only then play with everything free.
 *
 * @param power the p of the cost ‖x − y‖ᵖ
 * @param radius the size of the data, which the widths of Gaussians are measured against
 */
public record LocalProblem(PaperSettings settings, double power, double radius) {
  /** The most points of a side on which a whole game is played. */
  public static final int MOST_POINTS = 4096;

  /** The paper's D, in radii. */
  private static final double DIAMETER = 6;

  private static final double TOLERANCE = 1e-3;

  /** With quadratics alone there is an exact answer, and Newton's steps reach it at little cost. */
  private static final double EXACT_TOLERANCE = 1e-10;

  private static final int MOST_STRIDES = 80;

  private static final double NEWTON_RATE = 1e6;

  /** With long steps the mover outruns free lenses, and gains by what they no longer see. */
  private static final double FREE_RATE = 1;

  /** What the Gaussians of all layers are taken to add to a move, in radii. */
  private static final double BENDING = 0.2;

  private static final int SCANNED_POINTS = 8;

  /** The steps on all the data that end a game which was played on a part. */
  private static final int FINISHING_STEPS = 2;

  private record Ending(Play play, LocalSolver.Result result) {}

  /** A local map, and whether its game converged. */
  public record Solution(Layer layer, boolean converged) {}

  /**
   * Both samples should be cached.
   *
   * @param observer sees each accepted position
   */
  public Solution solve(Sample source, Sample target, long seed, Consumer<Position> observer) {
    Ending ending = played(source, target, seed, observer);
    return ending.play.solution(ending.result);
  }

  /** Plays the game on the same random rows of two samples, and takes its last steps on all. */
  Solution solveInPart(Sample source, Sample target, long rowSeed, long seed) {
    Ending early =
        played(
            MemorySample.of(Pilot.draw(source, MOST_POINTS, rowSeed)),
            MemorySample.of(Pilot.draw(target, MOST_POINTS, rowSeed)),
            seed,
            position -> {});
    // An estimated Hessian would have to be learned again, which takes many passes.
    Update update = settings.update() == Update.QUASI_NEWTON ? Update.IMPLICIT : settings.update();
    Play play =
        new Play(source, target, settings, early.play.penalty, early.play.cost, position -> {});
    LocalSolver brief =
        new LocalSolver(update, Math.min(settings.steps(), FINISHING_STEPS), 0, FREE_RATE);
    return play.solution(play.by(brief, early.result.position().strategies()));
  }

  private Ending played(Sample source, Sample target, long seed, Consumer<Position> observer) {
    Expansion zero = Expansion.of(source.dimension(), List.of());
    Moments aim = Moments.of(target);
    Expansion first =
        settings.firstAdversary() == FirstAdversary.LOG_RATIO
            ? LogRatio.of(Moments.of(source), aim)
            : zero;
    Penalty penalty =
        new Penalty(settings.lambda(), settings.epsilon() * radius, DIAMETER * radius, aim.mean());
    Play play = new Play(source, target, settings, penalty, Conjugate.QUADRATIC, observer);
    if (settings.gaussians() == 0 && power == 2) {
      return new Ending(play, exactly(play, zero, first));
    }
    LocalSolver.Result quadratic = play.from(zero, first, Freedom.ALL, TOLERANCE, NEWTON_RATE);
    if (power != 2) {
      // Slopes of the usual length give the same moves under every cost, so this is a fair start.
      Layer layer = play.solution(quadratic).layer();
      Moments moves = Moments.ofGap(source, source.dimension(), layer, block -> block);
      double length = Math.hypot(moves.rootMeanSquare(), BENDING * radius / settings.layers());
      play = new Play(source, target, settings, penalty, new Conjugate(power, length), observer);
      quadratic =
          play.from(tamed(psi(quadratic), play.cost), zero, Freedom.ALL, TOLERANCE, NEWTON_RATE);
    }
    return new Ending(
        play, settings.gaussians() == 0 ? quadratic : withGaussians(play, quadratic, seed));
  }

  /**
   * The affine map between samples however far apart. If the game cannot reach it at once, it
   * carries one potential along the mixtures of the two, in strides that halve when it fails.
   */
  private static LocalSolver.Result exactly(Play play, Expansion zero, Expansion first) {
    LocalSolver.Result direct = play.from(zero, first, Freedom.ALL, EXACT_TOLERANCE, NEWTON_RATE);
    if (direct.converged()) {
      return direct;
    }
    Nodes mixtures = Nodes.mixtures(play.source, play.target);
    Expansion psi = zero;
    double reached = 0;
    double stride = 0.5;
    for (int attempt = 0; attempt < MOST_STRIDES; attempt++) {
      double time = Math.min(1, reached + stride);
      var result =
          play.towards(mixtures.at(time))
              .from(psi, zero, Freedom.ALL, EXACT_TOLERANCE, NEWTON_RATE);
      boolean arrived = result.converged();
      if (arrived && time == 1) {
        return result;
      }
      stride = (time - reached) * (arrived ? 2 : 0.5);
      if (arrived) {
        psi = psi(result);
        reached = time;
      }
    }
    return direct;
  }

  /** A quadratic potential, flattened until its layer cannot fold under this cost. */
  private static Expansion tamed(Expansion psi, Conjugate cost) {
    Expansion flatter = psi;
    while (!cost.keepsOrder(flatter)) {
      double[][] half = Dense.plus(flatter.quadratic(), -0.5, flatter.quadratic());
      flatter = new Expansion(0, psi.linear(), half, List.of());
    }
    return flatter;
  }

  private LocalSolver.Result withGaussians(Play play, LocalSolver.Result quadratic, long seed) {
    Sample moved = play.source.push(play.solution(quadratic).layer());
    int count = settings.gaussians() + 1;
    LensScan scan =
        LensScan.over(moved, play.target, SCANNED_POINTS + count, settings.family(), radius, seed);
    double[] gaps = scan.gaps(moved, play.target);
    List<Gaussian> lenses = scan.best(gaps, count);
    LocalSolver.Result placed =
        play.from(
            psi(quadratic).withGaussians(lenses.subList(0, Math.min(count - 1, lenses.size()))),
            g(quadratic).withGaussians(lenses),
            Freedom.AMPLITUDES,
            TOLERANCE,
            NEWTON_RATE);
    LocalSolver.Result free = play.from(psi(placed), g(placed), Freedom.ALL, TOLERANCE, FREE_RATE);

    // A free mover can win by leading the lenses astray. The scan's lenses stay where they are.
    double[] left = scan.gaps(play.source.push(play.solution(free).layer()), play.target);
    return Dense.norm(left) <= Dense.norm(gaps) ? free : placed;
  }

  private static Expansion psi(LocalSolver.Result result) {
    return result.position().strategies().mover().expansion();
  }

  private static Expansion g(LocalSolver.Result result) {
    return result.position().strategies().adversary().expansion();
  }

  /** One Lagrangian, played in stages. */
  private record Play(
      Sample source,
      Sample target,
      PaperSettings settings,
      Penalty penalty,
      Conjugate cost,
      Consumer<Position> observer) {
    LocalSolver.Result from(
        Expansion psi, Expansion g, Freedom freedom, double tolerance, double largestRate) {
      return by(
          new LocalSolver(settings.update(), settings.steps(), tolerance, largestRate),
          Strategies.of(psi, g, freedom));
    }

    LocalSolver.Result by(LocalSolver solver, Strategies start) {
      Rules rules = new Rules(settings.objective(), settings.epsilon(), penalty, cost);
      return solver.solve(
          new Lagrangian(source, target, rules),
          start,
          next -> cost.keepsOrder(next.mover().expansion()),
          observer);
    }

    Play towards(Sample other) {
      return new Play(source, other, settings, penalty, cost, observer);
    }

    Solution solution(LocalSolver.Result result) {
      return new Solution(cost.layer(psi(result)), result.converged());
    }
  }
}
