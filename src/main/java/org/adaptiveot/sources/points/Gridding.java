package org.adaptiveot.sources.points;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The cells of an elevation grid, in the file's coordinates.
 *
 * @param corners x and y of a cell's corner, and of those one column and one row further
 * @param step to which heights are rounded, or 0
 * @param undeclared the heights that were found to mark empty cells
 */
public record Gridding(double[][] corners, double step, List<Double> undeclared)
    implements Serializable {
  private static final double[] USUAL_NO_DATA = {
    -9999,
    -10000,
    -32767,
    -32768,
    -99999,
    -999999,
    32767,
    65535,
    Integer.MIN_VALUE,
    Integer.MAX_VALUE
  };

  /** Whether a height is one that stands for none wherever it is found. */
  public static boolean isUsualNoData(double height) {
    return Math.abs(height) > 1e30 || ArrayUtils.contains(USUAL_NO_DATA, height);
  }

  public double cellArea() {
    double[] at = corners[0];
    return Math.abs(
        (corners[1][0] - at[0]) * (corners[2][1] - at[1])
            - (corners[1][1] - at[1]) * (corners[2][0] - at[0]));
  }
}
