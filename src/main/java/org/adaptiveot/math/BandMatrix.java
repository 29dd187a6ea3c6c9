package org.adaptiveot.math;

import java.util.Arrays;

/**
 * A symmetric positive definite matrix that is zero beyond a band about its diagonal. Solving with
 * it takes time and memory in proportion to its size (Golub and Van Loan, section 4.3).
 */
public final class BandMatrix {

  /** Each row from {@code band} places left of the diagonal up to it. */
  private final double[][] rows;

  public BandMatrix(int size, int band) {
    rows = new double[size][];
    Arrays.setAll(rows, i -> new double[Math.min(i, band) + 1]);
  }

  /** Adds a block at a row and a column. What falls above the diagonal is left to symmetry. */
  public void add(int row, int column, double factor, double[][] block) {
    for (int i = 0; i < block.length; i++) {
      for (int j = 0; j < block[i].length && column + j <= row + i; j++) {
        rows[row + i][column + j - row - i + rows[row + i].length - 1] += factor * block[i][j];
      }
    }
  }

  /** Overwrites the matrix with its Cholesky factor, and tells whether it was positive definite. */
  public boolean factor() {
    return Cholesky.factor(rows);
  }

  /** After {@link #factor}, overwrites b with A⁻¹·b. */
  public void solve(double[] b) {
    Cholesky.solve(rows, b);
  }
}
