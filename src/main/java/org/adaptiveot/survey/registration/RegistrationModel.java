package org.adaptiveot.survey.registration;

import java.util.Locale;

/** Which parameters of a {@link Transform} a registration may use. */
public enum RegistrationModel {
  /** The simplest of shift, rigid and scale that the data demand. */
  AUTO(Transform.LOG_SCALE + 1),
  /** The epochs are taken to be aligned. */
  NONE(0),
  SHIFT(Transform.Z + 1),
  RIGID(Transform.KAPPA + 1),
  /** Rigid, with one scale for all axes. */
  SCALE(Transform.LOG_SCALE + 1),
  /** A bowl in the heights, on top of what {@link #AUTO} takes. */
  DOME(Transform.DOME + 1);

  private final int parameters;

  RegistrationModel(int parameters) {
    this.parameters = parameters;
  }

  /** The parameters, as one bit each. */
  int free() {
    return (1 << parameters) - 1;
  }

  /** The smallest model that holds these parameters. */
  static RegistrationModel holding(int free) {
    for (RegistrationModel model : new RegistrationModel[] {NONE, SHIFT, RIGID, SCALE}) {
      if ((free & ~model.free()) == 0) {
        return model;
      }
    }
    return DOME;
  }

  /** As the command line and the summary spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
