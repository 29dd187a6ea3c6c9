package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;

/**
 * The form of both players' functions: constant + linear·x + xᵀ·quadratic·x/2 + Gaussians.
 *
 * @param quadratic a symmetric matrix
 */
public record Expansion(
    double constant, double[] linear, double[][] quadratic, List<Gaussian> gaussians)
    implements Serializable {

  /** The largest second derivative of exp(−t²/2). The least is −1. */
  private static final double FLANK = 2 * Math.exp(-1.5);

  public Expansion {
    gaussians = List.copyOf(gaussians);
    int d = linear.length;
    if (quadratic.length != d
        || !Arrays.stream(quadratic).allMatch(row -> row.length == d)
        || !gaussians.stream().allMatch(gaussian -> gaussian.centre().length == d)) {
      throw new IllegalArgumentException("The terms of an expansion differ in dimension");
    }
  }

  /** A sum of Gaussians, or zero if there are none. */
  public static Expansion of(int dimension, List<Gaussian> gaussians) {
    return new Expansion(0, new double[dimension], new double[dimension][dimension], gaussians);
  }

  public int dimension() {
    return linear.length;
  }

  public Expansion withGaussians(List<Gaussian> others) {
    return new Expansion(constant, linear, quadratic, others);
  }

  /**
   * Whether the Hessian is sure to stay above −limit, even where all the Gaussians bend the same
   * way.
   */
  public boolean bendsLessThan(double limit) {
    double[][] least = Dense.plus(quadratic, limit, Dense.identity(dimension()));
    for (Gaussian bump : gaussians) {
      least =
          Dense.plus(
              least, Math.min(-bump.amplitude(), FLANK * bump.amplitude()), bump.precision());
    }
    return Cholesky.isPositive(least);
  }

  /**
   * This potential, scaled down as far as it takes for ‖x‖²/2 plus it to be strictly convex.
   *
   * @param share of the curvature that it may take away, even where all Gaussians bend the same way
   */
  public Expansion convex(double share) {
    if (bendsLessThan(share)) {
      return this;
    }
    // A shift makes the quadratic positive, so that its singular values are its eigenvalues.
    double shift = Arrays.stream(quadratic).mapToDouble(Dense::norm).sum();
    double least =
        Spectrum.of(Dense.plus(quadratic, shift, Dense.identity(dimension())))
                .values()[dimension() - 1]
            - shift;
    double kept = least < -share ? -share / least : 1;
    double load = 0;
    for (Gaussian bump : gaussians) {
      load +=
          Math.max(bump.amplitude(), -FLANK * bump.amplitude())
              * Dense.dot(bump.shape(), bump.shape());
    }
    double factor = Math.min(1, Math.max(0, share + kept * least) / (load + Double.MIN_NORMAL));
    return new Expansion(
        constant,
        linear,
        Dense.plus(quadratic, kept - 1, quadratic),
        gaussians.stream().map(bump -> bump.withAmplitude(factor * bump.amplitude())).toList());
  }

  /** The value at each row. */
  public double[] values(Block block) {
    Strategy function = Strategy.adversary(this, Freedom.AMPLITUDES);
    return RowAlgebra.map(block, 1, (rows, x) -> new double[][] {function.at(rows, x).value()})[0];
  }

  /** The gradient at each row, by column. */
  public double[][] gradients(Block block) {
    Strategy function = Strategy.mover(this, Freedom.AMPLITUDES);
    return RowAlgebra.map(block, dimension(), (rows, x) -> function.at(rows, x).gradient());
  }
}
