package org.adaptiveot.jobs.change.engine;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;

/**
 * Values in numbered partitions. Nothing is worked out before {@link #shuffle}, {@link #collect} or
 * {@link #reduce} asks, and then again for each of them unless it is kept.
 */
public interface Partitioned<T> {
  /** A function that can travel to an executor. */
  @FunctionalInterface
  interface Step<A, B> extends Function<A, B>, Serializable {}

  /** The same with two arguments. */
  @FunctionalInterface
  interface Join<A, B, C> extends BiFunction<A, B, C>, Serializable {}

  /** Where kept values lie on an executor. */
  enum Medium {
    MEMORY,
    DISK
  }

  int partitions();

  <R> Partitioned<R> flatMap(Step<T, List<R>> step);

  default <R> Partitioned<R> map(Step<T, R> step) {
    return flatMap(value -> List.of(step.apply(value)));
  }

  default Partitioned<T> filter(Step<T, Boolean> test) {
    return flatMap(value -> test.apply(value) ? List.of(value) : List.of());
  }

  /** Gives each partition's values, which come in no fixed order, to its owner in the list. */
  <O, R> Partitioned<R> gather(List<O> owners, Join<O, Iterator<T>, List<R>> step);

  /** The same with the partition's number as its owner. */
  default <R> Partitioned<R> gather(Join<Integer, Iterator<T>, List<R>> step) {
    return gather(IntStream.range(0, partitions()).boxed().toList(), step);
  }

  /** Moves every value now to the partition of its key, modulo their number. */
  Partitioned<T> shuffle(Step<T, Integer> key, int partitions);

  /** These partitions, and then the other's. */
  Partitioned<T> followedBy(Partitioned<T> other);

  /** The same values, worked out once and kept until the engine is closed. */
  Partitioned<T> kept(Medium medium);

  /** All values in the driver, partition by partition. */
  List<T> collect();

  /** Merges the values, of which there must be some, in a tree and in no fixed order. */
  T reduce(Join<T, T, T> merge);

  /** What is left of an iterator. */
  static <T> List<T> listed(Iterator<T> values) {
    return IteratorUtils.toList(values);
  }
}
