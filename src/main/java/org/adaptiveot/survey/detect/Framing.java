package org.adaptiveot.survey.detect;

import java.util.stream.IntStream;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;

/**
 * What a run does with the survey-wide transform in its distances, heights, cut and fill. Objects
 * are always measured against the ground around them.
 */
public enum Framing {
  /** It is the surveys' error, and is taken out. */
  TAKEN_OUT,
  /** It stays in, because the user says so or because it is too small to tell from none. */
  LEFT_IN,
  /** It is a shift in height alone, which may be real. It stays in, and each ± covers both. */
  HEIGHT_IN_DOUBT;

  /** In standard deviations. */
  private static final double SIGNIFICANT = 3;

  /**
   * What the data call for. Ground can sink or gain snow as one, but it does not slide, turn or
   * stretch as one.
   *
   * @param known whether the transform is known to be an error, as between stated datums
   */
  public static Framing of(Registration registration, boolean known) {
    boolean moved =
        IntStream.range(0, Transform.PARAMETERS)
            .anyMatch(k -> k != Transform.Z && isSignificant(registration, k));
    if (known || moved) {
      return TAKEN_OUT;
    }
    return isSignificant(registration, Transform.Z) ? HEIGHT_IN_DOUBT : LEFT_IN;
  }

  private static boolean isSignificant(Registration registration, int parameter) {
    // A shift must stand clear of the scans' own bias. Turns and scales were chosen by that test.
    double[][] covariance =
        parameter <= Transform.Z ? registration.covariance() : registration.scatter().covariance();
    return Math.abs(registration.transform().parameter(parameter))
        > SIGNIFICANT * Math.sqrt(covariance[parameter][parameter]);
  }
}
