package org.adaptiveot.jobs.transport.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Sample;
import org.apache.spark.api.java.JavaRDD;

/** Cached blocks on the executors, seen through the functions that are not cached yet. */
public record SparkSample(
    SparkSamples owner,
    BranchPartitioner layout,
    JavaRDD<Shard> shards,
    List<BlockFunction> view,
    int dimension)
    implements Sample {

  @Override
  public <S> S sum(Aggregator<S> aggregator) {
    // Spark copies the zero with the caller's class loader, and a pooled thread's lacks our jar.
    Thread caller = Thread.currentThread();
    ClassLoader own = caller.getContextClassLoader();
    caller.setContextClassLoader(SparkSample.class.getClassLoader());
    try {
      return sumInTree(aggregator);
    } finally {
      caller.setContextClassLoader(own);
    }
  }

  private <S> S sumInTree(Aggregator<S> aggregator) {
    List<BlockFunction> functions = view;
    int depth = layout.depth();
    return shards
        .<Branches<S>>mapPartitionsWithIndex(
            (partition, held) ->
                List.of(Branches.leaf(depth, partition, only(held).sum(functions, aggregator)))
                    .iterator(),
            false)
        .treeAggregate(
            new Branches<S>(),
            (sums, leaf) -> sums.add(leaf, aggregator),
            (sums, others) -> sums.add(others, aggregator),
            layout.aggregationStages())
        .total();
  }

  /** Submits both passes at once, so that no core waits for the first one's last task. */
  @Override
  public <S, T> Both<S, T> sumBeside(Aggregator<S> mine, Sample other, Aggregator<T> theirs) {
    // A new thread inherits the caller's job group and scheduler pool; a pooled one would not.
    var beside =
        CompletableFuture.supplyAsync(() -> other.sum(theirs), pass -> new Thread(pass).start());
    S first = sum(mine);
    try {
      return new Both<>(first, beside.join());
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public SparkSample map(int newDimension, BlockFunction function) {
    List<BlockFunction> longer = new ArrayList<>(view);
    longer.add(function);
    return new SparkSample(owner, layout, shards, longer, newDimension);
  }

  @Override
  public SparkSample cached() {
    DerivedShards derived = new DerivedShards(shards.rdd(), view);
    JavaRDD<Shard> held = owner.hold(derived.toJavaRDD());
    held.count();
    derived.cutLineage();
    return new SparkSample(owner, layout, held, List.of(), dimension);
  }

  @Override
  public void release() {
    if (view.isEmpty() && shards.rdd() instanceof DerivedShards) {
      owner.release(shards);
    }
  }

  /** Reads to the end, which is what releases Spark's lock on a cached block. */
  private static Shard only(java.util.Iterator<Shard> held) {
    Shard shard = held.next();
    if (held.hasNext()) {
      throw new IllegalStateException("A partition holds more than one shard");
    }
    return shard;
  }
}
