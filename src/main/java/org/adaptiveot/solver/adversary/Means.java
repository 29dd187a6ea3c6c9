package org.adaptiveot.solver.adversary;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;

/** Sums a function's columns under the weights, and last the weights themselves. */
record Means(BlockFunction function) implements Aggregator<double[]> {
  /** Few enough rows that hundreds of columns stay in cache. */
  private static final int TILE = 1024;

  /** The means of the function's columns, in one pass. */
  static double[] of(Sample sample, BlockFunction function) {
    double[] sums = sample.sum(new Means(function));
    return Dense.times(1 / sums[sums.length - 1], Arrays.copyOf(sums, sums.length - 1));
  }

  @Override
  public double[] sum(Block block) {
    return IntStream.rangeClosed(0, block.size() / TILE)
        .mapToObj(
            k -> function.apply(block.slice(k * TILE, Math.min(block.size(), (k + 1) * TILE))))
        .map(
            tile ->
                Dense.joined(
                    Dense.times(tile.columns(), tile.weights()),
                    new double[] {Dense.sum(tile.weights())}))
        .reduce(this::merge)
        .orElseThrow();
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    return Dense.plus(first, 1, second);
  }
}
