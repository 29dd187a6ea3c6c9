package org.adaptiveot.las.crs;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What z is measured from, and in which unit.
 *
 * @param name empty if the file names no height system
 * @param epsg the code of the vertical system, or 0
 * @param datum the code of its vertical datum, or 0
 * @param unit null if the file states none
 * @param down whether the system counts depths
 */
record Heights(String name, int epsg, int datum, @Nullable LengthUnit unit, boolean down)
    implements Serializable {
  static final Heights UNSTATED = new Heights("", 0, 0, null);
  static final Heights ELLIPSOIDAL = new Heights("ellipsoidal height", 0, 0, null);

  Heights(String name, int epsg, int datum, @Nullable LengthUnit unit) {
    this(name, epsg, datum, unit, false);
  }

  Heights downwards() {
    return new Heights(name, epsg, datum, unit, true);
  }

  /** The same datum, with heights. */
  Heights upwards() {
    return down ? new Heights(name.replaceAll("(?i)depth", "height"), 0, datum, unit) : this;
  }

  int sign() {
    return down ? -1 : 1;
  }

  boolean isNamed() {
    return !name.isEmpty();
  }

  /** A vertical system's code implies its unit, so another unit drops the code. */
  Heights in(LengthUnit other) {
    return unit == null || unit.equals(other)
        ? new Heights(name, epsg, datum, other, down)
        : new Heights(name.replaceFirst(" \\((ftUS|ft|m)\\)$", ""), 0, datum, other, down);
  }

  boolean hasDatumOf(Heights other) {
    return (datum != 0 && other.datum != 0)
        ? datum == other.datum
        : Datum.key(firstWord()).equals(Datum.key(other.firstWord()));
  }

  private String firstWord() {
    return name.replaceFirst("(?s) .*", "");
  }
}
