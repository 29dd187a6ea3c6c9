package org.adaptiveot.survey.fates;

import java.io.Serializable;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Turns a place about the origin, then shifts it. */
public final class RigidMotion implements Serializable {
  private final Rotation rotation;
  private final Vector3D shift;
  private final double[][] matrix;

  /** The motion that turns about one place and carries that to another. */
  public RigidMotion(Rotation rotation, Vector3D from, Vector3D to) {
    this.rotation = rotation;
    shift = to.subtract(rotation.applyTo(from));
    matrix = rotation.getMatrix();
  }

  public Vector3D apply(Vector3D place) {
    return new Vector3D(apply(place.toArray()));
  }

  public double[] apply(double[] place) {
    double[] image = shift.toArray();
    for (int axis = 0; axis < 3; axis++) {
      image[axis] +=
          matrix[axis][0] * place[0] + matrix[axis][1] * place[1] + matrix[axis][2] * place[2];
    }
    return image;
  }

  public RigidMotion inverse() {
    return new RigidMotion(rotation.revert(), shift, Vector3D.ZERO);
  }

  RigidMotion then(RigidMotion next) {
    return new RigidMotion(next.rotation.applyTo(rotation), Vector3D.ZERO, next.apply(shift));
  }

  /** The angle of the rotation, from 0 to 180. */
  double degrees() {
    return Math.toDegrees(rotation.getAngle());
  }

  double degreesFrom(RigidMotion other) {
    return Math.toDegrees(Rotation.distance(rotation, other.rotation));
  }
}
