package org.adaptiveot.solver.sample;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Gatherer;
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
    Gatherer<long[]> counts =
        block -> List.of(new long[] {block.firstRow(), block.withoutWeightlessRows().size()});
    for (long[] block : sample.sum(counts)) {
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
}
