package org.adaptiveot.solver.map;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.math.Dense;

/** A smooth convex function whose gradient is bounded: a term of a {@link ConvexLayer}. */
public sealed interface ConvexTerm extends Serializable {
  int dimension();

  double[] gradient(double[] u);

  /** The soft maximum of some planes, softness·log Σ exp((slope·u + offset) / softness). */
  record SoftMaximum(double[][] slopes, double[] offsets, double softness) implements ConvexTerm {
    public SoftMaximum {
      if (slopes.length < 2
          || offsets.length != slopes.length
          || Arrays.stream(slopes).anyMatch(slope -> slope.length != slopes[0].length)
          || !(softness > 0)) {
        throw new IllegalArgumentException(
            "A soft maximum needs matching planes and a positive softness");
      }
    }

    @Override
    public int dimension() {
      return slopes[0].length;
    }

    @Override
    public double[] gradient(double[] u) {
      double[] heights = Dense.plus(offsets, 1, Dense.times(slopes, u));
      double highest = heights[Dense.largest(heights)];
      double[] sum = new double[u.length];
      double total = 0;
      for (int k = 0; k < heights.length; k++) {
        double share = Math.exp((heights[k] - highest) / softness);
        Dense.addTo(sum, 0, share, slopes[k]);
        total += share;
      }
      return Dense.times(1 / total, sum);
    }
  }

  /**
   * A cone with a rounded tip, √(softness² + ‖root·u − offset‖²).
   *
   * @param round whether the root is a multiple of the identity
   */
  record Cone(double[][] root, double[] offset, double softness, boolean round)
      implements ConvexTerm {
    public Cone {
      int d = offset.length;
      if (root.length != d
          || Arrays.stream(root).anyMatch(row -> row.length != d)
          || !(softness > 0)) {
        throw new IllegalArgumentException("A cone needs a square root and a positive softness");
      }
    }

    @Override
    public int dimension() {
      return offset.length;
    }

    @Override
    public double[] gradient(double[] u) {
      double[][] heading = {Dense.plus(Dense.times(root, u), -1, offset)};
      return Dense.times(1 / value(u), Dense.times(heading, root)[0]);
    }

    private double value(double[] u) {
      return Math.sqrt(softness * softness + Dense.squaredDistance(Dense.times(root, u), offset));
    }
  }

  /** The soft maximum of zero and a cone less a level, with the cone's softness. */
  record Rim(double level, Cone cone) implements ConvexTerm {
    @Override
    public int dimension() {
      return cone.dimension();
    }

    @Override
    public double[] gradient(double[] u) {
      return Dense.times(
          1 / (1 + Math.exp((level - cone.value(u)) / cone.softness)), cone.gradient(u));
    }
  }
}
