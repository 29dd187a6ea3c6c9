package org.adaptiveot.jobs.change.engine;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.core.Threads;
import org.adaptiveot.jobs.Stages;
import org.apache.commons.collections4.ListUtils;

/** Runs every task on this JVM's threads, with no Spark session. */
public final class DriverEngine implements Engine {
  private final Stages stages;

  public DriverEngine(Stages stages) {
    this.stages = stages;
  }

  @Override
  public <T> Partitioned<T> each(List<T> values) {
    return lazily(values.size(), k -> List.of(values.get(k)));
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

  private <T> Partitioned<T> lazily(int partitions, IntFunction<List<T>> content) {
    return new Lists<>(
        IntStream.range(0, partitions)
            .<Supplier<List<T>>>mapToObj(k -> () -> content.apply(k))
            .toList());
  }

  /** Once it has run, the work and all that it was made from can be collected. */
  private static <T> Supplier<T> once(Supplier<T> work) {
    AtomicReference<Supplier<T>> state = new AtomicReference<>(work);
    return () -> {
      T value = Objects.requireNonNull(state.get()).get();
      state.set(() -> value);
      return value;
    };
  }

  private final class Lists<T> implements Partitioned<T> {
    private final List<Supplier<List<T>>> parts;

    Lists(List<Supplier<List<T>>> parts) {
      this.parts = parts;
    }

    @Override
    public int partitions() {
      return parts.size();
    }

    @Override
    public <R> Partitioned<R> flatMap(Step<T, List<R>> step) {
      return lazily(partitions(), k -> flat(parts.get(k).get().stream().map(step).toList()));
    }

    @Override
    public <O, R> Partitioned<R> gather(List<O> owners, Join<O, Iterator<T>, List<R>> step) {
      return lazily(partitions(), k -> step.apply(owners.get(k), parts.get(k).get().iterator()));
    }

    @Override
    public Partitioned<T> shuffle(Step<T, Integer> key, int count) {
      Map<Integer, List<T>> sorted =
          collect().stream()
              .collect(Collectors.groupingBy(one -> Math.floorMod(key.apply(one), count)));
      return lazily(count, k -> sorted.getOrDefault(k, List.of()));
    }

    @Override
    public Partitioned<T> followedBy(Partitioned<T> other) {
      return new Lists<>(ListUtils.union(parts, ((Lists<T>) other).parts));
    }

    @Override
    public Partitioned<T> kept(Medium medium) {
      return new Lists<>(parts.stream().map(DriverEngine::once).toList());
    }

    /** A failure is thrown once every task has ended, so that none writes after the clean-up. */
    @Override
    public List<T> collect() {
      return flat(Threads.map(parts, Integer.MAX_VALUE, Supplier::get, stages::done));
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
