package org.adaptiveot.math;

import java.util.Arrays;

/**
 * Cholesky's factorisation A = L·Lᵀ, for the small systems of runs that should not wait for Breeze
 * to load. A factor's rows end at the diagonal, and begin where a band does.
 */
public final class Cholesky {
  private Cholesky() {}

  /** Whether a symmetric matrix is positive definite. */
  public static boolean isPositive(double[][] matrix) {
    return factor(lowerTriangle(matrix));
  }

  /**
   * The factor of a semidefinite matrix whose diagonal is raised by a share of itself: this share,
   * or as much more as rounding asks for. An entry of zero on the diagonal counts as one.
   */
  public static double[][] ofRaised(double[][] matrix, double share) {
    for (double raise = share; raise < 1e6; raise *= 100) {
      double[][] factor = lowerTriangle(matrix);
      for (int i = 0; i < factor.length; i++) {
        factor[i][i] = matrix[i][i] > 1e-200 ? matrix[i][i] * (1 + raise) : 1;
      }
      if (factor(factor)) {
        return factor;
      }
    }
    throw new IllegalStateException("A matrix that should be semidefinite is not");
  }

  private static double[][] lowerTriangle(double[][] matrix) {
    double[][] rows = new double[matrix.length][];
    Arrays.setAll(rows, i -> Arrays.copyOf(matrix[i], i + 1));
    return rows;
  }

  /** Overwrites the rows of A with those of L, and tells whether A was positive definite. */
  static boolean factor(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      for (int p = 0; p < row.length; p++) {
        double[] other = rows[i + 1 - row.length + p];
        int diagonal = other.length - 1;
        double sum = row[p];
        for (int k = 0; k < p; k++) {
          sum -= row[k] * other[diagonal - p + k];
        }
        row[p] = p < row.length - 1 ? sum / other[diagonal] : Math.sqrt(sum);
      }
      if (!(row[row.length - 1] > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Overwrites b with L⁻¹·b. */
  public static void forward(double[][] factor, double[] b) {
    for (int i = 0; i < factor.length; i++) {
      int diagonal = factor[i].length - 1;
      for (int k = 0; k < diagonal; k++) {
        b[i] -= factor[i][k] * b[i - diagonal + k];
      }
      b[i] /= factor[i][diagonal];
    }
  }

  /** Overwrites b with A⁻¹·b. */
  public static void solve(double[][] factor, double[] b) {
    forward(factor, b);
    for (int i = factor.length - 1; i >= 0; i--) {
      int diagonal = factor[i].length - 1;
      b[i] /= factor[i][diagonal];
      for (int k = 0; k < diagonal; k++) {
        b[i - diagonal + k] -= factor[i][k] * b[i];
      }
    }
  }
}
