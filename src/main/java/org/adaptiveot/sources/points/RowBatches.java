package org.adaptiveot.sources.points;

import java.util.Arrays;
import java.util.function.Predicate;

/** Gathers single rows into the batches that a {@link PointRows.Part} hands over. */
public final class RowBatches {
  private static final int ROWS = 1024;

  private final Predicate<double[][]> taker;
  private final double[][] batch;
  private int size;

  public RowBatches(int columns, Predicate<double[][]> taker) {
    this.taker = taker;
    this.batch = new double[columns][ROWS];
  }

  /** Whether a row's first three numbers are coordinates. */
  public static boolean isPlaced(double[] row) {
    return Double.isFinite(row[0]) && Double.isFinite(row[1]) && Double.isFinite(row[2]);
  }

  /** Copies a row, and tells whether more are wanted. */
  public boolean add(double[] row) {
    for (int column = 0; column < batch.length; column++) {
      batch[column][size] = row[column];
    }
    size = (size + 1) % ROWS;
    return size > 0 || taker.test(batch);
  }

  /** Hands over the last rows, and tells whether more were wanted. */
  public boolean finish() {
    double[][] rest =
        Arrays.stream(batch).map(all -> Arrays.copyOf(all, size)).toArray(double[][]::new);
    return size == 0 || taker.test(rest);
  }
}
