package org.adaptiveot.solver.auto;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/** Adds up weight·row·rowᵀ, a batch of rows at a time so that the products run on the kernel. */
final class Gram {
  private static final int BATCH = 1024;

  private final double[][] columns;
  private final double[] weights = new double[BATCH];
  private double[][] sum;
  private int filled;

  Gram(int size) {
    columns = new double[size][BATCH];
    sum = new double[size][size];
  }

  /** Σ a·b for every pair of the arrays. */
  static double[][] of(double[][] arrays) {
    double[] ones = new double[arrays[0].length];
    Arrays.fill(ones, 1);
    return new Block(arrays, ones, 0).gram();
  }

  void add(double weight, double[] row) {
    for (int p = 0; p < row.length; p++) {
      columns[p][filled] = row[p];
    }
    weights[filled++] = weight;
    if (filled == BATCH) {
      flush();
    }
  }

  double[][] sum() {
    flush();
    return sum;
  }

  private void flush() {
    Block batch = new Block(columns, weights, 0);
    sum = Dense.plus(sum, 1, (filled == BATCH ? batch : batch.slice(0, filled)).gram());
    filled = 0;
  }
}
