package org.adaptiveot.jobs.change.spark;

import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.adaptiveot.jobs.DriverLimit;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.DriverEngine;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.spark.sql.SparkSession;

/**
 * Leaves a survey to the driver where Spark would only cost time, and starts Spark for the others.
 *
 * @param session asked for only when the driver will not do
 * @param settings gives a Spark setting's value, or the second argument if it has none
 */
public record SparkWhenLarge(Supplier<SparkSession> session, BinaryOperator<String> settings)
    implements Engines {
  /** Comparing this many points takes a few cores about as long as starting Spark does. */
  private static final long DRIVER_POINTS = 4_000_000;

  /** The heap that a point needs when all windows are compared at once. */
  private static final long BYTES_PER_POINT = 1200;

  /** Twice what the packed points and their shuffle take. */
  private static final long PACKED_BYTES_PER_POINT = 64;

  /** Twice what a core's window takes. */
  private static final long BYTES_PER_CORE = 1_000_000_000;

  /** With the settings that spark-submit hands to the driver as system properties. */
  public SparkWhenLarge(Supplier<SparkSession> session) {
    this(session, System::getProperty);
  }

  @Override
  public Workers workers() {
    return isLocal() ? Workers.HERE : Workers.orSpark(session);
  }

  @Override
  public Engine forSurvey(long points, Stages stages) {
    long heap = Runtime.getRuntime().maxMemory();

    long spare = heap - Runtime.getRuntime().availableProcessors() * BYTES_PER_CORE;
    long room =
        Math.max(
            Math.min(DRIVER_POINTS, heap / BYTES_PER_POINT),
            isLocal() ? spare / PACKED_BYTES_PER_POINT : 0);
    return points <= DriverLimit.of(settings, room)
        ? new DriverEngine(stages)
        : new SparkEngine(stages.run("Starting Spark", session), stages);
  }

  /** On the driver's own threads, all that Spark adds is a disk. */
  private boolean isLocal() {
    return settings.apply("spark.master", "local[*]").equals("local[*]");
  }
}
