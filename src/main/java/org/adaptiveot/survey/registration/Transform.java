package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Dense;

/**
 * A similarity with an optional dome, from the first epoch's coordinates to the second's:
 *
 * <pre>
 * q = c + t + s · Rz(κ) Ry(φ) Rx(ω) · (p − c + dome · |p − c|² ẑ)
 * </pre>
 *
 * The dome's distance is taken in plan. Angles are in radians, counterclockwise about their axis.
 */
public final class Transform implements Serializable {
  /** The places of the parameters: t, then ω, φ and κ, then log s, then the dome's curvature. */
  public static final int X = 0;

  public static final int Y = 1;
  public static final int Z = 2;
  public static final int OMEGA = 3;
  public static final int PHI = 4;
  public static final int KAPPA = 5;
  public static final int LOG_SCALE = 6;
  public static final int DOME = 7;
  public static final int PARAMETERS = 8;

  public static final Transform IDENTITY = new Transform(new double[3], new double[PARAMETERS]);

  private final double[] centre;
  private final double[] values;
  private final double[] rotation;
  private final double scale;
  private final double sinKappa;
  private final double cosKappa;

  /** The transform with these parameters about this centre. */
  public Transform(double[] centre, double[] parameters) {
    this.centre = centre.clone();
    values = parameters.clone();
    double sw = StrictMath.sin(values[OMEGA]);
    double cw = StrictMath.cos(values[OMEGA]);
    double sp = StrictMath.sin(values[PHI]);
    double cp = StrictMath.cos(values[PHI]);
    double sk = StrictMath.sin(values[KAPPA]);
    double ck = StrictMath.cos(values[KAPPA]);
    rotation =
        new double[] {
          ck * cp,
          ck * sp * sw - sk * cw,
          ck * sp * cw + sk * sw,
          sk * cp,
          sk * sp * sw + ck * cw,
          sk * sp * cw - ck * sw,
          0 - sp,
          cp * sw,
          cp * cw
        };
    scale = StrictMath.exp(values[LOG_SCALE]);
    sinKappa = sk;
    cosKappa = ck;
  }

  /** The similarity whose 4 by 4 matrix has these rows, one after the other. */
  public static Transform ofMatrix(double[] m) {
    double size = Math.sqrt(m[0] * m[0] + m[4] * m[4] + m[8] * m[8]);
    double[] values = {
      m[3],
      m[7],
      m[11],
      StrictMath.atan2(m[9], m[10]),
      StrictMath.atan2(0 - m[8], StrictMath.hypot(m[0], m[4])),
      StrictMath.atan2(m[4], m[0]),
      StrictMath.log(size),
      0
    };
    return new Transform(new double[3], values);
  }

  public double[] centre() {
    return centre.clone();
  }

  public double[] parameters() {
    return values.clone();
  }

  public double parameter(int which) {
    return values[which];
  }

  public double scale() {
    return scale;
  }

  /** Writes where a place of the first epoch is in the second. */
  public void forward(double x, double y, double z, double[] out) {
    double u = x - centre[0];
    double v = y - centre[1];
    double w = z - centre[2] + values[DOME] * (u * u + v * v);
    for (int k = 0; k < 3; k++) {
      double turned = rotation[3 * k] * u + rotation[3 * k + 1] * v + rotation[3 * k + 2] * w;
      out[k] = centre[k] + values[k] + scale * turned;
    }
  }

  /** The same as a new array. */
  public double[] image(double... place) {
    double[] image = new double[3];
    forward(place[0], place[1], place[2], image);
    return image;
  }

  /** Where a place of the second epoch was in the first. */
  public double[] source(double... place) {
    double[] source = new double[3];
    backward(place[0], place[1], place[2], source);
    return source;
  }

