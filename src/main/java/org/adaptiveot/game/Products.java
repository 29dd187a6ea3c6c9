package org.adaptiveot.game;

import org.adaptiveot.math.Kernel;

/**
 * A matrix of running sums Σ left[i]·right[j] over the points of a block, where most of a pass's
 * arithmetic is done. Left rows that are zero cost nothing.
 */
final class Products {
  private final Kernel kernel = Kernel.chosen();
  private final double[] zero;
  private final int width;
  private final boolean symmetric;
  private final double[][] sums;

  /**
   * Sums of zero.
   *
   * @param symmetric whether the matrix starts with a symmetric square, so that half will do
   */
  Products(RowAlgebra rows, int height, int width, boolean symmetric) {
    this.width = width;
    this.symmetric = symmetric;
    zero = rows.zero;
    sums = new double[height][(width + 3) * kernel.lanes()];
  }

  void add(double[][] lefts, double[]... rights) {
    int[] live = new int[sums.length];
    int count = 0;
    for (int i = 0; i < live.length; i++) {
      live[count] = i;
      count += lefts[i] == zero ? 0 : 1;
    }
    // Four rights stay in the nearest cache while the lefts pass by.
    for (int j = 0; j < width; j += 4) {
      for (int k = 0; k < count && !(symmetric && live[k] >= j + 4); k += 2) {
        int i = live[k];
        int next = live[Math.min(k + 1, count - 1)];
        kernel.addDots(lefts[i], lefts[next], rights, j, sums[i], sums[next]);
      }
    }
  }

  double[][] matrix() {
    int lanes = kernel.lanes();
    double[][] matrix = new double[sums.length][width];
    for (int i = 0; i < sums.length; i++) {
      for (int k = 0; k < width * lanes; k++) {
        matrix[i][k / lanes] += sums[i][k];
      }
      for (int j = 0; symmetric && j < i; j++) {
        matrix[i][j] = matrix[j][i];
      }
    }
    return matrix;
  }
}
