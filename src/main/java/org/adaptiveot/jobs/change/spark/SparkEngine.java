package org.adaptiveot.jobs.change.spark;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Runs each partition as a Spark task. */
final class SparkEngine implements Engine {
  private final JavaSparkContext spark;
  private final Stages stages;
  private final List<JavaRDD<?>> persisted = new CopyOnWriteArrayList<>();

  SparkEngine(SparkSession session, Stages stages) {
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    this.stages = stages;
  }

  @Override
  public <T> Partitioned<T> each(List<T> values) {
    return new Distributed<>(spark.parallelize(values, values.size()));
  }

  @Override
  public <T> T stage(String name, Supplier<T> work) {
    return stages.run(name, spark.sc(), work);
  }

  @Override
  public int parallelism() {
    return spark.defaultParallelism();
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      persisted.forEach(values -> values.unpersist(false));
    }
  }

  private final class Distributed<T> implements Partitioned<T> {
    private final JavaRDD<T> values;

    Distributed(JavaRDD<T> values) {
      this.values = values;
    }

    @Override
    public int partitions() {
      return values.getNumPartitions();
    }

    @Override
    public <R> Partitioned<R> flatMap(Step<T, List<R>> step) {
      return new Distributed<>(values.flatMap(value -> step.apply(value).iterator()));
    }

    @Override
    public <O, R> Partitioned<R> gather(List<O> owners, Join<O, Iterator<T>, List<R>> step) {
      return new Distributed<>(
          values.zipPartitions(
              spark.parallelize(owners, owners.size()),
              (arrived, owner) -> step.apply(owner.next(), arrived).iterator()));
    }

    @Override
    public Partitioned<T> shuffle(Step<T, Integer> key, int partitions) {
      JavaRDD<T> moved =
          values
              .mapToPair(value -> new Tuple2<>(key.apply(value), value))
              .partitionBy(new HashPartitioner(partitions))
              .values();
      // An action that reads nothing runs the shuffle's first half.
      moved.mapPartitions(all -> Collections.emptyIterator()).collectPartitions(new int[] {0});
      return new Distributed<>(moved);
    }

    @Override
    public Partitioned<T> followedBy(Partitioned<T> other) {
      return new Distributed<>(values.union(((Distributed<T>) other).values));
    }

    @Override
    public Partitioned<T> kept(Medium medium) {
      persisted.add(
          values.persist(
              medium == Medium.DISK ? StorageLevel.DISK_ONLY() : StorageLevel.MEMORY_ONLY()));
      return this;
    }

    @Override
    public List<T> collect() {
      return values.collect();
    }

    @Override
    public T reduce(Join<T, T, T> merge) {
      return values.treeReduce((one, other) -> merge.apply(one, other));
    }
  }
}
