package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Counts of signed lengths, in bins under 1% wide and no finer than an eighth of a micrometre. The
 * bins are fixed, so histograms add up before anyone knows the range.
 */
public final class Histogram implements Serializable {

  /** A bin is the exponent and seven bits of the mantissa of the length plus this. */
  private static final float FLOOR = 0x1p-16f;

  private static final int DROPPED_BITS = 16;
  private static final int FIRST = Float.floatToIntBits(FLOOR) >> DROPPED_BITS;
  private static final int HALF = (Float.floatToIntBits(0x1p17f) >> DROPPED_BITS) - FIRST;

  private final long[] counts = new long[2 * HALF];
  private long total;

  /** Counts a length, unless it is NaN. */
  public void add(float length) {
    if (!Float.isNaN(length)) {
      int bin = (Float.floatToIntBits(Math.abs(length) + FLOOR) >> DROPPED_BITS) - FIRST;
      bin = Math.min(bin, HALF - 1);
      counts[length < 0 ? HALF - 1 - bin : HALF + bin]++;
      total++;
    }
  }

  public void add(Histogram other) {
    Arrays.setAll(counts, bin -> counts[bin] + other.counts[bin]);
    total += other.total;
  }

  /** The length that this share of all lies below; zero if there are none. */
  public double quantile(double share) {
    double left = share * total;
    for (int bin = 0; bin < counts.length; bin++) {
      if (counts[bin] > 0 && counts[bin] >= left) {
        return edge(bin) + (edge(bin + 1) - edge(bin)) * left / counts[bin];
      }
      left -= counts[bin];
    }
    return 0;
  }

  /** The counts in equal bins between two lengths. */
  public double[] rebinned(double low, double high, int bins) {
    double[] heights = new double[bins];
    double width = (high - low) / bins;
    for (int bin = 0; bin < counts.length; bin++) {
      double from = (edge(bin) - low) / width;
      double to = (edge(bin + 1) - low) / width;
      for (int k = (int) Math.max(0, from); k < Math.min(bins, to); k++) {
        heights[k] += counts[bin] * (Math.min(to, k + 1) - Math.max(from, k)) / (to - from);
      }
    }
    return heights;
  }

  /** The lower edge of a bin. */
  private static double edge(int bin) {
    double size = Float.intBitsToFloat((FIRST + Math.abs(bin - HALF)) << DROPPED_BITS) - FLOOR;
    return bin < HALF ? -size : size;
  }
}
