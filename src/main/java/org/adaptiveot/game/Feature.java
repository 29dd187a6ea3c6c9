package org.adaptiveot.game;

import java.io.Serializable;
import org.adaptiveot.math.Dense;

/**
 * A smooth function of a point that the caller chooses in advance (section 2.2 of the paper). It
 * may run on any thread or machine. Derivatives that it does not supply are central differences,
 * with steps that suit coordinates of about unit size.
 */
@FunctionalInterface
public interface Feature extends Serializable {
  double value(double[] x);

  default double[] gradient(double[] x) {
    double[] gradient = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double step = 1e-5 * (1 + Math.abs(x[j]));
      gradient[j] = (value(moved(x, j, step)) - value(moved(x, j, -step))) / (2 * step);
    }
    return gradient;
  }

  default double[][] hessian(double[] x) {
    double[][] hessian = new double[x.length][];
    for (int j = 0; j < x.length; j++) {
      double step = 1e-4 * (1 + Math.abs(x[j]));
      double[] rise = Dense.plus(gradient(moved(x, j, step)), -1, gradient(moved(x, j, -step)));
      hessian[j] = Dense.times(1 / (2 * step), rise);
    }
    return hessian;
  }

  private static double[] moved(double[] x, int j, double step) {
    double[] moved = x.clone();
    moved[j] += step;
    return moved;
  }
}
