package org.adaptiveot.jobs.change.settings;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Declares an option once: {@code maxShift} is the flag --max-shift, max_shift in the summary, and
 * a part of what a resumed run must share with the interrupted one.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Flag {
  /** What stands for its value in the help. */
  String label();

  String help();
}
