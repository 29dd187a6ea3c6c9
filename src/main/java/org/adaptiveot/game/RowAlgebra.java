package org.adaptiveot.game;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;

/**
 * Arithmetic on rows, a row being one quantity at each point of a tile of a block. The formulas of
 * the game are written once in these terms, and a kernel does the loops.
 *
 * <p>Results come from a pool, so that they stay in cache, and last only until the next tile is
 * loaded. They are never written to: an operation may return its input, or the shared {@link #zero}
 * and {@link #one}, on which it does no work.
 */
final class RowAlgebra {
  /** The most points in a tile: enough to hide the cost of a call, few enough to stay in cache. */
  static final int TILE = 256;

  /** The entries of a row: a whole number of vectors. */
  final int length;

  final double[] zero;
  final double[] one;

  private final Kernel kernel = Kernel.chosen();
  private final Block block;
  private final List<double[]> pool = new ArrayList<>();
  private int taken;

  RowAlgebra(Block block) {
    this.block = block;
    length = Math.min(TILE, (block.size() / kernel.lanes() + 1) * kernel.lanes());
    zero = new double[length];
    one = Dense.filled(length, 1);
  }

  /** The columns that a function of the coordinates gives on a whole block. */
  static double[][] map(
      Block block, int width, BiFunction<RowAlgebra, double[][], double[][]> function) {
    double[][] columns = new double[width][block.size()];
    RowAlgebra rows = new RowAlgebra(block);
    for (int from = 0; from < block.size(); from += rows.length) {
      double[][] result = function.apply(rows, rows.loadTile(from));
      for (int j = 0; j < width; j++) {
        System.arraycopy(
            result[j], 0, columns[j], from, Math.min(rows.length, block.size() - from));
      }
    }
    return columns;
  }

  /** Drops every row, and returns the coordinates of the tile that starts at this point. */
  double[][] loadTile(int from) {
    taken = 0;
    return Arrays.stream(block.columns()).map(x -> load(x, from, x[from])).toArray(double[][]::new);
  }

  /** The weights of the tile that starts at this point, and zeros past the block's end. */
  double[] weights(int from) {
    return load(block.weights(), from, 0);
  }

  private double[] load(double[] column, int from, double padding) {
    double[] row = take();
    int count = Math.min(length, column.length - from);
    System.arraycopy(column, from, row, 0, count);
    Arrays.fill(row, count, length, padding);
    return row;
  }

  /** A row that is computed point by point, which is slow. */
  double[] of(IntToDoubleFunction entry) {
    double[] row = take();
    Arrays.setAll(row, entry);
    return row;
  }

  private double[] take() {
    if (taken == pool.size()) {
      pool.add(new double[length]);
    }
    return pool.get(taken++);
  }

  /** A place in the pool, for {@link #releaseTo}. */
  int mark() {
    return taken;
  }

  /** Gives back every row that was made since the mark. */
  void releaseTo(int mark) {
    taken = mark;
  }

  /** factor·a + offset. */
  double[] affine(double factor, double[] a, double offset) {
    return combination(new double[] {factor}, new double[][] {a}, offset);
  }

  /** exp(factor·a). */
  double[] exp(double factor, double[] a) {
    double[] out = take();
    kernel.exp(factor, a, out);
    return out;
  }

  double[] times(double[] a, double[] b) {
    return timesPlus(a, b, 0, zero);
  }

  /** Each of the rows times a. */
  double[][] times(double[] a, double[][] rows) {
    double[][] products = new double[rows.length][];
    Arrays.setAll(products, k -> times(a, rows[k]));
    return products;
  }

  /** a·b + factor·c. */
  double[] timesPlus(double[] a, double[] b, double factor, double[] c) {
    if (a == zero || b == zero) {
      return factor == 1 ? c : affine(factor, c, 0);
    }
    if ((factor == 0 || c == zero) && (a == one || b == one)) {
      return a == one ? b : a;
    }
    double[] out = take();
    kernel.multiplyAdd(a, b, factor, c, out);
    return out;
  }

  /** a·b + c·d. */
  double[] twoProducts(double[] a, double[] b, double[] c, double[] d) {
    return timesPlus(a, b, 1, times(c, d));
  }

  /** Σ a[k]·b[k], point by point. */
  double[] dot(double[][] a, double[][] b) {
    double[] sum = zero;
    for (int k = 0; k < a.length; k++) {
      if (a[k] != zero && b[k] != zero) {
        double[] before = sum;
        sum = sum == zero ? take() : sum;
        kernel.multiplyAdd(a[k], b[k], 1, before, sum);
      }
    }
    return sum;
  }

  /** offset + Σ weights[k]·rows[k]. */
  double[] combination(double[] weights, double[][] rows, double offset) {
    double[] sum = zero;
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] != 0 && rows[k] != zero) {
        double[] before = sum;
        sum = sum == zero ? take() : sum;
        kernel.combine(
            weights[k], rows[k], before == zero ? offset : 1, before == zero ? one : sum, sum);
      }
    }
    return sum == zero && offset != 0 ? affine(offset, one, 0) : sum;
  }
}
