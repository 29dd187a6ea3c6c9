package org.adaptiveot.math;

/**
 * A symmetric positive definite matrix that is zero beyond a band about its diagonal. Solving with
 * it takes time and memory in proportion to its size (Golub and Van Loan, section 4.3).
 */
public final class BandMatrix {
  private final int band;

  /** Each row from {@code band} places left of the diagonal up to it. */
  private final double[][] rows;

  public BandMatrix(int size, int band) {
    this.band = band;
    rows = new double[size][band + 1];
  }

  /** Adds a block at a row and a column. What falls above the diagonal is left to symmetry. */
  public void add(int row, int column, double factor, double[][] block) {
    for (int i = 0; i < block.length; i++) {
      for (int j = 0; j < block[i].length && column + j <= row + i; j++) {
        rows[row + i][column + j - row - i + band] += factor * block[i][j];
      }
    }
  }

  /** Overwrites the matrix with its Cholesky factor, and tells whether it was positive definite. */
  public boolean factor() {
    for (int i = 0; i < rows.length; i++) {
      int first = Math.max(0, i - band);
      for (int j = first; j <= i; j++) {
        double sum = at(i, j);
        for (int k = first; k < j; k++) {
          sum -= at(i, k) * at(j, k);
        }
        if (j == i && !(sum > 0)) {
          return false;
        }
        rows[i][j - i + band] = j == i ? Math.sqrt(sum) : sum / at(j, j);
      }
    }
    return true;
  }

  /** After {@link #factor}, overwrites b with A⁻¹·b. */
  public void solve(double[] b) {
    for (int i = 0; i < rows.length; i++) {
      for (int k = Math.max(0, i - band); k < i; k++) {
        b[i] -= at(i, k) * b[k];
      }
      b[i] /= at(i, i);
    }
    for (int i = rows.length - 1; i >= 0; i--) {
      b[i] /= at(i, i);
      for (int k = Math.max(0, i - band); k < i; k++) {
        b[k] -= at(i, k) * b[i];
      }
    }
  }

  private double at(int row, int column) {
    return rows[row][column - row + band];
  }
}
