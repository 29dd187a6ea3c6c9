package org.adaptiveot.sources.grids;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.RowBatches;

/**
 * How a grid's stored values become points.
 *
 * @param noData the stored value of an empty cell; NaN if the file names none
 */
record GridCells(CellPlacement placement, double noData, double scale, double offset)
    implements Serializable {
  /** Writers put the largest float in empty cells, and state it rounded in many ways. */
  private static final double NO_HEIGHT = 1e30;

  /** What empty cells hold in files that forget to say so, or say something else. */
  private static final double[] USUAL_NO_DATA = {
    -9999, -32767, -32768, -99999, -999999, 32767, 65535, Integer.MIN_VALUE, Integer.MAX_VALUE
  };

  static PointRows rows(List<PointRows.Part> parts, Crs crs, List<String> warnings) {
    return new PointRows(PointRows.AXES, parts, crs, warnings)
        .withSkipped("cells of -9999, -32768 or another no-data value that it does not declare");
  }

  /** Takes the cells of one part. */
  final class Sink {
    private final RowBatches batches;
    private final double[] point = new double[3];
    private long undeclared;

    Sink(Predicate<double[][]> taker) {
      batches = new RowBatches(point.length, taker);
    }

    /** Tells whether more are wanted. */
    boolean add(long column, long row, double stored) {
      point[2] = stored * scale + offset;
      if (!(Math.abs(point[2]) < NO_HEIGHT) || Math.abs(stored) >= NO_HEIGHT || isNoData(stored)) {
        return true;
      }
      // A scale may put real heights at any stored value.
      if (Math.abs(point[2]) >= 9999 && isUsualNoData(scale == 1 ? stored : point[2])) {
        undeclared++;
        return true;
      }
      placement.locate(column, row, point);
      return batches.add(point);
    }

    /** Hands over the last points, and counts the cells that were empty but not marked so. */
    long finish() {
      batches.finish();
      return undeclared;
    }
  }

  /** The cell or the statement may have passed through a float. */
  private boolean isNoData(double stored) {
    return stored == noData
        || stored == (float) noData
        || ((float) stored == noData && stored % 1 != 0);
  }

  private static boolean isUsualNoData(double value) {
    for (double usual : USUAL_NO_DATA) {
      if (value == usual) {
        return true;
      }
    }
    return false;
  }
}
