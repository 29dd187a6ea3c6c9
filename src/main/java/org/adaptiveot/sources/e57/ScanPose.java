package org.adaptiveot.sources.e57;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.points.XmlNode;

/**
 * The rigid motion from a scan's own frame to the file's.
 *
 * @param rotation a unit quaternion: w, x, y, z
 */
record ScanPose(double[] rotation, double[] translation) implements Serializable {
  /** Writers round a quaternion's parts, but not by this much. */
  private static final double NORM_TOLERANCE = 0.01;

  /** The identity, or the part of it, that a scan does not state. */
  static ScanPose of(XmlNode scan) throws Damage {
    Optional<XmlNode> pose = scan.child("pose");
    double[] rotation = numbers(pose.flatMap(node -> node.child("rotation")), "wxyz");
    double norm = Math.sqrt(Arrays.stream(rotation).map(part -> part * part).sum());
    if (norm == 0) {
      rotation[0] = 1;
    } else if (Math.abs(norm - 1) < NORM_TOLERANCE) {
      Arrays.setAll(rotation, i -> rotation[i] / norm);
    } else {
      throw E57File.fault("a scan whose pose is no rotation");
    }
    return new ScanPose(rotation, numbers(pose.flatMap(node -> node.child("translation")), "xyz"));
  }

  private static double[] numbers(Optional<XmlNode> node, String names) throws Damage {
    double[] numbers = new double[names.length()];
    for (int i = 0; i < numbers.length && node.isPresent(); i++) {
      numbers[i] = E57File.number(node.get().textOf(names.substring(i, i + 1)), 0);
    }
    return numbers;
  }

  boolean isIdentity() {
    return IntStream.range(0, 3).allMatch(i -> rotation[i + 1] == 0 && translation[i] == 0);
  }

  /** Moves the point in a row's first three places. */
  void move(double[] row) {
    turn(row, 0);
    for (int axis = 0; axis < 3; axis++) {
      row[axis] += translation[axis];
    }
  }

  /** Turns the vector v in three places of a row into v + w t + q × t, where t = 2 q × v. */
  void turn(double[] row, int at) {
    double[] q = rotation;
    double tx = 2 * (q[2] * row[at + 2] - q[3] * row[at + 1]);
    double ty = 2 * (q[3] * row[at] - q[1] * row[at + 2]);
    double tz = 2 * (q[1] * row[at + 1] - q[2] * row[at]);
    row[at] += q[0] * tx + q[2] * tz - q[3] * ty;
    row[at + 1] += q[0] * ty + q[3] * tx - q[1] * tz;
    row[at + 2] += q[0] * tz + q[1] * ty - q[2] * tx;
  }
}
