package org.adaptiveot.jobs.transport.sample;

import org.adaptiveot.game.Block;
import org.apache.spark.Partitioner;

/**
 * Deals rows to partitions. A sample's sum halves its blocks again and again; the partitions are
 * the nodes of that tree at one depth. The lowest bit of a partition's index is the first turn from
 * the root, so the partitions that {@code treeAggregate} gathers, every m-th, form a whole branch.
 */
final class BranchPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  /** Up to 2 to this power of partial sums go straight to the driver: a second stage costs more. */
  private static final int FLAT_DEPTH = 6;

  private final long rows;
  private final int depth;

  /** At least as many partitions as wanted, if there are blocks for them. */
  BranchPartitioner(long rows, long wanted) {
    this.rows = rows;
    int enough = Long.SIZE - Long.numberOfLeadingZeros(wanted - 1);
    // treeAggregate gathers by the square root of the count, which must be a power of two too.
    int even = enough > FLAT_DEPTH ? enough + enough % 2 : enough;
    this.depth = Math.min(even, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(blocks()));
  }

  /** Where the in-memory sample halves a run of blocks. */
  static int middle(int from, int to) {
    return (from + to) >>> 1;
  }

  int depth() {
    return depth;
  }

  int aggregationStages() {
    return depth > FLAT_DEPTH ? 2 : 1;
  }

  @Override
  public int numPartitions() {
    return 1 << depth;
  }

  @Override
  public int getPartition(Object row) {
    long block = (Long) row / Block.ROWS;
    int partition = 0;
    int from = 0;
    int to = blocks();
    for (int level = 0; level < depth; level++) {
      int middle = middle(from, to);
      if (block < middle) {
        to = middle;
      } else {
        from = middle;
        partition |= 1 << level;
      }
    }
    return partition;
  }

  private int blocks() {
    return Math.toIntExact((rows + Block.ROWS - 1) / Block.ROWS);
  }
}
