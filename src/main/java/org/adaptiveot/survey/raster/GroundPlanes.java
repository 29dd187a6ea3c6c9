package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.FARTHEST_IN_PLANE;
import static org.adaptiveot.survey.DeliveryTuning.LEAST_FOR_PLANE;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Places;

/**
 * Least-squares planes through one epoch's ground points in any square of cells, each in constant
 * time from a summed-area table of their moments (Crow, 1984).
 */
final class GroundPlanes {
  private static final int N = 0;
  private static final int X = 1;
  private static final int Y = 2;
  private static final int Z = 3;
  private static final int XX = 4;
  private static final int XY = 5;
  private static final int YY = 6;
  private static final int XZ = 7;
  private static final int YZ = 8;
  private static final int ZZ = 9;
  private static final int MOMENTS = 10;

  /** These describe the last fit: the height at the cell's centre, and that height's variance. */
  double height;

  double variance;

  /** The points' variance about the plane, and its degrees of freedom. */
  double scatter;

  double freedom;

  private final int stride;
  private final double[] sums;

  /** Heights count from the first point's, so that their squares keep their digits. */
  private double level = Double.NaN;

  GroundPlanes(CellBox box, View view, double cell) {
    stride = MOMENTS * (box.columns() + 1);
    sums = new double[stride * (box.rows() + 1)];
    Cloud cloud = view.epoch().cloud();
    Places places = view.places();
    view.points()
        .forEach(
            box,
            (p, index) -> {
              if (cloud.isGround(p)) {
                level = Double.isNaN(level) ? places.z()[p] : level;
                add(
                    (index / box.columns() + 1) * stride + (index % box.columns() + 1) * MOMENTS,
                    places.x()[p] / cell - box.west(),
                    places.y()[p] / cell - box.south(),
                    places.z()[p] - level);
              }
            });
    for (int row = stride; row < sums.length && !isEmpty(); row += stride) {
      accumulate(row);
    }
  }

  boolean isEmpty() {
    return Double.isNaN(level);
  }

  /**
   * Fits the points within a radius of a cell, which is counted from the box's corner.
   *
   * @return whether there are enough, and on all sides of it
   */
  boolean fit(int column, int row, int radius) {
    int corner = (row - radius) * stride + (column - radius) * MOMENTS;
    int east = (2 * radius + 1) * MOMENTS;
    int north = (2 * radius + 1) * stride;
    double count = sum(corner + N, east, north);
    if (count < LEAST_FOR_PLANE) {
      return false;
    }
    double share = 1 / count;
    double x = sum(corner + X, east, north) * share;
    double y = sum(corner + Y, east, north) * share;
    double xx = sum(corner + XX, east, north) * share - x * x;
    double xy = sum(corner + XY, east, north) * share - x * y;
    double yy = sum(corner + YY, east, north) * share - y * y;
    double determinant = xx * yy - xy * xy;
    double u = column + 0.5 - x;
    double v = row + 0.5 - y;
    double remoteness = (yy * u * u - 2 * xy * u * v + xx * v * v) / determinant;
    boolean inLine = determinant < 1e-3 * (xx + yy) * (xx + yy) + 1e-9;
    if (inLine || remoteness > FARTHEST_IN_PLANE * FARTHEST_IN_PLANE) {
      return false;
    }
    double z = sum(corner + Z, east, north) * share;
    double xz = sum(corner + XZ, east, north) * share - x * z;
    double yz = sum(corner + YZ, east, north) * share - y * z;
    double zz = sum(corner + ZZ, east, north) * share - z * z;
    double slopeX = (yy * xz - xy * yz) / determinant;
    double slopeY = (xx * yz - xy * xz) / determinant;
    height = level + z + slopeX * u + slopeY * v;
    freedom = count - 3;
    scatter = Math.max(0, zz - slopeX * xz - slopeY * yz) * count / freedom;
    variance = scatter * (1 + remoteness) * share;
    return true;
  }

  private double sum(int at, int east, int north) {
    return sums[at + east + north] - sums[at + east] - sums[at + north] + sums[at];
  }

  private void add(int at, double x, double y, double z) {
    sums[at + N]++;
    sums[at + X] += x;
    sums[at + Y] += y;
    sums[at + Z] += z;
    sums[at + XX] += x * x;
    sums[at + XY] += x * y;
    sums[at + YY] += y * y;
    sums[at + XZ] += x * z;
    sums[at + YZ] += y * z;
    sums[at + ZZ] += z * z;
  }

  private void accumulate(int row) {
    for (int at = row + MOMENTS; at < row + stride; at++) {
      sums[at] += sums[at - MOMENTS];
    }
    for (int at = row; at < row + stride; at++) {
      sums[at] += sums[at - stride];
    }
  }
}