  /** About the image of this one's centre. A dome is undone to first order. */
  public Transform inverse() {
    double[] matrix = matrix();
    double[] inverse = new double[16];
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        inverse[4 * row + column] = matrix[4 * column + row] / (scale * scale);
        inverse[4 * row + 3] -= inverse[4 * row + column] * matrix[4 * column + 3];
      }
    }
    Transform back = ofMatrix(inverse).about(image(centre));
    back.values[DOME] = 0 - values[DOME];
    return back;
  }

  /** The root mean square distance between some places' images under this and another transform. */
  public double distance(Transform other, List<double[]> probes) {
    return Math.sqrt(
        probes.stream()
                .mapToDouble(probe -> Dense.squaredDistance(image(probe), other.image(probe)))
                .sum()
            / probes.size());
  }

  /**
   * For each axis, the mean variance of some places' images, if the parameters have this
   * covariance.
   */
  public double[] variances(double[][] covariance, List<double[]> probes) {
    double[] variances = new double[3];
    for (double[] probe : probes) {
      double[][] rows = gradients(probe);
      Arrays.setAll(variances, k -> variances[k] + Dense.form(covariance, rows[k]) / probes.size());
    }
    return variances;
  }

  /** For each axis, how fast each parameter moves a place's image along it. */
  public double[][] gradients(double[] place) {
    double[][] rows = new double[3][PARAMETERS];
    double[] image = image(place);
    double[][] axes = Dense.identity(3);
    for (int axis = 0; axis < 3; axis++) {
      gradient(place, image, axes[axis], rows[axis]);
    }
    return rows;
  }

  /** Writes where a place of the second epoch was in the first. */
  public void backward(double x, double y, double z, double[] out) {
    unturn(
        (x - centre[0] - values[X]) / scale,
        (y - centre[1] - values[Y]) / scale,
        (z - centre[2] - values[Z]) / scale,
        out);
    out[2] += centre[2] - values[DOME] * (out[0] * out[0] + out[1] * out[1]);
    out[0] += centre[0];
    out[1] += centre[1];
  }

  /** Writes a direction of the first epoch as the second has it. */
  public void turn(double x, double y, double z, double[] out) {
    for (int k = 0; k < 3; k++) {
      out[k] = rotation[3 * k] * x + rotation[3 * k + 1] * y + rotation[3 * k + 2] * z;
    }
  }

  /** Writes a direction of the second epoch as the first has it. */
  public void unturn(double x, double y, double z, double[] out) {
    for (int k = 0; k < 3; k++) {
      out[k] = rotation[k] * x + rotation[3 + k] * y + rotation[6 + k] * z;
    }
  }

  /** The 4 by 4 matrix, row by row. It leaves out the dome. */
  public double[] matrix() {
    double[] m = new double[16];
    for (int row = 0; row < 3; row++) {
      m[4 * row + 3] = values[row];
      for (int k = 0; k < 3; k++) {
        m[4 * row + k] = scale * rotation[3 * row + k];
        m[4 * row + 3] += ((row == k ? 1 : 0) - m[4 * row + k]) * centre[k];
      }
    }
    m[15] = 1;
    return m;
  }

  /** The same similarity about another centre, without the dome. */
  public Transform about(double[] place) {
    double[] moved = values.clone();
    moved[DOME] = 0;
    double[] image = new Transform(centre, moved).image(place);
    Arrays.setAll(moved, k -> k < 3 ? image[k] - place[k] : moved[k]);
    return new Transform(place, moved);
  }

  /** The same transform for coordinates that are greater by this much in both epochs. */
  public Transform displaced(double dx, double dy, double dz) {
    return new Transform(new double[] {centre[0] + dx, centre[1] + dy, centre[2] + dz}, values);
  }

  /** The transform about the same centre with other parameters. */
  public Transform with(double[] parameters) {
    return new Transform(centre, parameters);
  }

  /** Writes how fast each parameter moves the image of a place along a direction. */
  public void gradient(double[] place, double[] image, double[] along, double[] out) {
    double u = image[0] - centre[0] - values[X];
    double v = image[1] - centre[1] - values[Y];
    double w = image[2] - centre[2] - values[Z];
    double torqueX = v * along[2] - w * along[1];
    double torqueY = w * along[0] - u * along[2];
    double torqueZ = u * along[1] - v * along[0];
    out[X] = along[0];
    out[Y] = along[1];
    out[Z] = along[2];
    out[OMEGA] = rotation[0] * torqueX + rotation[3] * torqueY + rotation[6] * torqueZ;
    out[PHI] = cosKappa * torqueY - sinKappa * torqueX;
    out[KAPPA] = torqueZ;
    out[LOG_SCALE] = u * along[0] + v * along[1] + w * along[2];
    double east = place[0] - centre[0];
    double north = place[1] - centre[1];
    double up = rotation[2] * along[0] + rotation[5] * along[1] + rotation[8] * along[2];
    out[DOME] = scale * (east * east + north * north) * up;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Transform that
        && Arrays.equals(centre, that.centre)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(centre) + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values) + " about " + Arrays.toString(centre);
  }
}
