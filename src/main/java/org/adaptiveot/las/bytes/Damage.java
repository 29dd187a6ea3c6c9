package org.adaptiveot.las.bytes;

import java.io.IOException;
import org.adaptiveot.core.Figures;

/** Bytes that break their format. Whoever knows the file's name turns it into a user's message. */
public final class Damage extends IOException {
  private static final long serialVersionUID = 1L;

  private final String wayOut;

  /** The cause is the rest of a sentence that starts with the file's name: "ends too early". */
  public Damage(String cause) {
    this(cause, "");
  }

  /** For a file that another copy of it would not mend. The way out is a sentence. */
  public Damage(String cause, String wayOut) {
    super(cause);
    this.wayOut = wayOut;
  }

  /** For a file that has, or says it has, more of something than we read. */
  public static Damage pastLimit(String what, long limit) {
    return new Damage(
        "has " + what + ", above the limit of " + number(limit),
        "If the file is sound, export it again with fewer.");
  }

  /** For a file that is cut short. */
  public static Damage endsAfter(long found, long promised, String things) {
    return new Damage("ends after " + number(found) + " of its " + number(promised) + " " + things);
  }

  /** Empty where the file should be copied again. */
  public String wayOut() {
    return wayOut;
  }

  /** A count or a position as messages show it. */
  public static String number(long value) {
    return Figures.text("%,d", value);
  }
}
