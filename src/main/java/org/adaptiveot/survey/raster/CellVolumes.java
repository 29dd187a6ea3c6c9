package org.adaptiveot.survey.raster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.adaptiveot.survey.raster.CutAndFill.Earthwork;

/** What the cells of one grid lost and gained. Most did neither, and take no room. */
public final class CellVolumes implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int VALUES = 4;

  private int[] cells = new int[0];

  /**
   * For each entry: the volume, which is negative for cut, its deviation, its bias and its gridding
   * error.
   */
  private float[] values = new float[0];

  private int size;

  void add(int cell, double gain, double variance, double bias) {
    if (gain == 0 || Double.isNaN(gain)) {
      return;
    }
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, size + size / 2 + 16);
      values = Arrays.copyOf(values, VALUES * cells.length);
    }
    cells[size] = cell;
    values[VALUES * size] = (float) gain;
    values[VALUES * size + 1] = (float) Math.sqrt(variance);
    values[VALUES * size + 2] = (float) bias;
    size++;
  }

  /** Gives each entry its cell's {@linkplain Earthwork gridding error}. */
  void setGridding(IntToDoubleFunction ofCell) {
    for (int k = 0; k < size; k++) {
      values[VALUES * k + 3] = (float) ofCell.applyAsDouble(cells[k]);
    }
  }

  CutAndFill sum(IntPredicate wanted) {
    double[][] sums = new double[2][VALUES];
    for (int k = 0; k < size; k++) {
      if (wanted.test(cells[k])) {
        double[] sum = sums[values[VALUES * k] < 0 ? 0 : 1];
        sum[0] += Math.abs(values[VALUES * k]);
        sum[1] += (double) values[VALUES * k + 1] * values[VALUES * k + 1];
        sum[2] += values[VALUES * k + 2];
        sum[3] += values[VALUES * k + 3];
      }
    }
    return new CutAndFill(
        new Earthwork(sums[0][0], sums[0][1], sums[0][2], sums[0][3]),
        new Earthwork(sums[1][0], sums[1][1], sums[1][2], sums[1][3]));
  }
}
