package org.adaptiveot.survey.grid;

import org.adaptiveot.math.Symmetric;

/**
 * Running moments of a set of points, and the plane that fits them. Sums are taken about a nearby
 * pivot, so that large coordinates lose no precision. One instance is reused for many sets.
 */
public final class Spread {

  /** Points whose second variance is below this share of the first lie on a line, not a plane. */
  private static final double LINE = 0.02;

  private final double[] scatter = new double[Symmetric.SIZE];
  private double pivotX;
  private double pivotY;
  private double pivotZ;
  private double count;
  private double x;
  private double y;
  private double z;
  private double xx;
  private double xy;
  private double xz;
  private double yy;
  private double yz;
  private double zz;

  public void restart(double atX, double atY, double atZ) {
    pivotX = atX;
    pivotY = atY;
    pivotZ = atZ;
    count = 0;
    x = y = z = 0;
    xx = xy = xz = yy = yz = zz = 0;
  }

  public void add(double weight, double atX, double atY, double atZ) {
    double east = atX - pivotX;
    double north = atY - pivotY;
    double up = atZ - pivotZ;
    count += weight;
    x += weight * east;
    y += weight * north;
    z += weight * up;
    xx += weight * east * east;
    xy += weight * east * north;
    xz += weight * east * up;
    yy += weight * north * north;
    yz += weight * north * up;
    zz += weight * up * up;
  }

  /** Adds the voxel whose record starts at this index. */
  public void add(double[] moments, int at) {
    int mean = at + Voxels.MEAN;
    add(moments[at + Voxels.COUNT], moments[mean], moments[mean + 1], moments[mean + 2]);
    int from = at + Voxels.SCATTER;
    xx += moments[from];
    xy += moments[from + 1];
    xz += moments[from + 2];
    yy += moments[from + 3];
    yz += moments[from + 4];
    zz += moments[from + 5];
  }

  /** Writes the set as a voxel's record. */
  void store(double[] moments, int at) {
    double share = 1 / count;
    moments[at + Voxels.COUNT] = count;
    int mean = at + Voxels.MEAN;
    moments[mean] = pivotX + x * share;
    moments[mean + 1] = pivotY + y * share;
    moments[mean + 2] = pivotZ + z * share;
    writeScatter(moments, at + Voxels.SCATTER);
  }

  public double count() {
    return count;
  }

  public double mean(int axis) {
    return axis == 0 ? pivotX + x / count : axis == 1 ? pivotY + y / count : pivotZ + z / count;
  }

  /** The standard deviation across the best plane through more than three points. */
  public double thickness() {
    writeScatter(scatter, 0);
    double[] normal = new double[3];
    Symmetric.leastVector(scatter, 0, normal);
    return Math.sqrt(
        Math.max(0, Symmetric.form(scatter, 0, normal[0], normal[1], normal[2])) / (count - 3));
  }

  /** The standard deviation in plan, in the direction where it is least. */
  public double planWidth() {
    double east = (xx - x * x / count) / count;
    double north = (yy - y * y / count) / count;
    double both = (xy - x * y / count) / count;
    double half = (east - north) / 2;
    return Math.sqrt(Math.max(0, (east + north) / 2 - Math.sqrt(half * half + both * both)));
  }

  /**
   * Writes the unit normal of the best plane, pointing up, and returns the share of the variance
   * that lies along it: 0 for a plane, 1/3 for a ball. Returns NaN where the points define no
   * plane.
   */
  public double fitPlane(double[] normal) {
    writeScatter(scatter, 0);
    double trace = Symmetric.trace(scatter, 0);
    if (!(Symmetric.minors(scatter, 0) > LINE * trace * trace)) {
      return Double.NaN;
    }
    Symmetric.leastVector(scatter, 0, normal);
    double up = normal[2] < 0 ? -1 : 1;
    for (int axis = 0; axis < 3; axis++) {
      normal[axis] *= up;
    }
    return Symmetric.form(scatter, 0, normal[0], normal[1], normal[2]) / trace;
  }

  private void writeScatter(double[] out, int at) {
    double share = 1 / count;
    out[at + Symmetric.XX] = xx - x * x * share;
    out[at + Symmetric.XY] = xy - x * y * share;
    out[at + Symmetric.XZ] = xz - x * z * share;
    out[at + Symmetric.YY] = yy - y * y * share;
    out[at + Symmetric.YZ] = yz - y * z * share;
    out[at + Symmetric.ZZ] = zz - z * z * share;
  }
}
