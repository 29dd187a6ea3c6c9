package org.adaptiveot.sources.grids;

import java.io.Serializable;
import java.util.stream.DoubleStream;
import org.adaptiveot.las.bytes.Damage;

/**
 * Where a grid's cells lie: the centre of the first, and the steps in x and y to the next column
 * and to the next row.
 */
record CellPlacement(
    double x, double xByColumn, double xByRow, double y, double yByColumn, double yByRow)
    implements Serializable {
  /** The same grid, if what was taken for the first cell's centre is its outer corner. */
  CellPlacement fromCorner() {
    double[] centre = new double[2];
    locate(0.5, 0.5, centre);
    return new CellPlacement(centre[0], xByColumn, xByRow, centre[1], yByColumn, yByRow);
  }

  CellPlacement checked() throws Damage {
    boolean finite =
        DoubleStream.of(x, xByColumn, xByRow, y, yByColumn, yByRow)
            .allMatch(number -> Math.abs(number) < 1e30);
    if (!finite || xByColumn * yByRow == xByRow * yByColumn) {
      throw new Damage("gives its cells no size or no place", "Export the grid again.");
    }
    return this;
  }

  /** Puts a cell's x and y in a point's first two places. */
  void locate(double column, double row, double[] point) {
    point[0] = x + column * xByColumn + row * xByRow;
    point[1] = y + column * yByColumn + row * yByRow;
  }
}
