package org.adaptiveot.survey.series;

import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;

/**
 * Weighted least-squares fits of a level that starts to change at some time: the broken-stick
 * regression of Hudson (1966). Sums over each tail of the samples make any one fit cost a few
 * operations. Time runs from -1 at the first sample to 0 at the last.
 */
final class OnsetCurves {
  private static final int REFINEMENTS = 6;

  /** How the value leaves its level, and how many samples after the onset that takes to show. */
  enum Shape {
    STEP(1),
    LINE(2),
    FROM_REST(3),
    PARABOLA(4);

    private final int samples;

    Shape(int samples) {
      this.samples = samples;
    }
  }

  /**
   * The value {@code slope·s + bend·s²} at a time s after the onset. A step has its size as slope.
   *
   * @param first the first sample after the onset
   * @param gain by how much it lowers χ² from that of one level
   * @param variance of the slope at the last sample
   */
  record Curve(double onset, int first, double slope, double bend, double gain, double variance) {
    static final Curve NONE = new Curve(0, 0, 0, 0, 0, 0);

    double meanSlope() {
      return slope - bend * onset;
    }

    double lastSlope() {
      return slope - 2 * bend * onset;
    }
  }

  private final double[] time;

  /** By power of time and by sample: the sums of weights, and of weighted values, from it on. */
  private final double[][] weights;

  private final double[][] values;
  private final double[] squares;
  private int size;

  OnsetCurves(int most) {
    time = new double[most];
    weights = new double[5][most + 1];
    values = new double[3][most + 1];
    squares = new double[most + 1];
  }

  /** Takes two or more samples, and returns their χ² about one level. */
  double load(double[] times, double[] samples, double[] deviations, int from, int to) {
    size = to - from;
    double total = 0;
    double mean = 0;
    for (int i = from; i < to; i++) {
      double weight = 1 / (deviations[i] * deviations[i]);
      total += weight;
      mean += weight * samples[i];
    }
    mean /= total;
    squares[size] = 0;
    for (int power = 0; power < weights.length; power++) {
      weights[power][size] = 0;
      values[power % values.length][size] = 0;
    }
    for (int i = size - 1; i >= 0; i--) {
      time[i] = (times[from + i] - times[to - 1]) / (times[to - 1] - times[from]);
      double value = samples[from + i] - mean;
      double term = 1 / (deviations[from + i] * deviations[from + i]);
      squares[i] = squares[i + 1] + term * value * value;
      for (int power = 0; power < weights.length; power++, term *= time[i]) {
        weights[power][i] = weights[power][i + 1] + term;
        if (power < values.length) {
          values[power][i] = values[power][i + 1] + term * value;
        }
      }
    }
    return squares[0];
  }

  /** Whether noise explains a χ² with so many degrees of freedom. */
  static boolean isNoise(double misfit, int freedom) {
    return misfit <= freedom + SIGNIFICANT * Math.sqrt(2.0 * freedom);
  }

  /** A line through all samples, with the variance of its slope. */
  Curve line() {
    return at(Shape.LINE, -1, 1);
  }

  /** The curve of a shape that fits best. Its onset is not before the first sample. */
  Curve best(Shape shape) {
    Curve best = Curve.NONE;
    for (int first = 1; first + shape.samples <= size; first++) {
      best = better(best, at(shape, (time[first - 1] + time[first]) / 2, first));
      best = shape == Shape.STEP ? best : better(best, at(shape, time[first - 1], first));
    }
    if (shape == Shape.STEP || best.gain == 0) {
      return best;
    }
    double stride = (time[best.first] - time[best.first - 1]) / 2;
    for (int round = 0; round < REFINEMENTS; round++) {
      stride /= 2;
      best = better(better(best, moved(shape, best, -stride)), moved(shape, best, stride));
    }
    return best;
  }

  /**
   * The parabola through the longest tail that one fits, or else through the last three samples.
   * Its onset is the last sample, so that its slope is the latest.
   */
  Curve tail(int earliest) {
    for (int i = Math.min(earliest, size - 3); ; i++) {
      Curve curve = through(i);
      double misfit = squares[i] - values[0][i] * values[0][i] / weights[0][i] - curve.gain;
      if (i == size - 3 || isNoise(misfit, size - i - 3)) {
        return curve;
      }
    }
  }

  /** The parabola through three or more samples, from one on. */
  Curve through(int first) {
    double total = weights[0][first];
    double w1 = weights[1][first];
    double w2 = weights[2][first];
    return parabola(
        0,
        first,
        w2 - w1 * w1 / total,
        weights[3][first] - w1 * w2 / total,
        weights[4][first] - w2 * w2 / total,
        values[1][first] - w1 * values[0][first] / total,
        values[2][first] - w2 * values[0][first] / total);
  }

  /** The variance of the slope of a line through two or more samples, from one on. */
  double slopeVariance(int first) {
    return 1 / (weights[2][first] - weights[1][first] * weights[1][first] / weights[0][first]);
  }

  private Curve moved(Shape shape, Curve curve, double stride) {
    double onset = curve.onset + stride;
    int first = curve.first;
    while (first > 0 && time[first - 1] > onset) {
      first--;
    }
    while (first < size && time[first] <= onset) {
      first++;
    }
    return first == 0 || first + shape.samples > size ? Curve.NONE : at(shape, onset, first);
  }

  private Curve at(Shape shape, double onset, int first) {
    double total = weights[0][0];
    double w0 = weights[0][first];
    double y0 = values[0][first];
    if (shape == Shape.STEP) {
      double height = y0 / (w0 - w0 * w0 / total);
      return new Curve(onset, first, height, 0, height * y0, 0);
    }
    double s = -onset;
    double w1 = weights[1][first];
    double w2 = weights[2][first];
    double w3 = weights[3][first];
    double s1 = w1 + s * w0;
    double s2 = w2 + s * (2 * w1 + s * w0);
    double a11 = s2 - s1 * s1 / total;
    double b1 = values[1][first] + s * y0;
    if (shape == Shape.LINE) {
      return new Curve(onset, first, b1 / a11, 0, b1 * b1 / a11, 1 / a11);
    }
    double s4 = weights[4][first] + s * (4 * w3 + s * (6 * w2 + s * (4 * w1 + s * w0)));
    double a22 = s4 - s2 * s2 / total;
    double b2 = values[2][first] + s * (2 * values[1][first] + s * y0);
    if (shape == Shape.FROM_REST) {
      return new Curve(onset, first, 0, b2 / a22, b2 * b2 / a22, 4 * s * s / a22);
    }
    double a12 = w3 + s * (3 * w2 + s * (3 * w1 + s * w0)) - s1 * s2 / total;
    Curve curve = parabola(onset, first, a11, a12, a22, b1, b2);
    // One that first goes the wrong way has only found a means to start too early.
    return curve.slope * curve.meanSlope() > 0 ? curve : Curve.NONE;
  }

  private static Curve parabola(
      double onset, int first, double a11, double a12, double a22, double b1, double b2) {
    double determinant = a11 * a22 - a12 * a12;
    double slope = (a22 * b1 - a12 * b2) / determinant;
    double bend = (a11 * b2 - a12 * b1) / determinant;
    double variance = (a22 + 4 * onset * (a12 + onset * a11)) / determinant;
    return new Curve(onset, first, slope, bend, slope * b1 + bend * b2, variance);
  }

  private static Curve better(Curve one, Curve other) {
    return other.gain > one.gain ? other : one;
  }
}
