package org.adaptiveot.solver.map;

import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/** Solves layer(x) = y by Newton's method. */
final class Inversion {
  /** A Newton step this short, relative to the point, leaves an error near rounding. */
  private static final double STEP_TOLERANCE = 1e-11;

  /** A miss this small, relative to the image, is rounding. */
  private static final double ROUNDING = 1e-15;

  /** The largest miss that is returned when the steps run out. */
  private static final double MISS_TOLERANCE = 1e-8;

  private static final int MAX_STEPS = 200;
  private static final int MAX_HALVINGS = 60;

  private Inversion() {}

  static double[] preimage(Layer layer, double[] y) {
    double[] x = y;
    double[] miss = miss(layer, x, y);
    double size = 1 + Dense.norm(y);
    for (int k = 0; k < MAX_STEPS && Dense.norm(miss) > ROUNDING * size; k++) {
      double[] step = Dense.solve(layer.jacobian(x), Dense.times(-1, miss));
      if (!Double.isFinite(Dense.norm(step))) {
        step = Dense.times(-1, miss);
      } else if (Dense.norm(step) < STEP_TOLERANCE * (1 + Dense.norm(x))) {
        return Dense.plus(x, 1, step);
      }
      double[] full = Dense.plus(x, 1, step);
      double[] fullMiss = miss(layer, full, y);
      if (Dense.norm(fullMiss) < Dense.norm(miss) / 2) {
        x = full;
        miss = fullMiss;
      } else {
        boolean downhill = Dense.dot(step, miss) < 0 && k < MAX_STEPS / 2;
        x = downhill ? valley(layer, x, step, y) : closer(layer, x, step, y);
        miss = miss(layer, x, y);
      }
    }
    if (!(Dense.norm(miss) <= MISS_TOLERANCE * size)) {
      throw new InputException(
          "The map folds over itself near one of the points, so it has no inverse there."
              + " Fit it again with the default preset, whose layers never fold.");
    }
    return x;
  }

  /**
   * Near the lowest point, along the step, of the convex function whose gradient is the miss.
   * Unlike the size of the miss, that function leads straight across a steep ramp.
   */
  private static double[] valley(Layer layer, double[] x, double[] step, double[] y) {
    double start = Dense.dot(step, miss(layer, x, y));
    double low = 0;
    double high = 1;
    double length = 1;
    for (int k = 0; k < MAX_HALVINGS; k++) {
      double slope = Dense.dot(step, miss(layer, Dense.plus(x, length, step), y));
      if (slope <= 0 && (length == 1 || slope > start / 4)) {
        break;
      }
      low = slope <= 0 ? length : low;
      high = slope <= 0 ? high : length;
      length = (low + high) / 2;
    }
    return Dense.plus(x, length, step);
  }

  /** The longest halving of the step that misses by less: the way for a map that is no gradient. */
  private static double[] closer(Layer layer, double[] x, double[] step, double[] y) {
    double before = Dense.norm(miss(layer, x, y));
    for (int k = 0; k < MAX_HALVINGS; k++) {
      double[] trial = Dense.plus(x, Math.scalb(1.0, -k), step);
      if (Dense.norm(miss(layer, trial, y)) < before) {
        return trial;
      }
    }
    return x;
  }

  private static double[] miss(Layer layer, double[] x, double[] y) {
    return Dense.plus(layer.apply(x), -1, y);
  }
}
