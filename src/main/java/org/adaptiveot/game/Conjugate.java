package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How the slope v = ∇ψ of a potential becomes a move under the cost ℓ = ‖·‖ᵖ: by the gradient of
 * the cost's Legendre transform, ∇ℓ*(v) = ρ·v, with the gain ρ = (‖v‖/length)^(q − 2) and 1/p + 1/q
 * = 1.
 *
 * <p>That gain is zero or infinite at v = 0, where every game starts, and for p below 2 it throws
 * the tails far out. So it is eased into bounds, which makes the cost quadratic for moves that are
 * much shorter or longer than usual.
 *
 * @param length the usual move, which equals its slope
 */
public record Conjugate(double power, double length) implements Serializable {
  /** The quadratic cost, whose move is the slope itself. */
  public static final Conjugate QUADRATIC = new Conjugate(2, 1);

  private static final double LEAST_GAIN = 0.05;
  private static final double MOST_GAIN = 5;

  /** Added to (‖v‖/length)², so that the gain is smooth at zero. */
  private static final double SMOOTHING = 0.01;

  public Conjugate {
    if (!(power > 1 && length > 0)) {
      throw new IllegalArgumentException("The power must exceed 1, and the length 0");
    }
  }

  /** The layer that a potential gives under this cost. */
  public Layer layer(Expansion psi) {
    return power == 2 ? new Potential(psi) : new PowerLayer(psi, this);
  }

  /** ρ, 2ρ′ and 4ρ″, the derivatives being in ‖v‖². */
  private double[] gains(double square) {
    double exponent = (2 - power) / (2 * (power - 1));
    double smooth = square + SMOOTHING * length * length;
    double share = 1 / (1 + MOST_GAIN * Math.pow(smooth / (length * length), -exponent));
    double first = 2 * exponent * MOST_GAIN * share * (1 - share) / smooth;
    double second = 2 * first * (exponent * (1 - 2 * share) - 1) / smooth;
    return new double[] {LEAST_GAIN + MOST_GAIN * share, first, second};
  }

  /**
   * Whether the layer of a potential is sure not to fold, even where all its Gaussians bend it the
   * same way and the move is at its most sensitive. Under the quadratic cost, φ is then convex.
   */
  public boolean keepsOrder(Expansion psi) {
    return psi.bendsLessThan(1 / steepest());
  }

  /**
   * A bound on the derivative of the move. Above p = 2 that is the gain at zero. Below, it is the
   * top of the parabola that bounds ρ + 2ρ′‖v‖² as a function of ρ.
   */
  private double steepest() {
    if (power >= 2) {
      return power == 2 ? 1 : gains(0)[0];
    }
    double bend = (2 - power) / (power - 1);
    return LEAST_GAIN + MOST_GAIN * (bend > 1 ? (1 + bend) * (1 + bend) / (4 * bend) : 1);
  }

  /** x + ∇ℓ*(v). */
  double[][] moved(RowAlgebra rows, double[][] x, double[][] v) {
    double[] gain = power == 2 ? rows.one : gains(rows, v)[0];
    double[][] z = new double[x.length][];
    for (int i = 0; i < x.length; i++) {
      z[i] = rows.timesPlus(gain, v[i], 1, x[i]);
    }
    return z;
  }

  private double[][] gains(RowAlgebra rows, double[][] v) {
    double[] square = rows.dot(v, v);
    double[][] gains = new double[rows.length][];
    Arrays.setAll(gains, n -> gains(square[n]));
    return new double[][] {
      rows.of(n -> gains[n][0]), rows.of(n -> gains[n][1]), rows.of(n -> gains[n][2])
    };
  }

  /** Turns derivatives in the moved point into derivatives in the slope, by the chain rule. */
  Payoff pulledBack(RowAlgebra rows, double[][] v, Payoff payoff) {
    if (power == 2) {
      return payoff;
    }
    int d = v.length;
    double[][] gains = gains(rows, v);
    double[][] bent = rows.times(gains[1], v);
    double[][][] derivative = new double[d][d][];
    double[][] gradient = new double[d][];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        derivative[i][j] = rows.timesPlus(bent[i], v[j], i == j ? 1 : 0, gains[0]);
      }
      gradient[i] = rows.dot(derivative[i], payoff.gradient());
    }
    double[][] u = payoff.gradient();
    double[] along = rows.dot(u, v);
    double[][][] hessian = new double[payoff.hessian().length][d][];
    for (int i = 0; i < hessian.length; i++) {
      double[][] half = new double[d][];
      for (int k = 0; k < d; k++) {
        half[k] = rows.dot(derivative[i], payoff.hessian()[k]);
      }
      double[] side = rows.twoProducts(gains[1], u[i], rows.times(gains[2], along), v[i]);
      for (int j = 0; j < d; j++) {
        double[] sum = rows.timesPlus(side, v[j], 1, rows.dot(half, derivative[j]));
        sum = rows.timesPlus(bent[i], u[j], 1, sum);
        hessian[i][j] = i == j ? rows.timesPlus(gains[1], along, 1, sum) : sum;
      }
    }
    return new Payoff(gradient, hessian, i -> mixed(rows, derivative[i], payoff));
  }

  private static double[][] mixed(RowAlgebra rows, double[][] derivative, Payoff payoff) {
    double[][] sums = rows.times(derivative[0], payoff.mixed().apply(0));
    for (int k = 1; k < derivative.length; k++) {
      double[][] part = payoff.mixed().apply(k);
      for (int m = 0; m < sums.length; m++) {
        sums[m] = rows.timesPlus(derivative[k], part[m], 1, sums[m]);
      }
    }
    return sums;
  }
}
