package org.adaptiveot.solver.sample;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Sample;

/**
 * Drops the rows of no weight and numbers the rest anew, so that random draws, which go by a row's
 * number, are those of a sample that never had them.
 *
 * @param numbers the new first row of each block, by its old one
 */
public record Weighty(Map<Long, Long> numbers) implements BlockFunction {
  /** One pass. */
  public static Sample rowsOf(Sample sample) {
    Map<Long, Long> numbers = new HashMap<>();
    long next = 0;
    for (long[] block : sample.sum(new Counts())) {
      numbers.put(block[0], next);
      next += block[1];
    }
    return sample.push(new Weighty(numbers));
  }

  @Override
  public Block apply(Block block) {
    Block weighty = block.withoutWeightlessRows();
    return new Block(
        weighty.columns(), weighty.weights(), numbers.getOrDefault(block.firstRow(), 0L));
  }

  /** For each block, its first row and its rows of positive weight. */
  private record Counts() implements Aggregator<List<long[]>> {
    @Override
    public List<long[]> sum(Block block) {
      return List.of(new long[] {block.firstRow(), block.withoutWeightlessRows().size()});
    }

    @Override
    public List<long[]> merge(List<long[]> first, List<long[]> second) {
      return Stream.concat(first.stream(), second.stream()).toList();
    }
  }
}
