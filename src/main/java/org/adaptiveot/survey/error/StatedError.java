package org.adaptiveot.survey.error;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * One standard deviation of an epoch's heights, as the surveyor knows it.
 *
 * @param usual everywhere, or where a grid has no value; NaN if nothing is stated
 * @param cell the side of the grid's cells, whose corners lie at {@code west} and {@code south}
 * @param keys of the cells that have a value, rising
 */
public record StatedError(
    double usual, double cell, double west, double south, long[] keys, float[] values)
    implements Serializable {
  public static final StatedError NONE = of(Double.NaN);

  public static StatedError of(double deviation) {
    return new StatedError(deviation, 1, 0, 0, new long[0], new float[0]);
  }

  /**
   * From the centres of a grid's cells, of which there must be some. Elsewhere its largest holds.
   */
  public static StatedError ofGrid(double[] x, double[] y, double[] deviations, double cell) {
    long[] keys = new long[x.length];
    StatedError grid =
        new StatedError(
            Arrays.stream(deviations).max().orElseThrow(),
            cell,
            x[0] - cell / 2,
            y[0] - cell / 2,
            keys,
            new float[x.length]);
    Arrays.setAll(keys, i -> grid.key(x[i], y[i]));
    Arrays.sort(keys);
    for (int i = 0; i < x.length; i++) {
      grid.values[Arrays.binarySearch(keys, grid.key(x[i], y[i]))] = (float) deviations[i];
    }
    return grid;
  }

  public boolean isStated() {
    return !Double.isNaN(usual);
  }

  /** The variance at a place: as stated, or else our own estimate. */
  public double variance(double x, double y, double estimate) {
    if (!isStated()) {
      return estimate;
    }
    int found = Arrays.binarySearch(keys, key(x, y));
    double deviation = found < 0 ? usual : values[found];
    return deviation * deviation;
  }

  private long key(double x, double y) {
    return VoxelTable.key((x - west) / cell, (y - south) / cell, 0);
  }
}
