package org.adaptiveot.survey.grid;

import static org.adaptiveot.survey.SurveyTuning.THIN_PLANE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.math.Symmetric;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The weighted mean and covariance of places, as sums that add, and the plane that fits them. Sums
 * are taken about a pivot, so that large coordinates lose no precision. One instance may be reused
 * for many sets.
 */
public final class PointMoments implements Serializable {
  /** A stored record: the count, the mean, and the scatter about it as {@link Symmetric} has it. */
  public static final int STRIDE = 10;

  public static final int MEAN = 1;
  public static final int SCATTER = 4;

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

  /** The principal axes, from the shortest to the longest, with the variance along each. */
  public record Axes(double[] variances, double[] directions) {
    public Vector3D normal() {
      return new Vector3D(directions[0], directions[1], directions[2]);
    }
  }

  /**
   * The moments of so many places, given by their coordinates, in each cube of a side that holds
   * any.
   */
  public static List<PointMoments> inCubes(int size, Coordinates places, double side) {
    VoxelTable cubes = new VoxelTable(size / 8);
    List<PointMoments> all = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double east = places.at(i, 0);
      double north = places.at(i, 1);
      double up = places.at(i, 2);
      int cube = cubes.add(VoxelTable.key(east / side, north / side, up / side));
      if (cube == all.size()) {
        all.add(new PointMoments());
        all.get(cube).restart(east, north, up);
      }
      all.get(cube).add(1, east, north, up);
    }
    return all;
  }

  /** Numbered places. */
  public interface Coordinates {
    double at(int place, int axis);
  }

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

  /** Adds the record that starts at an index. */
  public void add(double[] records, int at) {
    add(records[at], records[at + MEAN], records[at + MEAN + 1], records[at + MEAN + 2]);
    int from = at + SCATTER;
    xx += records[from];
    xy += records[from + 1];
    xz += records[from + 2];
    yy += records[from + 3];
    yz += records[from + 4];
    zz += records[from + 5];
  }

  public void add(PointMoments other) {
    if (!other.isEmpty()) {
      double[] record = new double[STRIDE];
      other.store(record, 0);
      add(record, 0);
    }
  }

  void store(double[] records, int at) {
    double share = 1 / count;
    records[at] = count;
    records[at + MEAN] = pivotX + x * share;
    records[at + MEAN + 1] = pivotY + y * share;
    records[at + MEAN + 2] = pivotZ + z * share;
    writeScatter(records, at + SCATTER);
  }

  public double count() {
    return count;
  }

  public boolean isEmpty() {
    return !(count > 0);
  }

  public Vector3D mean() {
    return new Vector3D(pivotX + x / count, pivotY + y / count, pivotZ + z / count);
  }

  /** The standard deviation along a unit vector. */
  public double deviation(Vector3D along) {
    writeScatter(scatter, 0);
    return Math.sqrt(
        Math.max(0, Symmetric.form(scatter, 0, along.getX(), along.getY(), along.getZ())) / count);
  }

  /** The standard deviation in plan, in the direction where it is least. */
  public double planWidth() {
    writeScatter(scatter, 0);
    double both = scatter[Symmetric.XX] + scatter[Symmetric.YY];
    return Math.sqrt(Math.max(0, both - Symmetric.largestInPlan(scatter, 0)) / count);
  }

  public Axes axes() {
    double[] covariance = new double[Symmetric.SIZE];
    writeScatter(scatter, 0);
    Symmetric.addScaled(covariance, 0, 1 / count, scatter, 0);
    Axes axes = new Axes(new double[3], new double[9]);
    Symmetric.decompose(covariance, 0, axes.variances(), axes.directions());
    return axes;
  }

  /**
   * Writes the unit normal of the best plane, pointing up, and returns the share of the variance
   * that lies along it: 0 for a plane, 1/3 for a ball. Returns NaN where the points lie on a line.
   */
  public double fitPlane(double[] normal) {
    writeScatter(scatter, 0);
    double trace = Symmetric.trace(scatter, 0);
    if (!(Symmetric.minors(scatter, 0) > THIN_PLANE * trace * trace)) {
      return Double.NaN;
    }
    Symmetric.leastVector(scatter, 0, normal);
    double up = normal[2] < 0 ? -1 : 1;
    for (int axis = 0; axis < 3; axis++) {
      normal[axis] *= up;
    }
    return Symmetric.form(scatter, 0, normal[0], normal[1], normal[2]) / trace;
  }

  /**
   * After {@link #fitPlane}: the area of the rectangle that has these points' spread, over their
   * count. Unlike a count in a disc, it holds at the edge of a surface too. Their mean, and the
   * point that they were gathered around, add nothing to the spread.
   */
  public double areaPerPoint() {
    return 12 * Math.sqrt(Symmetric.minors(scatter, 0)) / ((count - 3) * count);
  }

  /**
   * Writes the slopes of z along x and y by least squares, and returns the sum of the squared
   * residuals. A slope along which the points do not spread is zero.
   */
  public double regress(double[] slopes) {
    writeScatter(scatter, 0);
    double ridge = 1e-3 * (scatter[Symmetric.XX] + scatter[Symmetric.YY]) + Double.MIN_NORMAL;
    double east = scatter[Symmetric.XX] + ridge;
    double north = scatter[Symmetric.YY] + ridge;
    double both = scatter[Symmetric.XY];
    double determinant = Math.max(Double.MIN_NORMAL, east * north - both * both);
    slopes[0] = (north * scatter[Symmetric.XZ] - both * scatter[Symmetric.YZ]) / determinant;
    slopes[1] = (east * scatter[Symmetric.YZ] - both * scatter[Symmetric.XZ]) / determinant;
    return Math.max(0, Symmetric.form(scatter, 0, -slopes[0], -slopes[1], 1));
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
