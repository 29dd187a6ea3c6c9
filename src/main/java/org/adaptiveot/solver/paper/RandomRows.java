package org.adaptiveot.solver.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Sample;

/**
 * Draws rows of positive weight without replacement, in random order, by keeping those with the
 * least random keys. The sum is a block that has the key as one more column.
 */
record RandomRows(int most, long seed) implements Aggregator<Block> {
  /** At most so many rows, which keep their weights. */
  static Block of(Sample sample, int most, long seed) {
    Block keyed = sample.sum(new RandomRows(most, seed));
    return keyed.withColumns(Arrays.copyOf(keyed.columns(), sample.dimension()));
  }

  @Override
  public Block sum(Block block) {
    double[][] columns = Arrays.copyOf(block.columns(), block.dimension() + 1);
    columns[block.dimension()] =
        IntStream.range(0, block.size()).mapToDouble(i -> block.uniform(i, seed)).toArray();
    return least(block.withColumns(columns));
  }

  @Override
  public Block merge(Block first, Block second) {
    return least(Block.joined(List.of(first, second)));
  }

  private Block least(Block keyed) {
    double[] keys = keyed.columns()[keyed.dimension() - 1];
    double[] sorted =
        IntStream.range(0, keys.length)
            .filter(i -> keyed.weights()[i] > 0)
            .mapToDouble(i -> keys[i])
            .sorted()
            .toArray();
    double bar = sorted.length > most ? sorted[most] : 1;
    return keyed.select(
        IntStream.range(0, keys.length)
            .filter(i -> keyed.weights()[i] > 0 && keys[i] < bar)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .mapToInt(Integer::intValue)
            .toArray());
  }
}
