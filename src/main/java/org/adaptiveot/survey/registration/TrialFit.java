package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.DECOY_RADII;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_STABLE;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOSTLY_STABLE;

/**
 * One fit, with the evidence for it.
 *
 * @param reach how far from its first guess it was searched for
 * @param lock how it fares against the decoy that comes closest
 * @param locked whether it beats every decoy
 * @param smooth whether a third of its stable blocks have planes, and those fit closely
 */
record TrialFit(
    Registration registration,
    RobustFit fit,
    double reach,
    Agreement lock,
    boolean locked,
    boolean smooth) {
  Transform transform() {
    return registration.transform();
  }

  SharedGround extent() {
    return fit.extent();
  }

  double error() {
    return fit.error();
  }

  /** Whether the surface fixes it in every direction, and enough of the surface agrees. */
  boolean isVerified() {
    return locked && registration.stableShare() > LEAST_STABLE;
  }

  /** Rough ground agrees with much, so there agreement alone says little. */
  boolean isMostlyStable() {
    return registration.stableShare() > MOSTLY_STABLE && (locked || smooth);
  }

  /** Whether another transform is further from this one than a decoy is. */
  boolean isApartFrom(Transform other) {
    return extent().distance(transform(), other) > DECOY_RADII * LENS_SPACINGS * fit.spacing();
  }

  /** How many lenses speak for it and not for its closest decoy; at least one. */
  double evidence() {
    return Math.max(1, lock.gain() - lock.loss());
  }
}
