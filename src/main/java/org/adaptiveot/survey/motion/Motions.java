package org.adaptiveot.survey.motion;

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
