package org.adaptiveot.jobs.change.settings;

import java.util.Locale;

/** Which of the two epochs. */
public enum Side {
  BEFORE,
  AFTER;

  /** Its place in an array of two. */
  public int index() {
    return this == BEFORE ? 0 : 1;
  }

  /** Its name in flags, folders and the summary. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Side other() {
    return this == BEFORE ? AFTER : BEFORE;
  }
}
