package org.adaptiveot.jobs.transport.sample;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.apache.commons.lang3.stream.Streams;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Puts samples on Spark and owns all that they cache. Closing it frees every block. */
public final class SparkSamples implements AutoCloseable {
  /** 32 MB: a pass over that dwarfs the start of a task, and a small executor holds many. */
  private static final long NUMBERS_PER_PARTITION = 1 << 22;

  private final Map<Integer, JavaRDD<?>> held = new ConcurrentHashMap<>();
  private final Set<String> kernels = new TreeSet<>();

  /** Reads batches once, in the layout of {@link Blocks}, and counts their rows. */
  public Counted count(JavaRDD<double[][]> batches) {
    List<Long> sizes = hold(batches).mapPartitions(SparkSamples::rowsOf).collect();
    long[] starts = new long[sizes.size() + 1];
    for (int k = 0; k < sizes.size(); k++) {
      starts[k + 1] = starts[k] + sizes.get(k);
    }
    return new Counted(batches, starts);
  }

  /** The kernels of the executors that have packed a sample. */
  public List<String> kernels() {
    return List.copyOf(kernels);
  }

  @Override
  public void close() {
    held.values().forEach(this::release);
  }

  <T> JavaRDD<T> hold(JavaRDD<T> rdd) {
    held.put(rdd.id(), rdd);
    return rdd.persist(StorageLevel.MEMORY_AND_DISK());
  }

  void release(JavaRDD<?> rdd) {
    if (held.remove(rdd.id()) != null && !rdd.context().isStopped()) {
      rdd.unpersist(false);
    }
  }

  /** Rows that wait on the executors. Either way of taking them frees them. */
  public final class Counted {
    private final JavaRDD<double[][]> batches;
    private final long[] starts;

    private Counted(JavaRDD<double[][]> batches, long[] starts) {
      this.batches = batches;
      this.starts = starts;
    }

    public long rows() {
      return starts[starts.length - 1];
    }

    /** Whether Spark's limit on one result lets the rows through, with room for their wrapping. */
    public boolean mayBeCollected(int dimension) {
      long limit = batches.context().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
      return limit == 0 || rows() * (dimension + 1) * Double.BYTES <= limit / 2;
    }

    /** Brings the rows to the driver. */
    public List<Block> collect() {
      Blocks blocks = new Blocks(0);
      batches.collect().forEach(blocks::add);
      release(batches);
      return blocks.finish();
    }

    /** Deals at least one row evenly to partitions that suit their size and the cluster's. */
    public SparkSample distribute(int dimension) {
      int cores = batches.context().defaultParallelism();
      // With several tasks a core, little is lost when the cores do not divide the partitions.
      long busy = Integer.bitCount(cores) == 1 ? cores : 3L * cores;
      return distribute(
          dimension, Math.max(busy, 1 + rows() * (dimension + 1) / NUMBERS_PER_PARTITION));
    }

    SparkSample distribute(int dimension, long partitions) {
      BranchPartitioner layout = new BranchPartitioner(rows(), partitions);
      long[] firstRows = starts;
      JavaRDD<Tuple2<Long, double[][]>> pieces =
          batches.mapPartitionsWithIndex((k, own) -> numbered(own, firstRows[k]), false);
      JavaRDD<Shard> shards =
          hold(
              JavaPairRDD.fromJavaRDD(pieces)
                  .partitionBy(layout)
                  .mapPartitions(SparkSamples::packed));
      kernels.addAll(shards.map(shard -> Kernel.chosen().name()).collect());
      release(batches);
      return new SparkSample(SparkSamples.this, layout, shards, List.of(), dimension);
    }
  }

  private static Iterator<Long> rowsOf(Iterator<double[][]> batches) {
    return List.of(Streams.of(batches).mapToLong(batch -> batch[0].length).sum()).iterator();
  }

  /** Cuts batches where blocks end, and gives each piece the number of its first row. */
  private static Iterator<Tuple2<Long, double[][]>> numbered(
      Iterator<double[][]> batches, long firstRow) {
    long[] row = {firstRow};
    return Streams.of(batches)
        .flatMap(
            batch -> {
              List<Tuple2<Long, double[][]>> pieces = new ArrayList<>();
              for (int from = 0, count; from < batch[0].length; from += count, row[0] += count) {
                count = (int) Math.min(batch[0].length - from, Block.ROWS - row[0] % Block.ROWS);
                pieces.add(new Tuple2<>(row[0], Dense.slice(batch, from, from + count)));
              }
              return pieces.stream();
            })
        .iterator();
  }

  private static Iterator<Shard> packed(Iterator<Tuple2<Long, double[][]>> pieces) {
    TreeMap<Long, double[][]> ordered = new TreeMap<>();
    pieces.forEachRemaining(piece -> ordered.put(piece._1(), piece._2()));
    Blocks blocks = new Blocks(ordered.firstKey());
    while (!ordered.isEmpty()) {
      blocks.add(ordered.pollFirstEntry().getValue());
    }
    return List.of(new Shard(blocks.finish())).iterator();
  }
}
