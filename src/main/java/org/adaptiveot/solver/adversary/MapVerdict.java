package org.adaptiveot.solver.adversary;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.solver.sample.Pair;
import org.adaptiveot.solver.sample.Problem;

/**
 * Whether a map carries the source onto the target. The adversary learns to tell the mapped source
 * from the target, and is scored on points that neither it nor the map has seen.
 *
 * <p>No map from finite samples can place an edge or a repeated value exactly. So both sides are
 * first blurred, by about the error that their size allows.
 *
 * @param points held out of the smaller side; zero if there were too few to spare any
 */
public record MapVerdict(Discriminator adversary, Evidence evidence, int points) {
  /** A slight divergence, in nats, counts against a map if its p-value leaves no doubt. */
  private static final double SLIGHT = 0.02;

  private static final double BEYOND_DOUBT = 1e-3;

  /** A gross one counts on less evidence, since few points cannot give more. */
  private static final double GROSS = 0.1;

  private static final double LIKELY = 0.05;

  private static final int MOST_LENSES = 64;
  private static final int MOST_POINTS = 1 << 14;

  /** The blur in units of a column's scale: so many standard errors of a mean, and the least. */
  private static final double BLUR = 1.3;

  private static final double LEAST_BLUR = 0.02;

  /** A column's scale is read from the gaps between so many quantiles. */
  private static final int QUANTILES = 20;

  /** The map is from the source's frame to the target's. */
  public static MapVerdict on(Problem problem, BlockFunction map) {
    if (problem.spared() == 0) {
      return new MapVerdict(Discriminator.silent(problem.source().dimension()), Evidence.NONE, 0);
    }
    long seed = problem.seed();
    double share = Math.max(LEAST_BLUR, BLUR * Math.sqrt(problem.noise()));
    double[] blur =
        Arrays.stream(problem.all().target().columns())
            .mapToDouble(column -> blur(column, share))
            .toArray();
    Pair seen = blurred(problem.rest().thinned(MOST_POINTS, seed + 1).after(map), blur, 2 * seed);
    Pair unseen = blurred(problem.heldOut().after(map), blur, 2 * seed + 1);
    Discriminator adversary = Discriminator.between(seen, MOST_LENSES, seed);
    return new MapVerdict(
        adversary,
        Evidence.of(adversary, MemorySample.of(unseen.source()), MemorySample.of(unseen.target())),
        problem.spared());
  }

  /**
   * A share of the standard deviation, or of the width of a mode where that is less. A column that
   * hardly ever varies is blurred by more than it does, and a constant one by more than rounding.
   */
  private static double blur(double[] column, double share) {
    double[] sorted = Arrays.stream(column).sorted().toArray();
    double spread = Moments.of(Block.ofColumns(column)).radius();
    double[] gaps =
        IntStream.range(1, QUANTILES - 1)
            .mapToDouble(
                k ->
                    sorted[(k + 1) * sorted.length / QUANTILES]
                        - sorted[k * sorted.length / QUANTILES])
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    // A normal law's median gap is 0.16 of its standard deviation.
    return 1e-6
        + (gaps.length == 0 ? 2 * spread : share * Math.min(spread, gaps[gaps.length / 2] / 0.16));
  }

  private static Pair blurred(Pair pair, double[] blur, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    UnaryOperator<Block> jitter =
        block -> {
          double[][] columns = new double[blur.length][];
          Arrays.setAll(
              columns,
              j ->
                  Arrays.stream(block.columns()[j])
                      .map(x -> x + blur[j] * random.nextGaussian())
                      .toArray());
          return block.withColumns(columns);
        };
    return new Pair(jitter.apply(pair.source()), jitter.apply(pair.target()));
  }

  public double divergence() {
    return evidence.divergence();
  }

  /** Whether this divergence is the lower by more than its standard error. */
  public boolean isClearlyBelow(MapVerdict other) {
    return other.divergence() - divergence()
        > Math.hypot(evidence.standardError(), other.evidence.standardError());
  }

  /** Whether the held-out points prove that the map misses the target. */
  public boolean refutes() {
    return (divergence() > SLIGHT && evidence.pValue() < BEYOND_DOUBT)
        || (divergence() > GROSS && evidence.pValue() < LIKELY);
  }

  public String sentence() {
    if (points == 0) {
      return "There are too few points to hold any out as a check.";
    }
    return refutes()
        ? "Held-out points still tell the mapped source from the target, by %s nats."
            .formatted(Figures.rounded(divergence()))
        : "Held-out points prove no more than a slight gap.";
  }
}
