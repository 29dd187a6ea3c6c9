package org.adaptiveot.solver.adversary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.FramedSample;
import org.adaptiveot.solver.sample.HoldOut;
import org.adaptiveot.solver.sample.Pair;
import org.adaptiveot.solver.sample.Pilot;

/**
 * How two samples differ, as the adversary sees it. Its lenses are placed on a random part of the
 * points that are not held out, and their amplitudes are then fitted to all of those. Their figures
 * are sums over all the held-out points.
 *
 * @param shares each column's share of the difference; they add up to one, or are all zero
 * @param regions the most telling first; none unless the lenses prove a difference
 */
public record Difference(
    Discriminator adversary, Evidence evidence, double[] shares, List<DifferingRegion> regions) {
  /** The p-value below which the samples are said to differ. */
  public static final double SIGNIFICANCE = 0.05;

  /**
   * A faint shift of many means is the one common difference that lenses learn badly. So a test of
   * the means gets this share of the level, by Bonferroni's rule.
   */
  private static final double MEANS_SHARE = 0.2;

  private static final double HELD_OUT_SHARE = 0.4;
  private static final int MOST_LENSES = 400;

  /** The most points of a side on which lenses are placed, and the most numbers. */
  private static final int MOST_POINTS = 1 << 17;

  private static final int MOST_NUMBERS = 1 << 21;

  /** Some six passes over each sample, which should be cached. */
  public static Difference between(Sample source, Sample target, long seed, Progress progress) {
    Moments a = FramedSample.checked(Moments.of(source), "The source");
    Moments b = FramedSample.checked(Moments.of(target), "The target");
    HoldOut split = new HoldOut(HELD_OUT_SHARE, ~seed);
    Sample from = source.push(split::rest);
    Sample to = target.push(split::rest);
    int size = Math.min(MOST_POINTS, MOST_NUMBERS / source.dimension());
    progress.stage("Placing the lenses");
    Pair drawn = new Pair(Pilot.of(a, size, seed).draw(from), Pilot.of(b, size, seed).draw(to));
    if (drawn.source().size() == 0 || drawn.target().size() == 0) {
      return new Difference(
          Discriminator.silent(source.dimension()),
          Evidence.NONE,
          new double[source.dimension()],
          List.of());
    }
    Discriminator adversary = Discriminator.between(drawn, MOST_LENSES, seed);
    if (Math.max(a.count(), b.count()) > size) {
      progress.stage("Fitting them to all the points");
      double noise = (1 / a.effectiveSize() + 1 / b.effectiveSize()) / (1 - HELD_OUT_SHARE);
      adversary = refitted(adversary, drawn, from, to, noise);
    }
    progress.stage("Testing on the held-out points");
    Sample unseenSource = source.push(block -> split.heldOut(block).withoutWeightlessRows());
    Sample unseenTarget = target.push(block -> split.heldOut(block).withoutWeightlessRows());
    Evidence lenses = Evidence.of(adversary, unseenSource, unseenTarget);
    double[][] pooled =
        FramedSample.centred(a.plus(b), Dense.filled(source.dimension(), 1)).covariance();
    double[] spreads =
        IntStream.range(0, source.dimension()).mapToDouble(j -> Math.sqrt(pooled[j][j])).toArray();
    double byLenses = Math.min(1, lenses.pValue() / (1 - MEANS_SHARE));
    double pValue = Math.min(byLenses, Evidence.ofMeans(a, b, pooled) / MEANS_SHARE);
    Evidence evidence = new Evidence(lenses.divergence(), lenses.standardError(), pValue);
    if (!(byLenses < SIGNIFICANCE)) {
      double[] gaps = new double[spreads.length];
      for (int j = 0; j < gaps.length && pValue < SIGNIFICANCE; j++) {
        gaps[j] = spreads[j] > 0 ? Math.pow((a.mean()[j] - b.mean()[j]) / spreads[j], 2) : 0;
      }
      return new Difference(adversary, evidence, Dense.shares(gaps), List.of());
    }
    return new Difference(
        adversary,
        evidence,
        shares(adversary, unseenSource, unseenTarget, spreads),
        DifferingRegion.of(adversary, drawn, spreads, unseenSource, unseenTarget));
  }

  /**
   * One Newton step of the logistic regression: its gradient from all points, its Hessian from
   * some.
   */
  private static Discriminator refitted(
      Discriminator adversary, Pair drawn, Sample source, Sample target, double noise) {
    int count = adversary.lenses().size();
    double[] pull =
        Dense.plus(
            Means.of(source, block -> scores(adversary, block, 1)),
            1,
            Means.of(target, block -> scores(adversary, block, 0)));
    Block both = Block.joined(List.of(drawn.source().weighing(1), drawn.target().weighing(1)));
    double[][] hessian = Dense.plus(new double[count][count], noise, Dense.identity(count));
    for (int from = 0; from < both.size(); from += Block.ROWS) {
      Block block = both.slice(from, Math.min(both.size(), from + Block.ROWS));
      double[] weights = adversary.logRatios(block);
      // The floor shortens the step where the two sides are told apart for sure.
      Arrays.setAll(
          weights,
          i -> block.weights()[i] * Math.max(0.05, chance(weights[i]) * chance(-weights[i])));
      Dense.addTo(hessian, 0, 0, 1, adversary.shapes(block).withWeights(weights).gram());
    }
    Cholesky.solve(Cholesky.ofRaised(hessian, 1e-3), pull);
    List<BinnedLens> lenses = adversary.lenses();
    return new Discriminator(
        adversary.centre(),
        adversary.views(),
        IntStream.range(0, count)
            .mapToObj(
                k -> new BinnedLens(lenses.get(k).amplitude() + pull[k], lenses.get(k).bells()))
            .toList());
  }

  /** Each lens's shape times the point's residual. */
  private static Block scores(Discriminator adversary, Block block, int label) {
    Block shapes = adversary.shapes(block.withoutWeightlessRows());
    double[][] amplitudes = {
      adversary.lenses().stream().mapToDouble(BinnedLens::amplitude).toArray()
    };
    double[] residuals = shapes.times(amplitudes).columns()[0];
    Arrays.setAll(residuals, i -> label - chance(residuals[i]));
    Arrays.setAll(shapes.columns(), k -> Dense.product(shapes.columns()[k], residuals));
    return shapes;
  }

  private static double chance(double logOdds) {
    return 1 / (1 + StrictMath.exp(-logOdds));
  }

  /**
   * A lens earns its amplitude times its gap. Mass that moved along a column no longer shows once
   * the lens's bell on that column is dropped, while the gap outlasts a bell that only says where
   * it happened. So each bell answers for the part of the gap that goes with it.
   */
  private static double[] shares(
      Discriminator adversary, Sample source, Sample target, double[] spreads) {
    List<BinnedLens> variants = new ArrayList<>();
    for (BinnedLens lens : adversary.lenses()) {
      variants.add(lens);
      lens.bells().forEach(bell -> variants.add(lens.without(bell)));
    }
    Discriminator all = new Discriminator(adversary.centre(), adversary.views(), variants);
    double[] gaps = Dense.plus(Means.of(source, all::shapes), -1, Means.of(target, all::shapes));
    double[] shares = new double[spreads.length];
    int at = 0;
    for (BinnedLens lens : adversary.lenses()) {
      double gap = gaps[at++];
      double[] parts = new double[lens.bells().size()];
      for (int k = 0; k < parts.length; k++) {
        parts[k] = Math.max(0, Math.min(1, 1 - gaps[at++] / gap));
      }
      double total = Dense.sum(parts);
      for (int k = 0; k < parts.length && total > 0; k++) {
        Dense.addTo(
            shares,
            0,
            lens.amplitude() * gap * parts[k] / total,
            adversary.views().get(lens.bells().get(k).view()).loadings(spreads));
      }
    }
    return Dense.shares(Arrays.stream(shares).map(share -> Math.max(0, share)).toArray());
  }
}
