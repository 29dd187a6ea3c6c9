package org.adaptiveot.survey.raster;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Places;

/**
 * One epoch's height in each cell of a box: the mean of the first returns. Unlike the highest
 * point, the mean does not grow with the density and does not widen an object at its edges.
 */
final class Surface {
  /** An empty cell is interpolated between cells with points at most this far away on each side. */
  private static final int REACH = 2;

  /** NaN where the epoch has nothing. */
  final float[] heights;

  /** The variance of each height, from its points' scatter. */
  final float[] variances;

  Surface(CellBox box, Binned points, Places places, Cloud cloud) {
    int[] counts = new int[box.size()];
    double[] sums = new double[box.size()];
    double[] squares = new double[box.size()];
    points.forEach(
        box,
        (p, cell) -> {
          if (cloud.isFirstReturn(p)) {
            double z = places.z()[p];
            counts[cell]++;
            sums[cell] += z;
            squares[cell] += z * z;
          }
        });
    heights = new float[box.size()];
    variances = new float[box.size()];
    for (int cell = 0; cell < heights.length; cell++) {
      int count = counts[cell];
      double mean = sums[cell] / count;
      heights[cell] = (float) mean;
      variances[cell] =
          count < 2 ? 0 : (float) Math.max(0, (squares[cell] / count - mean * mean) / (count - 1));
    }
    fillGaps(box.columns(), counts);
  }

  /** The largest step in height from a cell to one of its four neighbours. */
  double relief(int cell, int columns) {
    double relief = 0;
    for (int step : new int[] {-columns, -1, 1, columns}) {
      double rise = Math.abs(heights[cell + step] - heights[cell]);
      relief = rise > relief ? rise : relief; // false for NaN
    }
    return relief;
  }

  private void fillGaps(int columns, int[] counts) {
    int[] lines = {1, columns, columns - 1, columns + 1};
    for (int row = REACH; row < heights.length / columns - REACH; row++) {
      for (int cell = row * columns + REACH; cell < (row + 1) * columns - REACH; cell++) {
        if (counts[cell] == 0) {
          interpolate(cell, lines, counts);
        }
      }
    }
  }

  /** Averages over the lines that have points on both sides, so no footprint is widened. */
  private void interpolate(int cell, int[] lines, int[] counts) {
    double weights = 0;
    double sum = 0;
    double squares = 0;
    for (int step : lines) {
      int ahead = stepsToPoints(cell, step, counts);
      int behind = ahead == 0 ? 0 : stepsToPoints(cell, -step, counts);
      if (behind > 0) {
        double one = heights[cell + ahead * step];
        double other = heights[cell - behind * step];
        weights += 1.0 / ahead + 1.0 / behind;
        sum += one / ahead + other / behind;
        squares += one * one / ahead + other * other / behind;
      }
    }
    if (weights > 0) {
      heights[cell] = (float) (sum / weights);
      variances[cell] = (float) Math.max(0, (squares - sum * sum / weights) / weights);
    }
  }

  /** Zero if there are none within reach. */
  private static int stepsToPoints(int cell, int step, int[] counts) {
    for (int steps = 1; steps <= REACH; steps++) {
      if (counts[cell + steps * step] > 0) {
        return steps;
      }
    }
    return 0;
  }
}
