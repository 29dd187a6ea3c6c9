package org.adaptiveot.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.apache.commons.math3.special.Erf;

/**
 * A Gaussian's quantiles at some levels. Where a sample could be Gaussian, its mean and spread give
 * its quantiles more surely than its ranks do.
 */
final class NormalScores {
  /** Chance bends a Gaussian sample's quantiles by a mean square of about this times the noise. */
  private static final double CHANCE_BEND = 2;

  /** Keeps the score of a nearly weightless end point finite. */
  private static final double OUTERMOST = 1 - 1e-15;

  private final double[] weights;
  private final double[] scores;

  /** The scores of two or more rising levels, each of which stands for a mass. */
  NormalScores(double[] levels, double[] masses) {
    weights = Dense.times(1 / Dense.sum(masses), masses);
    double[] raw =
        centred(Arrays.stream(levels).map(p -> Erf.erfInv(OUTERMOST * (2 * p - 1))).toArray());
    scores = Dense.times(1 / Math.sqrt(Double.MIN_NORMAL + mean(raw, raw)), raw);
  }

  /**
   * A sample's quantiles at the same levels, moved towards the nearest Gaussian's by James and
   * Stein's share. They keep their order, and move by no more than their sampling error.
   *
   * @param noise 1/n for n independent points
   */
  double[] shrunk(double[] quantiles, double noise) {
    double[] centred = centred(quantiles);
    double[] bend = Dense.plus(centred, -mean(centred, scores), scores);
    double chance = CHANCE_BEND * noise * mean(centred, centred);
    double distance = mean(bend, bend);
    return Dense.plus(quantiles, distance > chance ? -chance / distance : -1, bend);
  }

  private double[] centred(double[] values) {
    double mean = Dense.dot(weights, values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private double mean(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> weights[k] * a[k] * b[k]).sum();
  }
}
