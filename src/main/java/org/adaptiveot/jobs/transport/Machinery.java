package org.adaptiveot.jobs.transport;

import java.util.List;
import java.util.function.Supplier;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.transport.files.Input;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.files.Tasks;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.spark.sql.SparkSession;

/**
 * What a job from files to files runs on.
 *
 * @param spark starts the session, and is asked only when the driver will not do
 */
public record Machinery(Storage storage, Supplier<SparkSession> spark, Progress progress) {
  List<Input> open(List<String> paths, Input.Options options, Progress notes) {
    return paths.stream()
        .map(path -> Input.open(path, options, storage, Workers.orSpark(spark), notes))
        .toList();
  }

  /** Opens the inputs, and finds the same columns in each. */
  List<Selection> select(List<String> paths, Sampling sampling, Notes notes) {
    return Selection.of(
        open(paths, sampling.options(), notes), sampling.columns(), sampling.weight(), notes);
  }

  /** spark-submit hands Spark's settings to the driver as system properties. */
  Placement placement(int dimension, int copies) {
    return Placement.of(dimension, copies, System::getProperty);
  }

  /** Who copies an input. It streams through, so one copy is more than is ever held. */
  Tasks copying(Input input, int dimension) {
    boolean small = input.roughRows() <= placement(dimension, 1).driverPoints();
    return new Tasks(progress, small ? null : spark.get());
  }
}
