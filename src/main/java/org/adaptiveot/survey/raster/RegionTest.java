package org.adaptiveot.survey.raster;

import java.util.function.IntToDoubleFunction;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.Indices;

/**
 * Finds the regions of a difference of heights that changed: a scan statistic over squares of
 * growing size (Kulldorff, 1997), each held against the variance of a mean over its area. A disc
 * that rose by less than any cell's noise is plain to its thousand cells. Strong change is claimed
 * first, so that it does not spread through the wider squares. Every region takes its rim along,
 * whatever that holds, so no threshold biases its sum.
 */
final class RegionTest {
  /** One cell alone tells its variance too poorly to be tested. */
  private static final int[] RADII = {1, 2, 4, 8};

  /** How many rings a region may grow beyond its rim. It stays within the margin of a block. */
  private static final int GROWTH = 3;

  private RegionTest() {}

  /**
   * Each cell's region: 1 for fill, -1 for cut and 0 for none.
   *
   * @param rises NaN where the epochs are not compared
   * @param known the cells whose region is known, since they hold an object
   * @param shared the variance that a mean over so many cells keeps
   */
  static byte[] signs(
      int columns, float[] rises, float[] variances, byte[] known, IntToDoubleFunction shared) {
    int rows = rises.length / columns;
    byte[] signs = new byte[rises.length];
    // An object stands out from the motion around it, which may have carried it the other way.
    byte[] found = new byte[rises.length];
    for (int cell = 0; cell < found.length; cell++) {
      found[cell] = known[cell] * rises[cell] < 0 ? 0 : known[cell];
    }
    int stride = columns + 1;
    double[] weights = new double[stride * (rows + 1)];
    double[] sums = new double[weights.length];
    for (int radius : RADII) {
      // Summed-area tables (Crow, 1984) of the cells that no region has yet.
      for (int row = 0; row < rows; row++) {
        double weight = 0;
        double sum = 0;
        for (int column = 0, cell = row * columns; column < columns; column++, cell++) {
          if (signs[cell] == 0 && !Float.isNaN(rises[cell])) {
            weight += 1 / variances[cell];
            sum += rises[cell] / variances[cell];
          }
          weights[(row + 1) * stride + column + 1] = weights[row * stride + column + 1] + weight;
          sums[(row + 1) * stride + column + 1] = sums[row * stride + column + 1] + sum;
        }
      }
      double floor = shared.applyAsDouble((2 * radius + 1) * (2 * radius + 1));
      for (int row = 0; row < rows; row++) {
        int south = Math.max(0, row - radius) * stride;
        int north = Math.min(rows, row + radius + 1) * stride;
        for (int column = 0, cell = row * columns; column < columns; column++, cell++) {
          if (signs[cell] == 0 && found[cell] == 0 && !Float.isNaN(rises[cell])) {
            int west = Math.max(0, column - radius);
            int east = Math.min(columns, column + radius + 1);
            double variance = 1 / within(weights, south, north, west, east);
            double mean = variance * within(sums, south, north, west, east);
            if (mean * mean > ErrorModel.CERTAIN * ErrorModel.CERTAIN * (variance + floor)) {
              found[cell] = (byte) Math.signum(mean);
            }
          }
        }
      }
      double floorOfCell = shared.applyAsDouble(1);
      claim(
          columns,
          found,
          signs,
          1 + radius / 2,
          cell -> rises[cell] / Math.sqrt(variances[cell] + floorOfCell));
    }
    return signs;
  }

  private static double within(double[] table, int south, int north, int west, int east) {
    return table[north + east] - table[north + west] - table[south + east] + table[south + west];
  }

  /**
   * Moves the cells that were found into the regions, with so many rings of free cells around, and
   * more around those that still show the change. A cell that shows the opposite stays free.
   */
  private static void claim(
      int columns, byte[] found, byte[] signs, int rings, IntToDoubleFunction score) {
    Indices front = new Indices();
    for (int cell = 0; cell < found.length; cell++) {
      if (found[cell] != 0) {
        signs[cell] = found[cell];
        found[cell] = 0;
        front.add(cell);
      }
    }
    for (int ring = 0, n = 0; ring < rings + GROWTH; ring++) {
      for (int end = front.size(); n < end; n++) {
        int cell = front.get(n);
        for (int k = ring < rings || signs[cell] * score.applyAsDouble(cell) > 1 ? 0 : 9;
            k < 9;
            k++) {
          int near = cell + (k / 3 - 1) * columns + k % 3 - 1;
          if (near >= 0
              && near < signs.length
              && signs[near] == 0
              && !(signs[cell] * score.applyAsDouble(near) < -Normal.Z95)) {
            signs[near] = signs[cell];
            front.add(near);
          }
        }
      }
    }
  }
}
