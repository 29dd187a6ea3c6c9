package org.adaptiveot.jobs;

import java.util.function.BinaryOperator;
import org.adaptiveot.core.InputException;

/** The most points that a job works on in the driver, without executors. */
public final class DriverLimit {
  /** The Spark setting that overrides a job's own limit. Zero always uses the executors. */
  public static final String SETTING = "spark.adaptiveot.maxDriverPoints";

  private DriverLimit() {}

  /**
   * The setting's value, or else the job's usual limit.
   *
   * @param settings gives a Spark setting's value, or the second argument if it has none
   */
  public static long of(BinaryOperator<String> settings, long usual) {
    String value = settings.apply(SETTING, Long.toString(usual)).strip();
    if (!value.matches("\\d{1,18}")) {
      throw new InputException(SETTING + " is a number of points, not '" + value + "'.");
    }
    return Long.parseLong(value);
  }
}
