package org.adaptiveot.solver.auto;

import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Jet;

/** The convex conjugate φ*(v) = max u·v − φ(u), by damped Newton steps. One serves one thread. */
final class LegendreTransform {
  /** The gain that a last Newton step may promise, as a share of the least slope. */
  private static final double TOLERANCE = 1e-8;

  /** A gain below this share of the largest slope is lost in rounding. */
  private static final double ROUNDING = 1e-12;

  private static final int MAX_EXPANSIONS = 200;

  private final ConvexPotential potential;
  private final double tolerance;
  private final Jet jet;
  private final double[] step;
  private final double[] trial;

  /** The slopes are the Gaussian map's, largest first. */
  LegendreTransform(ConvexPotential potential, double[] slopes) {
    this.potential = potential;
    tolerance = Math.max(TOLERANCE * slopes[slopes.length - 1], ROUNDING * slopes[0]);
    jet = new Jet(potential.dimension());
    step = new double[potential.dimension()];
    trial = new double[potential.dimension()];
  }

  /** Returns φ*(v), and moves u from a guess to the preimage of v under ∇φ. */
  double at(double[] v, double[] u) {
    potential.expand(u, jet);
    double value = Dense.dot(u, v) - jet.value();
    double slope = aim(v);
    double length = 1;
    for (int k = 0; k < MAX_EXPANSIONS && slope > tolerance; k++) {
      for (int i = 0; i < u.length; i++) {
        trial[i] = u[i] + length * step[i];
      }
      potential.expand(trial, jet);
      double gain = Dense.dot(trial, v) - jet.value() - value;
      if (gain >= 0.1 * length * slope) {
        System.arraycopy(trial, 0, u, 0, u.length);
        value += gain;
        slope = aim(v);
        length = 1;
      } else {
        // The top of the parabola through what is known of the line.
        length *= Math.max(0.1, 0.5 * length * slope / (length * slope - gain));
      }
    }
    if (slope > tolerance) {
      return value;
    }
    for (int i = 0; i < u.length; i++) {
      u[i] += step[i];
    }
    return value + slope / 2;
  }

  /** Sets the Newton step from the jet, and returns the objective's slope along it. */
  private double aim(double[] v) {
    for (int i = 0; i < v.length; i++) {
      step[i] = v[i] - jet.gradient()[i];
    }
    if (Cholesky.factor(jet.hessian())) {
      Cholesky.solve(jet.hessian(), step);
    }
    return Dense.dot(step, v) - Dense.dot(step, jet.gradient());
  }
}
