package org.adaptiveot.solver.sample;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Gatherer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;

/**
 * Draws each row with probability weight / threshold, or surely if that is above one. Rows keep
 * their order, and rows of no weight are never drawn.
 */
public record Pilot(double threshold, long seed) implements Gatherer<Block> {
  /** A pilot of about this many rows at most, or of all the rows if there are no more. */
  public static Pilot of(Moments moments, int size, long seed) {
    return new Pilot(moments.count() <= size ? 0 : moments.weight() / size, seed);
  }

  /** Two passes, for about this many rows at most. */
  public static Block draw(Sample sample, int size, long seed) {
    return of(Moments.of(sample), size, seed).draw(sample);
  }

  /** Two passes, for this many rows or nearly all that there are, in random order. */
  public static Block shuffled(Sample sample, int size, long seed) {
    Block drawn = draw(sample, 2 * size, seed);
    int[] order = Dense.order(new SplittableRandom(seed).doubles(drawn.size()).toArray());
    return drawn.select(Arrays.copyOf(order, Math.min(size, order.length)));
  }

  /** The drawn rows, weighted so that their sums are unbiased for the sample's. */
  public Block draw(Sample sample) {
    return Block.joined(sample.sum(this));
  }

  @Override
  public List<Block> sum(Block block) {
    Block chosen = block.where(i -> block.weights()[i] > threshold * block.uniform(i, seed));
    double[] weights = Arrays.stream(chosen.weights()).map(w -> Math.max(w, threshold)).toArray();
    return List.of(chosen.withWeights(weights));
  }
}
