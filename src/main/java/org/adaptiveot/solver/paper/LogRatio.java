package org.adaptiveot.solver.paper;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;

/** The best adversary between two Gaussians, as a start for any other pair (section 4.1). */
final class LogRatio {
  /** The least variance along any axis, as a share of the total: a flat sample has no density. */
  private static final double LEAST_VARIANCE = 1e-3;

  private LogRatio() {}

  /** The logarithm of the first Gaussian's density over the second's. */
  static Expansion of(Moments source, Moments target) {
    double total = Math.pow(Math.hypot(source.radius(), target.radius()), 2);
    double floor = total > 0 ? LEAST_VARIANCE * total : 1;
    Expansion from = logDensity(source, floor);
    Expansion to = logDensity(target, floor);
    return new Expansion(
        from.constant() - to.constant(),
        Dense.plus(from.linear(), -1, to.linear()),
        Dense.plus(from.quadratic(), -1, to.quadratic()),
        List.of());
  }

  /** Up to a constant that depends only on the dimension. */
  private static Expansion logDensity(Moments moments, double floor) {
    Spectrum spectrum = Spectrum.of(moments.covariance()).atLeast(floor);
    double[][] precision = spectrum.power(-1);
    double[][] quadratic = Dense.plus(precision, -2, precision);
    double constant = -Arrays.stream(spectrum.values()).map(Math::log).sum() / 2;
    double[] linear = Dense.times(-1, Dense.times(quadratic, moments.mean()));
    return new Expansion(
        constant - Dense.dot(linear, moments.mean()) / 2, linear, quadratic, List.of());
  }
}
