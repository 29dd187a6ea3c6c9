package org.adaptiveot.game;

import org.adaptiveot.math.Dense;

/** An expansion at one point, by the plain formulas. */
final class PlainFormulas {
  private PlainFormulas() {}

  static double value(Expansion f, double[] x) {
    double value =
        f.constant() + Dense.dot(x, Dense.plus(f.linear(), 0.5, Dense.times(f.quadratic(), x)));
    return value + f.gaussians().stream().mapToDouble(bump -> bump.value(x)).sum();
  }

  static double[] gradient(Expansion f, double[] x) {
    double[] gradient = Dense.plus(f.linear(), 1, Dense.times(f.quadratic(), x));
    for (Gaussian bump : f.gaussians()) {
      Dense.addTo(
          gradient,
          0,
          -bump.value(x),
          Dense.times(bump.precision(), Dense.plus(x, -1, bump.centre())));
    }
    return gradient;
  }
}
