package org.adaptiveot.solver.potential;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.sample.FramedSample;
import org.adaptiveot.solver.sample.Pair;
import org.adaptiveot.solver.sample.Problem;

/**
 * Grows a potential in stages, on the points that are not held out. The first stage has a few
 * ridges. Each later one starts afresh with twice the maxima and twice the steps, and puts the
 * maxima where the adversary found fault with the last. The held-out points decide how far to go.
 */
public record Growth(Problem problem, Coordinates coordinates) {
  private static final int FIRST_MAXIMA = 16;
  private static final int FIRST_STEPS = 1000;

  /** The first stage's rate, and the share of it that each stage hands on. */
  private static final double FIRST_RATE = 0.12;

  private static final double SLOWER = 0.7;

  /**
   * The first stage's weight on {@link Roughness}, which each stage halves. After a refuted one it
   * is zero.
   */
  private static final double SMOOTHING = 3;

  /**
   * The strength of the {@link LensPull}. It fades as two batches come to hold the same points, and
   * a large sample has none: its error is that of too few steps, to which lenses add noise.
   */
  private static final double LENSES = 2;

  private static final double POINTS_PER_MAXIMUM = 30;

  /**
   * The maxima times steps of a stage, over √n. A small fit that is refuted may take one stage
   * more.
   */
  private static final double WORK = 3000;

  /**
   * Potentials from different starts err differently, so the final ones of a small fit are
   * averaged.
   */
  private static final int AVERAGED = 4;

  /**
   * Where less than this share of the points is held out, they judge far more coarsely than the
   * rest can fit. A stage is then kept unless it does harm, and the rehearsal is the final map.
   */
  private static final double SLIGHT_SHARE = 0.15;

  /** In standard errors: the loss that counts as harm, and the gain that counts as one. */
  private static final double HARM = 1.5;

  private static final double GAIN = 0.7;
  private static final int SITES = 256;

  /**
   * How one stage trains. Stage −1 is the Gaussian map.
   *
   * @param sites the points at which it puts its maxima
   */
  public record Plan(int stage, double[][] sites, double smoothing) {}

  /**
   * What the stages have reached.
   *
   * @param plan of the stage that gave the potential
   * @param divergences of the Gaussian map, and after each stage that was tried
   */
  public record State(
      ConvexPotential potential, Plan plan, MapVerdict verdict, List<Double> divergences) {
    int tried() {
      return divergences.size() - 1;
    }
  }

  /** The Gaussian map, before any stage. */
  public State start() {
    Pair rest = problem.spared() > 0 ? problem.rest() : problem.all();
    ConvexPotential gaussian =
        ConvexPotential.quadratic(
            coordinates, Moments.of(rest.source()), Moments.of(rest.target()));
    MapVerdict verdict = MapVerdict.on(problem, coordinates.layer(List.of(gaussian)));
    return new State(
        gaussian, new Plan(-1, new double[0][], 0), verdict, List.of(verdict.divergence()));
  }

  /** The state after one more stage, which is kept if it pays. */
  public State next(State state, Progress progress) {
    int stage = state.tried();
    MapVerdict last = state.verdict();
    progress.stage("Training %d soft maxima".formatted(maxima(stage)));
    // Smoothing blurs a jump, which lowers the squared error but may leave points in a void.
    double smoothing = stage > 0 && last.refutes() ? 0 : Math.scalb(SMOOTHING, -stage);
    Plan plan = new Plan(stage, sites(state, random(-1, stage)), smoothing);
    ConvexPotential larger = trained(plan, 0, progress::done);
    MapVerdict verdict = MapVerdict.on(problem, coordinates.layer(List.of(larger)));
    double gain = gain(state.potential, larger);

    progress.detail(
        Figures.text(
            "%d maxima gain %.1f standard errors and leave %.2g nats, with a p-value of %.1g",
            maxima(stage), gain, verdict.divergence(), verdict.evidence().pValue()));
    boolean pays = gain > (stage == 0 || isLarge() ? -HARM : GAIN);
    boolean closesGap = Double.isFinite(gain) && last.refutes() && verdict.isClearlyBelow(last);
    boolean opensGap = verdict.refutes() && last.isClearlyBelow(verdict);
    List<Double> divergences =
        Stream.concat(state.divergences.stream(), Stream.of(verdict.divergence())).toList();
    return closesGap || (pays && !opensGap)
        ? new State(larger, plan, verdict, divergences)
        : new State(state.potential, state.plan, last, divergences);
  }

