package org.adaptiveot.jobs.transport.files;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.adaptiveot.core.Parcel;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Threads;
import org.adaptiveot.jobs.Stages;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Runs a stage of independent tasks and returns their results in order.
 *
 * @param spark null to run them on this JVM's threads. Of several failures there the first in order
 *     is thrown, once all is still
 */
public record Tasks(Progress progress, @Nullable SparkSession spark) {
  /** Work that can travel. */
  @FunctionalInterface
  public interface Task<T> extends Supplier<T>, Serializable {}

  public <T> List<T> run(String stage, List<Task<T>> tasks) {
    if (spark == null) {
      progress.stage(stage);
      return Threads.map(tasks, Integer.MAX_VALUE, Task::get, progress::done);
    }
    JavaRDD<Parcel<T>> results = spread(spark, tasks).map(task -> new Parcel<>(task.get()));
    return new Stages(progress)
        .run(stage, spark.sparkContext(), results::collect).stream().map(Parcel::open).toList();
  }

  /** The items in order, with a partition for each unless there are very many. */
  public static <T> JavaRDD<T> spread(SparkSession spark, List<T> items) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    int partitions = Math.min(items.size(), 64 * context.defaultParallelism());
    return context
        .parallelize(items.stream().map(Parcel::new).toList(), Math.max(1, partitions))
        .map(Parcel::open);
  }
}
