package org.adaptiveot.solver.map;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * The soft maximum of some planes, softness·log Σ exp((slope·u + offset) / softness). Its gradient
 * cuts space into cells and moves each by its plane's slope. Two planes make a ridge.
 */
public record SoftMaximum(double[][] slopes, double[] offsets, double softness)
    implements ConvexTerm {
  public static final int MAX_PLANES = 64;

  /** A plane this many softnesses below the highest is lost in rounding. */
  static final double NEGLIGIBLE = 37;

  public SoftMaximum {
    if (slopes.length < 2
        || slopes.length > MAX_PLANES
        || offsets.length != slopes.length
        || Arrays.stream(slopes).anyMatch(slope -> slope.length != slopes[0].length)
        || !(softness > 0)) {
      throw new IllegalArgumentException(
          "A soft maximum needs 2 to " + MAX_PLANES + " matching planes and a positive softness");
    }
  }

  @Override
  public int dimension() {
    return slopes[0].length;
  }

  @Override
  public void addTo(Jet jet, double[] u) {
    share(u, jet.shares);
    addSlope(jet);
    for (int k = 0; k < slopes.length; k++) {
      if (jet.shares[k] > 0) {
        for (int i = 0; i < u.length; i++) {
          jet.vector[i] = slopes[k][i] - jet.slope[i];
        }
        jet.bend(jet.shares[k] / softness, jet.vector);
      }
    }
  }

  @Override
  public void addGradientTo(Jet jet, double[] u) {
    share(u, jet.shares);
    addSlope(jet);
  }

  private double height(int plane, double[] u) {
    return Dense.dot(slopes[plane], u) + offsets[plane];
  }

  /** Writes each plane's share of the point. */
  private void share(double[] u, double[] shares) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < slopes.length; k++) {
      shares[k] = height(k, u);
      highest = shares[k] > highest ? shares[k] : highest;
    }
    double sharpness = 1 / softness;
    double total = 0;
    for (int k = 0; k < slopes.length; k++) {
      double depth = (highest - shares[k]) * sharpness;
      shares[k] = depth == 0 ? 1 : depth > NEGLIGIBLE ? 0 : Math.exp(-depth);
      total += shares[k];
    }
    double scale = 1 / total;
    for (int k = 0; k < slopes.length; k++) {
      shares[k] *= scale;
    }
  }

  /** Writes the slopes' average under the shares, which is the gradient. */
  private void average(Jet jet) {
    for (int i = 0; i < jet.slope.length; i++) {
      double sum = 0;
      for (int k = 0; k < slopes.length; k++) {
        sum += jet.shares[k] * slopes[k][i];
      }
      jet.slope[i] = sum;
    }
  }

  private void addSlope(Jet jet) {
    average(jet);
    for (int i = 0; i < jet.slope.length; i++) {
      jet.gradient[i] += jet.slope[i];
    }
  }
}