  /** Growth goes on while its stages pay or the map is refuted, as far as the points are worth. */
  public boolean goesOn(State state) {
    int stage = state.tried();
    boolean refuted = state.verdict.refutes();
    // A large sample's early stages are noisy from too few steps, so one that fails says little.
    boolean promising = state.plan.stage == stage - 1 || (isLarge() && state.plan.stage >= 0);
    if (stage == 0 || !(refuted || promising)) {
      return stage == 0 && problem.spared() > 0;
    }
    double points = 2 / problem.noise();
    int priced = refuted && !isLarge() ? stage - 1 : stage;
    return maxima(priced) * POINTS_PER_MAXIMUM <= points
        && (double) maxima(priced) * (FIRST_STEPS << priced) <= WORK * Math.sqrt(points);
  }

  /** Whether so few points are held out that the rehearsal is the final map. */
  public boolean isLarge() {
    return Math.max(problem.from().split().share(), problem.to().split().share()) < SLIGHT_SHARE;
  }

  /** The last stage again, on all the points. With no stage, the map is the Gaussian one. */
  public Layer finish(State state) {
    int stage = state.plan.stage;
    if (stage < 0 || isLarge()) {
      return stage < 0 ? coordinates.start().layer() : rehearsal(state);
    }
    return coordinates.layer(
        IntStream.rangeClosed(1, Math.max(1, AVERAGED >> Math.max(0, stage - 1)))
            .parallel()
            .mapToObj(run -> trained(state.plan, run, share -> {}))
            .toList());
  }

  /** Run 0 is the rehearsal. The others see the held-out points too. */
  private ConvexPotential trained(Plan plan, int run, DoubleConsumer progress) {
    int stage = plan.stage;
    SplittableRandom random = random(run, stage);
    ConvexPotential.Kind kind =
        stage == 0
            ? ConvexPotential.Kind.RIDGES
            : stage == 1 ? ConvexPotential.Kind.FLAT : ConvexPotential.Kind.CURVED;
    ConvexPotential start =
        ConvexPotential.random(coordinates, maxima(stage), kind, plan.sites, random);
    Roughness roughness =
        new Roughness(problem.noise(), Math.pow(coordinates.radius(), 2), plan.smoothing);
    return new Trainer(start, coordinates, roughness, random)
        .train(
            side(problem.from(), run),
            side(problem.to(), run),
            FIRST_STEPS << stage,
            FIRST_RATE * Math.pow(SLOWER, stage),
            isLarge() ? 0 : LENSES * (1 - PointBatch.SIZE * problem.noise()),
            progress);
  }

  /** The map of the stages so far, which has seen no held-out point. */
  public Layer rehearsal(State state) {
    return coordinates.layer(List.of(state.potential));
  }

  private static Trainer.Side side(FramedSample sample, int run) {
    return new Trainer.Side(run == 0 ? sample.rest() : sample.sample(), sample.moments());
  }

  public static int maxima(int stage) {
    return FIRST_MAXIMA << stage;
  }

  /** Source points, drawn the likelier the more the adversary makes of their images. */
  private double[][] sites(State state, SplittableRandom random) {
    Block points = problem.rest().thinned(16 * SITES, random.nextLong()).source();
    double[] ratios = state.verdict().adversary().logRatios(rehearsal(state).apply(points));
    double[] keys = new double[points.size()];
    Arrays.setAll(
        keys,
        i -> random.nextExponential() / (0.1 + (state.plan.stage < 0 ? 0 : Math.abs(ratios[i]))));
    int[] chosen = Arrays.copyOf(Dense.order(keys), Math.min(SITES, keys.length));
    return points.select(chosen).times(coordinates.ofSource()).rows();
  }

  /**
   * The fall of the objective on the held-out points, in standard errors; NaN after an overflow.
   */
  private double gain(ConvexPotential before, ConvexPotential after) {
    Block u = problem.heldOut().source().times(coordinates.ofSource());
    Block v = problem.heldOut().target().times(coordinates.ofTarget());
    SemiDual old = new SemiDual(before);
    SemiDual next = new SemiDual(after);
    int d = u.dimension();
    Moments source = Moments.ofGap(MemorySample.of(u), 1, old::values, next::values);
    Moments target = Moments.ofGap(MemorySample.of(v), d + 1, old::conjugates, next::conjugates);
    double variance =
        source.covariance()[0][0] / source.effectiveSize()
            + target.covariance()[d][d] / target.effectiveSize();
    return (source.mean()[0] + target.mean()[d]) / Math.sqrt(variance);
  }

  /**
   * Each stage of each run has a stream of its own, so that a resumed fit draws the same numbers.
   */
  private SplittableRandom random(int run, int stage) {
    return new SplittableRandom((problem.seed() * 1_000_003 + run) * 1_009 + stage);
  }
}
