package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;

/**
 * Finds preimages under a {@link RidgePotential}'s gradient with one unknown for each ridge. Let
 * the quadratic have the matrix A, and the ridges the sum f and the directions W. If the quadratic
 * alone gives the preimage u, the true one is u − A⁻¹Wᵀg, where the slopes g minimise gᵀMg/2 + f(Wu
 * − Mg) for M = WA⁻¹Wᵀ. One instance serves one thread.
 */
final class RidgeConjugate {
  private static final int MAX_EXPANSIONS = 100;

  private final List<Ridge> ridges;
  private final double[][] coupling;
  private final double tolerance;
  private final double[][] jets;
  private final double[][] system;
  private final double[] step;
  private final double[] trial;
  private final double[] pull;
  private final double[] roots;
  private final double[] scaled;

  /**
   * @param coupling M
   * @param tolerance the gain that a last Newton step may promise
   */
  RidgeConjugate(List<Ridge> ridges, double[][] coupling, double tolerance) {
    this.ridges = ridges;
    this.coupling = coupling;
    this.tolerance = tolerance;
    int count = ridges.size();
    jets = new double[count][3];
    system = new double[count][count];
    step = new double[count];
    trial = new double[count];
    pull = new double[count];
    roots = new double[count];
    scaled = new double[count];
  }

  /**
   * Returns the minimum, moves the slopes from a guess to g, and moves z from Wu to Wu − Mg. It is
   * NaN if the steps do not converge.
   */
  double solve(double[] z, double[] slopes) {
    double value = expand(z, slopes);
    double promised = aim(slopes);
    double length = 1;
    for (int k = 0; k < MAX_EXPANSIONS && promised > tolerance; k++) {
      for (int i = 0; i < z.length; i++) {
        trial[i] = slopes[i] + length * step[i];
      }
      double next = expand(z, trial);
      if (value - next >= 0.1 * length * promised) {
        System.arraycopy(trial, 0, slopes, 0, z.length);
        value = next;
        promised = aim(slopes);
        length = 1;
      } else {
        length *= 0.4;
      }
    }
    if (!(Math.abs(promised) <= tolerance)) {
      Arrays.fill(slopes, 0);
      return Double.NaN;
    }
    Dense.addTo(slopes, 0, 1, step);
    for (int i = 0; i < z.length; i++) {
      z[i] -= Dense.dot(coupling[i], slopes);
    }
    return value - promised / 2;
  }

  private double expand(double[] z, double[] slopes) {
    double value = 0;
    for (int i = 0; i < z.length; i++) {
      double move = Dense.dot(coupling[i], slopes);
      ridges.get(i).expand(z[i] - move, jets[i]);
      value += slopes[i] * move / 2 + jets[i][0];
    }
    return value;
  }

  /** Sets the Newton step (I + f″M)⁻¹(f′ − g), in a symmetric form, and returns its slope. */
  private double aim(double[] slopes) {
    for (int i = 0; i < step.length; i++) {
      step[i] = jets[i][1] - slopes[i];
      roots[i] = Math.sqrt(jets[i][2]);
    }
    for (int i = 0; i < step.length; i++) {
      pull[i] = Dense.dot(coupling[i], step);
      scaled[i] = roots[i] * pull[i];
      for (int j = 0; j <= i; j++) {
        system[i][j] = roots[i] * roots[j] * coupling[i][j];
      }
      system[i][i] += 1;
    }
    if (Cholesky.factor(system)) {
      Cholesky.solve(system, scaled);
      for (int i = 0; i < step.length; i++) {
        step[i] -= roots[i] * scaled[i];
      }
    }
    return Dense.dot(pull, step);
  }
}
