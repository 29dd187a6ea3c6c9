package org.adaptiveot.jobs.change.engine;

import java.util.List;
import java.util.function.Supplier;

/** Runs the stages of a job, in this JVM or on a cluster. Closing it frees what it has kept. */
public interface Engine extends AutoCloseable {
  /** One partition for each of these values, of which there must be some. */
  <T> Partitioned<T> each(List<T> values);

  /** Runs some work as a named and timed stage. */
  <T> T stage(String name, Supplier<T> work);

  /** How many tasks run at once. */
  int parallelism();

  @Override
  void close();
}
