package org.adaptiveot.sources.grids;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import org.apache.commons.io.function.IOConsumer;

/**
 * A rectangle of a grid's stored values, with NaN where a cell is empty.
 *
 * @param west the column of its first cell, as {@code north} is the row
 */
record GridPatch(long west, long north, List<double[]> rows) {
  /** Some of a grid's cells, which can be read without those before them. */
  @FunctionalInterface
  interface Source extends Serializable {
    void read(Builder patches) throws IOException;
  }

  /** Joins rows that lie beneath each other, and hands them over. */
  static final class Builder {
    private final IOConsumer<GridPatch> taker;
    private GridPatch patch = new GridPatch(0, 0, new ArrayList<>());

    Builder(IOConsumer<GridPatch> taker) {
      this.taker = taker;
    }

    /** Keeps the array. */
    void add(long west, long row, double[] values) throws IOException {
      if (west != patch.west || row != patch.north + patch.rows.size()) {
        finish();
        patch = new GridPatch(west, row, new ArrayList<>());
      }
      patch.rows.add(values);
    }

    void finish() throws IOException {
      if (!patch.rows.isEmpty()) {
        taker.accept(patch);
      }
    }
  }

  int width() {
    return rows.get(0).length;
  }

  boolean holds(int column, int row) {
    return column >= 0 && row >= 0 && column < width() && row < rows.size();
  }

  /** NaN outside the patch. */
  double at(int column, int row) {
    return holds(column, row) ? rows.get(row)[column] : Double.NaN;
  }

  void empty(DoublePredicate which) {
    for (double[] row : rows) {
      for (int column = 0; column < row.length; column++) {
        row[column] = which.test(row[column]) ? Double.NaN : row[column];
      }
    }
  }
}
