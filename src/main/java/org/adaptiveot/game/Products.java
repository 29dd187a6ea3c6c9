package org.adaptiveot.game;

import java.util.Arrays;

/**
 * A matrix of running sums Σ left[i]·right[j] over the points of a block, where most of a pass's
 * arithmetic is done. Left rows that are zero cost nothing.
 */
final class Products {
  private static final int HEIGHT = 3;
  private static final int WIDTH = 4;

  private final RowAlgebra rows;
  private final int height;
  private final int width;
  private final boolean upper;

  /** Columns of zeros that come first, where a triangle mostly skips them. */
  private final int padding;

  /** Where the sums start in the rows' memory. One row more than the height takes the padding. */
  private final int start;

  private final int stride;
  private final int[] left;
  private final int[] sums;
  private final int[] firstColumn;
  private final int[] right;

  private Products(RowAlgebra rows, int height, int width, boolean upper) {
    this.rows = rows;
    this.height = height;
    this.width = width;
    this.upper = upper;
    right = new int[RowAlgebra.roundedUp(width, WIDTH)];
    padding = right.length - width;
    Arrays.fill(right, rows.zero.at);
    stride = right.length * rows.kernel.lanes();
    start = rows.reserve((height + 1) * stride);
    left = new int[RowAlgebra.roundedUp(height, HEIGHT)];
    sums = new int[left.length];
    firstColumn = new int[left.length];
  }

  static Products full(RowAlgebra rows, int height, int width) {
    return new Products(rows, height, width, false);
  }

  /** A matrix that starts with a symmetric square, of which only the upper half is summed. */
  static Products symmetric(RowAlgebra rows, int height, int width) {
    return new Products(rows, height, width, true);
  }

  void add(Row[] lefts, Row[] rights) {
    int count = 0;
    for (int i = 0; i < height; i++) {
      if (lefts[i] != rows.zero) {
        left[count] = lefts[i].at;
        sums[count] = start + i * stride;
        firstColumn[count++] = padding + (upper ? i : 0);
      }
    }
    for (int i = count; i % HEIGHT != 0; i++) {
      left[i] = rows.zero.at;
      sums[i] = start + height * stride;
    }
    for (int j = 0; j < width; j++) {
      right[padding + j] = rights[j].at;
    }
    for (int column = 0; column < right.length; column += WIDTH) {
      for (int row = 0; row < count && firstColumn[row] < column + WIDTH; row += HEIGHT) {
        rows.kernel.addTwelveDots(rows.memory(), left, row, right, column, sums, rows.length());
      }
    }
  }

  double[][] matrix() {
    double[][] matrix = new double[height][width];
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        matrix[i][j] = upper && j < i ? matrix[j][i] : acrossLanes(i, j);
      }
    }
    return matrix;
  }

  private double acrossLanes(int i, int j) {
    int lanes = rows.kernel.lanes();
    double sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      sum += rows.memory()[start + i * stride + (padding + j) * lanes + lane];
    }
    return sum;
  }
}
