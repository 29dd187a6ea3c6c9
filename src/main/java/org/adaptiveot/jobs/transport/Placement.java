package org.adaptiveot.jobs.transport;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.adaptiveot.jobs.DriverLimit;
import org.adaptiveot.jobs.transport.sample.SparkSamples;
import org.adaptiveot.jobs.transport.sample.SparkSamples.Counted;

/**
 * Decides where samples are solved. The answer has the same bits either way, so this is a matter of
 * speed and memory alone.
 *
 * @param driverPoints the most points, of all samples together, that the driver takes by itself
 */
public record Placement(int dimension, long driverPoints) {

  /** Below this a pass is over before a cluster has started its tasks. */
  private static final long DRIVER_POINTS_BESIDE_A_CLUSTER = 500_000;

  /** A sample that Spark has read. */
  public record Waiting(String name, Counted rows, long skippedRows) {}

  /**
   * In local mode, Spark adds only that it can spill to disk.
   *
   * @param copies how many images of a sample the solver holds at once
   * @param settings gives a Spark setting's value, or the second argument if it has none
   */
  public static Placement of(int dimension, int copies, BinaryOperator<String> settings) {
    long bytesPerPoint = (long) Double.BYTES * (dimension + 1) * copies;
    long most = Runtime.getRuntime().maxMemory() / 2 / bytesPerPoint;
    if (!settings.apply("spark.master", "local").matches("local(\\[.*])?")) {
      most = Math.min(most, DRIVER_POINTS_BESIDE_A_CLUSTER);
    }
    return new Placement(dimension, DriverLimit.of(settings, most));
  }

  /** Brings all samples to the driver, or leaves all on the executors. */
  public List<Loaded> settle(SparkSamples owner, List<Waiting> samples) {
    boolean small =
        samples.stream().mapToLong(one -> one.rows().rows()).sum() <= driverPoints
            && samples.stream().allMatch(one -> one.rows().mayBeCollected(dimension));
    List<Loaded> loaded = new ArrayList<>();
    for (Waiting one : samples) {
      loaded.add(
          small || one.rows().rows() == 0
              ? Loaded.of(one.name(), one.rows().collect(), one.skippedRows())
              : Loaded.of(
                  one.name(),
                  one.rows().distribute(dimension),
                  one.skippedRows(),
                  owner.kernels()));
    }
    return loaded;
  }
}
