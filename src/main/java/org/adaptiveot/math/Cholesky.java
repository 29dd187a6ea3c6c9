package org.adaptiveot.math;

/**
 * Cholesky's factorisation A = L·Lᵀ, in place on a matrix's lower triangle. The solver factors a
 * tiny matrix for every point of every step, where a library's allocations would cost more than the
 * arithmetic.
 */
public final class Cholesky {
  private Cholesky() {}

  /** Overwrites A with L, and tells whether A was positive definite. */
  public static boolean factor(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int j = 0; j <= i; j++) {
        double[] other = matrix[j];
        double sum = row[j];
        for (int k = 0; k < j; k++) {
          sum -= row[k] * other[k];
        }
        if (j < i) {
          row[j] = sum / other[j];
        } else if (sum > 0) {
          row[j] = Math.sqrt(sum);
        } else {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The factor of a semidefinite matrix whose diagonal is raised by a share of itself: this share,
   * or as much more as rounding asks for. An entry of zero on the diagonal counts as one.
   */
  public static double[][] ofRaised(double[][] matrix, double share) {
    for (double raise = share; raise < 1e6; raise *= 100) {
      double[][] factor = Dense.copy(matrix);
      for (int i = 0; i < factor.length; i++) {
        factor[i][i] = matrix[i][i] > 1e-200 ? matrix[i][i] * (1 + raise) : 1;
      }
      if (factor(factor)) {
        return factor;
      }
    }
    throw new IllegalStateException("A matrix that should be semidefinite is not");
  }

  /** A⁻¹, or no rows at all if A is not positive definite. */
  public static double[][] inverse(double[][] matrix) {
    double[][] factor = Dense.copy(matrix);
    if (!factor(factor)) {
      return new double[0][];
    }
    double[][] root = Dense.identity(matrix.length);
    forward(factor, root);
    return Dense.times(Dense.transposed(root), root);
  }

  /** Overwrites b with L⁻¹·b. */
  public static void forward(double[][] factor, double[] b) {
    for (int i = 0; i < factor.length; i++) {
      double sum = b[i];
      for (int k = 0; k < i; k++) {
        sum -= factor[i][k] * b[k];
      }
      b[i] = sum / factor[i][i];
    }
  }

  /** Overwrites the matrix B with L⁻¹·B. */
  public static void forward(double[][] factor, double[][] rows) {
    for (int i = 0; i < factor.length; i++) {
      double[] row = rows[i];
      for (int k = 0; k < i; k++) {
        double[] earlier = rows[k];
        double entry = factor[i][k];
        for (int p = 0; p < row.length; p++) {
          row[p] -= entry * earlier[p];
        }
      }
      double scale = 1 / factor[i][i];
      for (int p = 0; p < row.length; p++) {
        row[p] *= scale;
      }
    }
  }

  /** Overwrites b with A⁻¹·b. */
  public static void solve(double[][] factor, double[] b) {
    forward(factor, b);
    for (int i = factor.length - 1; i >= 0; i--) {
      b[i] /= factor[i][i];
      for (int k = 0; k < i; k++) {
        b[k] -= factor[i][k] * b[i];
      }
    }
  }
}
