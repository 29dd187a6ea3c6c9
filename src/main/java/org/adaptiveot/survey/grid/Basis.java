package org.adaptiveot.survey.grid;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Three unit axes, of which the last is a given direction and the first is level. */
public final class Basis {
  public static final Basis PLUMB = new Basis(0, 0, 1);

  private final double[] axes;

  /** Along a unit vector. */
  public Basis(double x, double y, double z) {
    double level = Math.sqrt(x * x + y * y);
    double east = level > 0 ? -y / level : 1;
    double north = level > 0 ? x / level : 0;
    axes = new double[] {east, north, 0, -z * north, z * east, x * north - y * east, x, y, z};
  }

  public Basis(Vector3D direction) {
    this(direction.getX(), direction.getY(), direction.getZ());
  }

  /** A vector's coordinate along one of the axes. */
  public double along(int axis, double x, double y, double z) {
    return axes[3 * axis] * x + axes[3 * axis + 1] * y + axes[3 * axis + 2] * z;
  }

  /** The place with these coordinates. */
  public Vector3D place(double u, double v, double w) {
    return new Vector3D(
        u * axes[0] + v * axes[3] + w * axes[6],
        u * axes[1] + v * axes[4] + w * axes[7],
        v * axes[5] + w * axes[8]);
  }

  /** How far a cube of side 1 reaches from its middle along one of the axes. */
  double reach(int axis) {
    return (Math.abs(axes[3 * axis]) + Math.abs(axes[3 * axis + 1]) + Math.abs(axes[3 * axis + 2]))
        / 2;
  }
}
