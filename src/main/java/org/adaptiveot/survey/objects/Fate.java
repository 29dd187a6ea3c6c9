package org.adaptiveot.survey.objects;

import java.util.Locale;

/** What became of an object. */
public enum Fate {
  REMOVED,
  APPEARED,
  /** Carried along by the motion of the surface. */
  MOVED,
  /** Gone from one place and found again, whole, at another. */
  DISPLACED,
  /** One object became several. */
  BROKEN,
  /** Several objects became one. */
  CONSOLIDATED;

  /** The {@code kind} in the output. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
