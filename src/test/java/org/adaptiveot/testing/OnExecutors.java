package org.adaptiveot.testing;

import java.util.function.Supplier;
import org.adaptiveot.jobs.DriverLimit;

/** Sends a job through Spark, however small it is. */
public final class OnExecutors {
  private OnExecutors() {}

  public static <T> T call(Supplier<T> job) {
    LocalSpark.session(); // or it would take up the property for good
    System.setProperty(DriverLimit.SETTING, "0");
    try {
      return job.get();
    } finally {
      System.clearProperty(DriverLimit.SETTING);
    }
  }
}
