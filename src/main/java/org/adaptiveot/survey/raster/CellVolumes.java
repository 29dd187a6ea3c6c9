package org.adaptiveot.survey.raster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.adaptiveot.survey.raster.CutAndFill.Earthwork;

/** What the cells of one grid lost and gained. Most did neither, and take no room. */
public final class CellVolumes implements Serializable {
  private static final long serialVersionUID = 1L;

  private int[] cells = new int[0];

  /** For each entry: the volume, which is negative for cut, its deviation and its bias. */
  private float[] values = new float[0];

  private int size;

  void add(int cell, double gain, double variance, double bias) {
    if (gain == 0 || Double.isNaN(gain)) {
      return;
    }
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, size + size / 2 + 16);
      values = Arrays.copyOf(values, 3 * cells.length);
    }
    cells[size] = cell;
    values[3 * size] = (float) gain;
    values[3 * size + 1] = (float) Math.sqrt(variance);
    values[3 * size + 2] = (float) bias;
    size++;
  }

  CutAndFill sum(IntPredicate wanted) {
    double[][] sums = new double[2][3];
    for (int k = 0; k < size; k++) {
      if (wanted.test(cells[k])) {
        double[] sum = sums[values[3 * k] < 0 ? 0 : 1];
        sum[0] += Math.abs(values[3 * k]);
        sum[1] += (double) values[3 * k + 1] * values[3 * k + 1];
        sum[2] += values[3 * k + 2];
      }
    }
    return new CutAndFill(
        new Earthwork(sums[0][0], sums[0][1], sums[0][2]),
        new Earthwork(sums[1][0], sums[1][1], sums[1][2]));
  }
}
