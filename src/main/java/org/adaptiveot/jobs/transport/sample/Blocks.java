package org.adaptiveot.jobs.transport.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * Packs batches of any length into blocks that begin at multiples of {@link Block#ROWS}. A batch is
 * an array of columns, the last of which holds the weights.
 */
public final class Blocks {
  private static final double[] UNIT_WEIGHTS = Dense.filled(Block.ROWS, 1);

  private final List<Block> full = new ArrayList<>();
  private double[][] open = new double[0][];
  private int filled;
  private long firstRow;

  /** Starts at a row that begins a block. */
  public Blocks(long firstRow) {
    this.firstRow = firstRow;
  }

  /** Copies the rows of a batch. */
  public void add(double[][] batch) {
    int from = 0;
    while (from < batch[0].length) {
      if (filled == 0) {
        open = new double[batch.length][Block.ROWS];
      }
      int count = Math.min(batch[0].length - from, Block.ROWS - filled);
      for (int j = 0; j < batch.length; j++) {
        System.arraycopy(batch[j], from, open[j], filled, count);
      }
      from += count;
      filled += count;
      if (filled == Block.ROWS) {
        seal(open);
      }
    }
  }

  /** All blocks, of which only the last may be short. */
  public List<Block> finish() {
    if (filled > 0) {
      seal(Dense.slice(open, 0, filled));
    }
    return full;
  }

  private void seal(double[][] batch) {
    double[] weights = batch[batch.length - 1];
    full.add(
        new Block(
            Arrays.copyOf(batch, batch.length - 1),
            Arrays.equals(weights, UNIT_WEIGHTS) ? UNIT_WEIGHTS : weights,
            firstRow));
    firstRow += filled;
    filled = 0;
  }
}
