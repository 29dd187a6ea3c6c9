package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Some consecutive rows of a weighted sample, packed by column. Blocks share their arrays, so
 * nobody writes to one once it is built.
 *
 * @param columns {@code columns[j][i]} is coordinate j of row i
 * @param weights one for each row, at least zero and on any scale
 * @param firstRow the number of the first row in the whole sample, however that is cut into blocks
 */
public record Block(double[][] columns, double[] weights, long firstRow) implements Serializable {
  /** Rows in a full block: enough to hide the cost of a call, few enough to stay in cache. */
  public static final int ROWS = 8192;

  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  public Block {
    for (double[] column : columns) {
      if (column.length != weights.length) {
        throw new IllegalArgumentException(
            "A column has " + column.length + " rows and the weights " + weights.length);
      }
    }
  }

  /** Points of equal weight, {@code rows[i][j]} being coordinate j of point i. */
  public static Block ofRows(double[]... rows) {
    return ofRows(rows, Dense.filled(rows.length, 1));
  }

  /** At least one point, with a weight for each. */
  public static Block ofRows(double[][] rows, double[] weights) {
    return new Block(Dense.transposed(rows), weights, 0);
  }

  /** Points of equal weight, given as {@code [column][row]}. */
  public static Block ofColumns(double[]... columns) {
    return new Block(columns, Dense.filled(columns[0].length, 1), 0);
  }

  /** At least one block, end to end. */
  public static Block joined(List<Block> blocks) {
    int size = blocks.stream().mapToInt(Block::size).sum();
    double[][] columns = new double[blocks.get(0).dimension()][size];
    double[] weights = new double[size];
    int at = 0;
    for (Block block : blocks) {
      for (int j = 0; j < columns.length; j++) {
        System.arraycopy(block.columns[j], 0, columns[j], at, block.size());
      }
      System.arraycopy(block.weights, 0, weights, at, block.size());
      at += block.size();
    }
    return new Block(columns, weights, blocks.get(0).firstRow);
  }

  public int dimension() {
    return columns.length;
  }

  public int size() {
    return weights.length;
  }

  /** A copy of one point. */
  public double[] row(int i) {
    double[] point = new double[columns.length];
    Arrays.setAll(point, j -> columns[j][i]);
    return point;
  }

  /** A copy of every point. */
  public double[][] rows() {
    double[][] rows = new double[size()][];
    Arrays.setAll(rows, this::row);
    return rows;
  }

  /** A copy of the rows from {@code from} up to but not including {@code to}. */
  public Block slice(int from, int to) {
    double[][] part = Dense.slice(columns, from, to);
    return new Block(part, Arrays.copyOfRange(weights, from, to), firstRow + from);
  }

  /** A copy of these rows, in this order. Their numbers in the sample are lost. */
  public Block select(int[] rows) {
    double[][] chosen = new double[columns.length][];
    Arrays.setAll(chosen, j -> select(columns[j], rows));
    return new Block(chosen, select(weights, rows), firstRow);
  }

  /** A copy of the rows whose indices pass a test. */
  public Block where(IntPredicate test) {
    return select(IntStream.range(0, size()).filter(test).toArray());
  }

  /** The rows of positive weight, with weights that add up to a total. */
  public Block weighing(double total) {
    Block weighty = withoutWeightlessRows();
    return weighty.withWeights(Dense.times(total / Dense.sum(weighty.weights), weighty.weights));
  }

  /** These points plus a multiple of others, row by row. */
  public Block plus(double factor, Block others) {
    return withColumns(Dense.plus(columns, factor, others.columns));
  }

  private static double[] select(double[] column, int[] rows) {
    double[] chosen = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = column[rows[i]];
    }
    return chosen;
  }

  /** The rows of positive weight, for sums in which an overflow times zero would give NaN. */
  public Block withoutWeightlessRows() {
    for (double weight : weights) {
      if (weight == 0) {
        return where(i -> weights[i] > 0);
      }
    }
    return this;
  }

  /** Σ weight·row·rowᵀ, on the kernel. */
  public double[][] gram() {
    RowAlgebra rows = new RowAlgebra(this);
    Products products = new Products(rows, dimension(), dimension(), true);
    for (int from = 0; from < size(); from += rows.length) {
      double[][] x = rows.loadTile(from);
      products.add(x, rows.times(rows.weights(from), x));
    }
    return products.matrix();
  }

  /** The images under a matrix of any height, on the kernel. */
  public Block times(double[][] matrix) {
    double[][] images = new double[matrix.length][size()];
    Kernel.chosen().multiply(matrix, columns, images);
    return withColumns(images);
  }

  /** These columns, and then some more. */
  public Block beside(double[]... others) {
    return withColumns(ArrayUtils.addAll(columns, others));
  }

  /** The images under a function that keeps the dimension, taken one point at a time. */
  public Block eachRow(UnaryOperator<double[]> function) {
    double[][] images = new double[dimension()][size()];
    for (int i = 0; i < size(); i++) {
      double[] image = function.apply(row(i));
      for (int j = 0; j < images.length; j++) {
        images[j][i] = image[j];
      }
    }
    return withColumns(images);
  }

  public Block withColumns(double[]... others) {
    return new Block(others, weights, firstRow);
  }

  public Block withWeights(double[] others) {
    return new Block(columns, others, firstRow);
  }

  /**
   * A number in (0, 1) that looks random and depends only on the seed and the row's number in the
   * sample, so a draw is the same on any partitioning. It is the SplitMix64 sequence.
   */
  public double uniform(int i, long seed) {
    return ((mix(mix(seed) + GOLDEN_GAMMA * (firstRow + i + 1)) >>> 12) + 0.5) * 0x1p-52;
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** The number of equally weighted points whose mean would be as noisy. */
  public double effectiveSize() {
    double total = Dense.sum(weights);
    return total * total / Dense.dot(weights, weights);
  }
}
