package org.adaptiveot.sources.points;

import java.io.Serializable;
import java.util.List;

/**
 * The cells of an elevation grid, in the file's coordinates.
 *
 * @param corners x and y of a cell's corner, and of those one column and one row further
 * @param step to which heights are rounded, or 0
 * @param undeclared the heights that were found to mark empty cells
 */
public record Gridding(double[][] corners, double step, List<Double> undeclared)
    implements Serializable {
  public double cellArea() {
    double[] at = corners[0];
    return Math.abs(
        (corners[1][0] - at[0]) * (corners[2][1] - at[1])
            - (corners[1][1] - at[1]) * (corners[2][0] - at[0]));
  }
}
