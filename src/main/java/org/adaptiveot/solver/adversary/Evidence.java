package org.adaptiveot.solver.adversary;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * What an adversary proves on points that it has not seen.
 *
 * @param divergence the Donsker-Varadhan bound on KL(source ‖ target), in nats, and at least zero
 * @param pValue the chance that g would rank the source so high if both samples had one law
 */
public record Evidence(double divergence, double standardError, double pValue) {
  static final Evidence NONE = new Evidence(0, 0, 1);

  /** g is cut off here, so that no single point decides the bound. */
  private static final double LARGEST_LOG_RATIO = 4;

  /**
   * Every multiple of g gives a bound. One below 1 gives the best where g has learned some noise.
   */
  private static final double[] MULTIPLES = {1, 0.6, 0.3, 0.1};

  /** One pass over each sample. */
  static Evidence of(Discriminator adversary, Sample source, Sample target) {
    BlockFunction scores = block -> scores(adversary, block.withoutWeightlessRows());
    Moments a = Moments.of(source.map(2 + MULTIPLES.length, scores));
    Moments b = Moments.of(target.map(2 + MULTIPLES.length, scores));
    if (a.count() == 0 || b.count() == 0) {
      return NONE;
    }
    // The pooled variance is that of a permutation test.
    double chance = a.plus(b).covariance()[1][1] * (1 / a.effectiveSize() + 1 / b.effectiveSize());
    double score =
        chance > 1e-24 ? (a.mean()[1] - b.mean()[1]) / Math.sqrt(chance) : Double.NEGATIVE_INFINITY;
    double[] bounds = new double[MULTIPLES.length];
    Arrays.setAll(bounds, k -> MULTIPLES[k] * a.mean()[0] - Math.log(b.mean()[2 + k]));
    int best = Dense.largest(bounds);
    double variance =
        MULTIPLES[best] * MULTIPLES[best] * a.covariance()[0][0] / a.effectiveSize()
            + b.covariance()[2 + best][2 + best]
                / Math.pow(b.mean()[2 + best], 2)
                / b.effectiveSize();
    return new Evidence(
        Math.max(0, bounds[best]), Math.sqrt(variance), Erf.erfc(score / Math.sqrt(2)) / 2);
  }

  /**
   * The p-value of Hotelling's test for equal means, which learns nothing and so may see all the
   * points. Each axis has the larger of the pooled variance and Welch's, so a rare value in one
   * sample raises no alarm. A single point has no variance, and proves nothing.
   */
  static double ofMeans(Moments a, Moments b, double[][] pooled) {
    double noise = 1 / a.effectiveSize() + 1 / b.effectiveSize();
    double[] gap = Dense.plus(a.mean(), -1, b.mean());
    double[][] axes = BinnedViews.whitening(pooled);
    double square = 0;
    for (double[] axis : axes) {
      double welch =
          Dense.form(a.covariance(), axis) / (a.effectiveSize() - 1)
              + Dense.form(b.covariance(), axis) / (b.effectiveSize() - 1);
      square += Math.pow(Dense.dot(axis, gap), 2) / Math.max(noise, welch);
    }
    return square > 0 ? Gamma.regularizedGammaQ(axes.length / 2.0, square / 2) : 1;
  }

  /** g, the chance that the point is the source's, and exp of each multiple of g. */
  private static Block scores(Discriminator adversary, Block points) {
    double[] g = adversary.logRatios(points);
    Arrays.setAll(g, i -> Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, g[i])));
    double[][] ratios = new double[MULTIPLES.length][g.length];
    for (int k = 0; k < ratios.length; k++) {
      Kernel.chosen().exp(MULTIPLES[k], g, ratios[k]);
    }
    double[] chances = Arrays.stream(ratios[0]).map(ratio -> ratio / (1 + ratio)).toArray();
    return points.withColumns(g, chances).beside(ratios);
  }
}
