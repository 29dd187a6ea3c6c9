package org.adaptiveot.solver.adversary;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;

/** One of the adversary's Gaussians: an amplitude times a bell along each of a few views. */
public record BinnedLens(double amplitude, List<Bell> bells) implements Serializable {
  /** exp(−((bin − centre) / width)²/2) on one view, cut off three widths from its centre. */
  public record Bell(int view, int centre, double width) implements Serializable {
    static final int REACH = 3;

    /** The value at each distance from the centre, as far as it reaches, and last a zero. */
    static double[] profile(double width) {
      double[] values = new double[(int) (REACH * width) + 2];
      for (int k = 0; k < values.length - 1; k++) {
        values[k] = StrictMath.exp(-k * k / (2 * width * width));
      }

      return values;
    }

    /** Multiplies each point's value by the bell. */
    void scale(short[][] bins, double[] values) {
      double[] profile = profile(width);
      short[] own = bins[view];
      for (int i = 0; i < values.length; i++) {
        int distance = Math.abs(own[i] - centre);
        values[i] *= profile[Math.min(distance, profile.length - 1)];
      }
    }
  }

  public BinnedLens {
    bells = List.copyOf(bells);
  }

  /** The product of the bells at each point. The bins are given for each view. */
  double[] shape(short[][] bins, int points) {
    double[] values = Dense.filled(points, 1);
    bells.forEach(bell -> bell.scale(bins, values));
    return values;
  }

  BinnedLens with(Bell bell) {
    return new BinnedLens(amplitude, Stream.concat(bells.stream(), Stream.of(bell)).toList());
  }

  BinnedLens without(Bell bell) {
    return new BinnedLens(amplitude, bells.stream().filter(other -> !other.equals(bell)).toList());
  }
}
