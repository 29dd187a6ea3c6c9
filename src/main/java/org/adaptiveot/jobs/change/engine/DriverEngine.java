package org.adaptiveot.jobs.change.engine;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.core.Threads;
import org.adaptiveot.jobs.Stages;

/** Runs every task on this JVM's threads, with no Spark session. */
public final class DriverEngine implements Engine {
  private final Stages stages;

  public DriverEngine(Stages stages) {
    this.stages = stages;
  }

  @Override
  public <T> Partitioned<T> each(List<T> values) {
    return new Lists<>(values.size(), partition -> List.of(values.get(partition)));
  }

  @Override
  public <T> T stage(String name, Supplier<T> work) {
    return stages.run(name, work);
  }

  @Override
  public int parallelism() {
    return Runtime.getRuntime().availableProcessors();
  }

  @Override
  public void close() {}

  private record Lists<T>(int partitions, IntFunction<List<T>> content) implements Partitioned<T> {
    @Override
    public <R> Partitioned<R> flatMap(Step<T, List<R>> step) {
      return new Lists<>(partitions, k -> flat(content.apply(k).stream().map(step).toList()));
    }

    @Override
    public <O, R> Partitioned<R> gather(List<O> owners, Join<O, Iterator<T>, List<R>> step) {
      return new Lists<>(partitions, k -> step.apply(owners.get(k), content.apply(k).iterator()));
    }

    @Override
    public Partitioned<T> shuffle(Step<T, Integer> key, int count) {
      Map<Integer, List<T>> sorted =
          collect().stream()
              .collect(Collectors.groupingBy(one -> Math.floorMod(key.apply(one), count)));
      return new Lists<>(count, k -> sorted.getOrDefault(k, List.of()));
    }

    @Override
    public Partitioned<T> followedBy(Partitioned<T> other) {
      IntFunction<List<T>> rest = ((Lists<T>) other).content;
      return new Lists<>(
          partitions + other.partitions(),
          k -> k < partitions ? content.apply(k) : rest.apply(k - partitions));
    }

    @Override
    public Partitioned<T> kept(Medium medium) {
      AtomicReferenceArray<List<T>> known = new AtomicReferenceArray<>(partitions);
      return new Lists<>(
          partitions, k -> known.updateAndGet(k, old -> old == null ? content.apply(k) : old));
    }

    /** A failure is thrown once every task has ended, so that none writes after the clean-up. */
    @Override
    public List<T> collect() {
      List<Integer> all = IntStream.range(0, partitions).boxed().toList();
      return flat(Threads.map(all, Integer.MAX_VALUE, content::apply, share -> {}));
    }

    @Override
    public T reduce(Join<T, T, T> merge) {
      return collect().stream().reduce(merge::apply).orElseThrow();
    }

    private static <T> List<T> flat(List<List<T>> lists) {
      return lists.stream().flatMap(List::stream).toList();
    }
  }
}
