package org.adaptiveot.survey.motion;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.registration.Registration;

/**
 * The motion of each point of a cloud from the first epoch to the second, in metres, relative to
 * the stable ground and in the first epoch's frame. Every value is finite.
 *
 * @param horizontalUncertainty the radius that holds 95%; the largest shift that was searched for,
 *     where nothing shows sideways motion
 * @param verticalUncertainty at 95%
 * @param normalUncertainty at 95%, across the surface
 * @param moved whether the motion is significant
 */
public record Motions(
    double[] dx,
    double[] dy,
    double[] dz,
    float[] horizontalUncertainty,
    float[] verticalUncertainty,
    float[] normalUncertainty,
    boolean[] moved) {
  /**
   * The same with the survey-wide motion added, and no surer than that is.
   *
   * @param lead how much of its motion takes a point of the cloud to where it started: 0 or -1
   */
  public Motions with(Registration registration, Cloud cloud, int lead) {
    int size = cloud.size();
    Motions total =
        new Motions(
            new double[size],
            new double[size],
            new double[size],
            new float[size],
            new float[size],
            normalUncertainty,
            moved);
    double[] end = new double[3];
    for (int i = 0; i < size; i++) {
      double x = cloud.x()[i] + lead * dx[i];
      double y = cloud.y()[i] + lead * dy[i];
      double z = cloud.z()[i] + lead * dz[i];
      end[0] = x + dx[i];
      end[1] = y + dy[i];
      end[2] = z + dz[i];
      registration.forward(end);
      total.dx[i] = end[0] - x;
      total.dy[i] = end[1] - y;
      total.dz[i] = end[2] - z;
      total.horizontalUncertainty[i] =
          (float) Math.max(horizontalUncertainty[i], registration.horizontalUncertainty());
      total.verticalUncertainty[i] =
          (float) Math.max(verticalUncertainty[i], registration.verticalUncertainty());
    }
    return total;
  }

  /** Room for this many points, none of which moves. */
  public static Motions none(int size) {
    return new Motions(
        new double[size],
        new double[size],
        new double[size],
        new float[size],
        new float[size],
        new float[size],
        new boolean[size]);
  }
}
