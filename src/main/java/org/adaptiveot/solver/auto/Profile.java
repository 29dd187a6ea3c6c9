package org.adaptiveot.solver.auto;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * Two whitened samples seen along one direction, as histograms.
 *
 * @param mass in each bin, the mean of the two samples' shares
 * @param excess in each bin, the second sample's share less the first's
 */
record Profile(double[] mass, double[] excess) {
  private static final int BINS = 129;
  private static final double EDGE = 8;
  private static final double BIN = 2 * EDGE / (BINS - 1);

  /** Keeps a bend that few points feel from seeming free to make. */
  private static final double LEAST_EFFORT = 1e-3;

  /** Bends of unit height, with their values and slopes at the bins. */
  private static final List<Shape> SHAPES =
      IntStream.rangeClosed(-6, 6)
          .boxed()
          .flatMap(k -> Stream.of(0.12, 0.3).map(width -> Shape.of(new Bend(1, 0.4 * k, width))))
          .toList();

  private record Shape(Bend bend, double[] values, double[] slopes) {
    static Shape of(Bend bend) {
      double[][] jets = new double[BINS][3];
      IntStream.range(0, BINS).forEach(b -> bend.addTo(jets[b], place(b)));
      return new Shape(bend, Dense.transposed(jets)[0], Dense.transposed(jets)[1]);
    }
  }

  /**
   * What a bend of unit height sees beyond the means and variances.
   *
   * @param gap its mean over the second sample less that over the first
   * @param effort the mean square of the part of its slope that is off the line
   * @param line the value at zero and the slope of the line that fits its slope best
   */
  record Finding(Bend bend, double gap, double effort, double[] line) {
    /** The fall of the semi-dual objective at the best height, under a unit stiffness. */
    double gain() {
      return gap > 0 ? gap * gap / (2 * effort) : 0;
    }
  }

  /** The histograms of one-column blocks whose weights add up to one. */
  static Profile of(Block first, Block second) {
    double[] a = histogram(first);
    double[] b = histogram(second);
    return new Profile(Dense.times(0.5, Dense.plus(a, 1, b)), Dense.plus(b, -1, a));
  }

  /** Two standard normal laws. */
  static Profile normal() {
    return new Profile(
        tabulated(z -> BIN * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI)), new double[BINS]);
  }

  /** The bend that gains most. */
  Finding best() {
    return SHAPES.stream()
        .map(this::seenBy)
        .max(Comparator.comparingDouble(Finding::gain))
        .orElseThrow();
  }

  /** The mean square of the part of a function that no line explains. */
  double effort(DoubleUnaryOperator function) {
    double[] values = tabulated(function);
    return squaresOff(values, line(values));
  }

  double variance(DoubleUnaryOperator function) {
    double[] values = tabulated(function);
    return squaresOff(values, new double[] {Dense.dot(mass, values), 0});
  }

  private Finding seenBy(Shape shape) {
    double[] line = line(shape.slopes);
    double gap = 0;
    for (int b = 0; b < BINS; b++) {
      gap += excess[b] * (shape.values[b] - place(b) * (line[0] + line[1] * place(b) / 2));
    }
    return new Finding(shape.bend, gap, squaresOff(shape.slopes, line) + LEAST_EFFORT, line);
  }

  private double[] line(double[] values) {
    double mean = 0;
    double square = BIN * BIN / 12;
    double product = 0;
    for (int b = 0; b < BINS; b++) {
      mean += mass[b] * place(b);
      square += mass[b] * place(b) * place(b);
      product += mass[b] * place(b) * values[b];
    }
    double level = Dense.dot(mass, values);
    double slope = (product - mean * level) / (square - mean * mean);
    return new double[] {level - slope * mean, slope};
  }

  private double squaresOff(double[] values, double[] line) {
    double sum = 0;
    for (int b = 0; b < BINS; b++) {
      double off = values[b] - line[0] - line[1] * place(b);
      sum += mass[b] * off * off;
    }
    return sum;
  }

  /** Each point is shared between the two nearest bins, so that the histogram moves smoothly. */
  private static double[] histogram(Block points) {
    double[] bins = new double[BINS];
    double[] z = points.columns()[0];
    for (int i = 0; i < z.length; i++) {
      double at = Math.max(0, Math.min(BINS - 1.001, (z[i] + EDGE) / BIN));
      int below = (int) at;
      bins[below] += (below + 1 - at) * points.weights()[i];
      bins[below + 1] += (at - below) * points.weights()[i];
    }
    return bins;
  }

  private static double[] tabulated(DoubleUnaryOperator function) {
    return IntStream.range(0, BINS).mapToDouble(b -> function.applyAsDouble(place(b))).toArray();
  }

  private static double place(int bin) {
    return bin * BIN - EDGE;
  }
}
