package org.adaptiveot.sources.tiles;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.adaptiveot.core.Parcel;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Who looks at many files: this JVM's threads, or Spark's executors when that is worth it.
 *
 * @param session null if Spark is never to be started
 */
public record Workers(@Nullable Supplier<SparkSession> session) {
  public static final Workers HERE = new Workers(null);

  private static final int MOST_INPUTS_HERE = 500;
  private static final long MOST_BYTES_HERE = 64L << 20;
  private static final int TASKS_PER_CORE = 4;

  /** Work that can travel. */
  @FunctionalInterface
  public interface Task<T, R> extends Function<T, R>, Serializable {}

  /** Asks for the session only when there are many inputs or many bytes. */
  public static Workers orSpark(Supplier<SparkSession> session) {
    return new Workers(session);
  }

  /** The task's results in the order of its inputs, for which it reads about so many bytes. */
  public <T, R> List<R> map(List<T> inputs, long bytes, Task<T, R> task) {
    boolean few = inputs.size() <= MOST_INPUTS_HERE && bytes <= MOST_BYTES_HERE;
    if (session == null || few || inputs.size() <= 1) {
      return inputs.parallelStream().map(task).toList();
    }
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(session.get().sparkContext());
    int share = 1 + (inputs.size() - 1) / (TASKS_PER_CORE * spark.defaultParallelism());
    var shares =
        ListUtils.partition(inputs, share).stream()
            .map(some -> new Parcel<>(new ArrayList<>(some)))
            .toList();
    var results =
        spark
            .parallelize(shares, shares.size())
            .map(some -> new Parcel<>(some.open().stream().map(task).toList()));
    return results.collect().stream().flatMap(some -> some.open().stream()).toList();
  }

  /** For each tile, the task's results on its splits, merged in order. */
  public <R> List<R> reduce(List<Tile> tiles, Task<TileSplit, R> task, BinaryOperator<R> merge) {
    List<TileSplit> splits =
        tiles.stream().flatMap(tile -> tile.splits(Tile.USUAL_SPLIT).stream()).toList();
    List<R> results =
        map(splits, tiles.stream().mapToLong(tile -> tile.file().bytes()).sum(), task);
    List<R> merged = new ArrayList<>();
    for (int i = 0; i < splits.size(); i++) {
      merged.add(
          splits.get(i).first() == 0
              ? results.get(i)
              : merge.apply(merged.remove(merged.size() - 1), results.get(i)));
    }
    return merged;
  }
}
