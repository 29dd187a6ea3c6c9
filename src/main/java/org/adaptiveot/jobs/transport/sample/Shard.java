package org.adaptiveot.jobs.transport.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;

/** The consecutive blocks of one partition, as bare arrays that any serializer can spill. */
final class Shard implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[][][] columns;
  private final double[][] weights;
  private final long[] firstRows;

  Shard(List<Block> blocks) {
    columns = blocks.stream().map(Block::columns).toArray(double[][][]::new);
    weights = blocks.stream().map(Block::weights).toArray(double[][]::new);
    firstRows = blocks.stream().mapToLong(Block::firstRow).toArray();
  }

  List<Block> through(List<BlockFunction> functions) {
    List<Block> blocks = new ArrayList<>();
    for (int k = 0; k < firstRows.length; k++) {
      blocks.add(block(k, functions));
    }
    return blocks;
  }

  <S> S sum(List<BlockFunction> view, Aggregator<S> aggregator) {
    return sum(view, aggregator, 0, firstRows.length);
  }

  private <S> S sum(List<BlockFunction> view, Aggregator<S> aggregator, int from, int to) {
    if (to - from == 1) {
      return aggregator.sum(block(from, view));
    }
    int middle = BranchPartitioner.middle(from, to);
    return aggregator.merge(sum(view, aggregator, from, middle), sum(view, aggregator, middle, to));
  }

  private Block block(int k, List<BlockFunction> functions) {
    Block block = new Block(columns[k], weights[k], firstRows[k]);
    for (BlockFunction function : functions) {
      block = function.apply(block);
    }
    return block;
  }
}
