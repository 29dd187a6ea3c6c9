package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * The size, mean and covariance of a weighted sample. Blocks are centred before they are squared,
 * so data far from the origin lose no digits.
 *
 * @param count the rows of positive weight
 * @param weight the sum of the weights
 * @param squaredWeight the sum of their squares
 * @param covariance divided by the weight, with no correction for bias
 */
public record Moments(
    long count, double weight, double squaredWeight, double[] mean, double[][] covariance)
    implements Serializable {

  /** One pass. */
  public static Moments of(Sample sample) {
    return sample.sum(new Sum());
  }

  /** Of the difference between two functions that give so many columns, in one pass. */
  public static Moments ofGap(Sample sample, int width, BlockFunction first, BlockFunction second) {
    return of(sample.map(width, block -> first.apply(block).plus(-1, second.apply(block))));
  }

  /** The moments of one block; all zero if it weighs nothing. */
  public static Moments of(Block block) {
    int d = block.dimension();
    double[] weights = block.weights();
    long count = 0;
    double weight = 0;
    for (double w : weights) {
      count += w > 0 ? 1 : 0;
      weight += w;
    }
    double[] mean = new double[d];
    if (count == 0) {
      return new Moments(0, 0, 0, mean, new double[d][d]);
    }
    double[][] centred = new double[d][];
    double[] ones = Dense.filled(weights.length, 1);
    for (int j = 0; j < d; j++) {
      mean[j] = Dense.dot(weights, block.columns()[j]) / weight;
      centred[j] = Dense.plus(block.columns()[j], -mean[j], ones);
    }
    double[][] covariance = new Block(centred, Dense.times(1 / weight, weights), 0).gram();
    return new Moments(count, weight, Dense.dot(weights, weights), mean, covariance);
  }

  /** The moments of both samples together. */
  public Moments plus(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    int d = mean.length;
    double share = other.weight / (weight + other.weight);
    double[] gap = Dense.plus(other.mean, -1, mean);
    double[][] pooled = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < d; k++) {
        pooled[j][k] =
            (1 - share) * (covariance[j][k] + share * (gap[j] * gap[k]))
                + share * other.covariance[j][k];
      }
    }
    return new Moments(
        count + other.count,
        weight + other.weight,
        squaredWeight + other.squaredWeight,
        Dense.plus(mean, share, gap),
        pooled);
  }

  /** The number of equally weighted points whose mean would be as noisy. */
  public double effectiveSize() {
    return weight * weight / squaredWeight;
  }

  /** The root mean square distance from the mean. */
  public double radius() {
    double[] variances = new double[mean.length];
    Arrays.setAll(variances, j -> covariance[j][j]);
    return Math.sqrt(Dense.sum(variances));
  }

  /** The root mean square distance from the origin. */
  public double rootMeanSquare() {
    return Math.hypot(Dense.norm(mean), radius());
  }

  private record Sum() implements Aggregator<Moments> {
    @Override
    public Moments sum(Block block) {
      return of(block);
    }

    @Override
    public Moments merge(Moments first, Moments second) {
      return first.plus(second);
    }
  }
}
