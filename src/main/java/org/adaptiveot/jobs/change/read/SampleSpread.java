package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Where an epoch lies and how large it is, by measures that neither strays nor a turn about the
 * vertical change much.
 *
 * @param x with {@code y} and {@code z}, the medians
 * @param near with {@code far}, the distances in plan from there that hold 30% and 90% of it
 * @param relief the range of the middle 80% of its heights
 */
record SampleSpread(
    PointDraw draw, double x, double y, double z, double near, double far, double relief) {
  /** A thousand points tell these to a few percent. */
  private static final int ENOUGH = 2000;

  static SampleSpread of(PointDraw draw) {
    double x = quantile(sorted(draw.size(), draw::x), 0.5);
    double y = quantile(sorted(draw.size(), draw::y), 0.5);
    double[] heights = sorted(draw.size(), draw::z);
    double[] radii = sorted(draw.size(), i -> Math.hypot(draw.x(i) - x, draw.y(i) - y));
    return new SampleSpread(
        draw,
        x,
        y,
        quantile(heights, 0.5),
        quantile(radii, 0.3),
        quantile(radii, 0.9),
        quantile(heights, 0.9) - quantile(heights, 0.1));
  }

  static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }

  /** Enough of so many values, evenly chosen. */
  static double[] sorted(int count, IntToDoubleFunction value) {
    int stride = 1 + count / ENOUGH;
    double[] values = new double[(count + stride - 1) / stride];
    Arrays.setAll(values, k -> value.applyAsDouble(k * stride));
    Arrays.sort(values);
    return values;
  }
}
