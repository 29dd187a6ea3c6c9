package org.adaptiveot.jobs.change.register;

import java.io.Serializable;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.registration.Registration;

/**
 * How two epochs lie to each other, and at what scale.
 *
 * @param overlap where both epochs are, stray points aside, from the origin
 */
public record Registered(Origin origin, Box overlap, Scales scales, ErrorModel errors)
    implements Serializable {
  public Registration registration() {
    return errors.registration();
  }

  /** The same, measured from another origin. */
  public Registered from(Origin other) {
    double east = origin.x() - other.x();
    double north = origin.y() - other.y();
    return new Registered(
        other,
        new Origin(-east, -north).local(overlap),
        scales,
        errors.under(registration().displaced(east, north)));
  }

  /** The registration in the coordinates of the survey's frame. */
  public Registration inFrame() {
    return registration().displaced(origin.x(), origin.y());
  }
}
