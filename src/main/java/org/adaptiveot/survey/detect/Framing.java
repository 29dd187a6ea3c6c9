package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;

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

  /**
   * A shift must stand clear of the scans' own bias; turns and scales were chosen by that test.
   * That a slope may have slid along itself does not hide a shift in height.
   */
  private static boolean isSignificant(Registration registration, int k) {
    double scatter = registration.scatter().covariance()[k][k];
    double whole = registration.covariance()[k][k];
    double variance =
        k < Transform.Z
            ? whole
            : k > Transform.Z
                ? scatter
                : Math.min(whole, scatter + Math.pow(registration.residual(), 2));
    return Math.abs(registration.transform().parameter(k)) > SIGNIFICANT * Math.sqrt(variance);
  }
}
