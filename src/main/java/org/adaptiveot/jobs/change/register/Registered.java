package org.adaptiveot.jobs.change.register;

import java.io.Serializable;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;

/**
 * How two epochs lie to each other, and at what scale.
 *
 * @param overlap where both epochs are, stray points aside, from the origin
 */
public record Registered(Origin origin, Box overlap, Scales scales, Registration registration)
    implements Serializable {
  /** The registration in the coordinates of the survey's frame. */
  public Registration inFrame() {
    return registration.displaced((double) origin.x(), (double) origin.y());
  }
}
