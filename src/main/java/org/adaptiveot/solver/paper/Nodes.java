package org.adaptiveot.solver.paper;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.Pilot;

/** A path of samples from the source to the target, along which a sweep lays its local maps. */
record Nodes(DoubleFunction<Sample> path, Runnable release) implements AutoCloseable {
  /** The most target rows that a random pairing draws on, since every task gets a copy of them. */
  private static final int MOST_PARTNERS = 16_384;

  /** (1 − t)·μ + t·ν. */
  static Nodes mixtures(Sample source, Sample target) {
    double ratio = Moments.of(source).weight() / Moments.of(target).weight();
    return new Nodes(time -> Mixture.of(source, 1 - time, target, time * ratio), () -> {});
  }

  /** The displacement interpolants (1 − t)·x + t·T(x), from one cached sample of pairs. */
  static Nodes interpolants(Sample source, BlockFunction map) {
    int d = source.dimension();
    Sample pairs = source.map(2 * d, block -> block.beside(map.apply(block).columns())).cached();
    return new Nodes(
        time -> pairs.map(d, block -> block.withColumns(between(block.columns(), time))),
        pairs::release);
  }

  /**
   * The interpolants towards random target points. These are dealt out in proportion to their
   * weights, so that between samples of equal size and weight the pairing is a permutation.
   */
  static Nodes randomPairing(Sample source, Sample target, long seed) {
    Block pool = Pilot.shuffled(target, MOST_PARTNERS, seed);
    int hands = (int) Math.min(Moments.of(source).count(), MOST_PARTNERS);
    double[] cumulative = pool.weights().clone();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
    int[] dealt = new int[hands];
    for (int hand = 0, i = 0; hand < hands; hand++) {
      while (cumulative[i] < (hand + 0.5) / hands * cumulative[cumulative.length - 1]) {
        i++;
      }
      dealt[hand] = i;
    }
    Block partners = pool.select(dealt);
    return interpolants(
        source,
        block ->
            partners.select(
                IntStream.range(0, block.size())
                    .map(i -> Math.floorMod(block.firstRow() + i, hands))
                    .toArray()));
  }

  /** The node at a time from 0 to 1, as a lazy sample. */
  Sample at(double time) {
    return path.apply(time);
  }

  @Override
  public void close() {
    release.run();
  }

  private static double[][] between(double[][] pairs, double time) {
    int d = pairs.length / 2;
    return IntStream.range(0, d)
        .mapToObj(j -> Dense.plus(Dense.times(1 - time, pairs[j]), time, pairs[d + j]))
        .toArray(double[][]::new);
  }
}
