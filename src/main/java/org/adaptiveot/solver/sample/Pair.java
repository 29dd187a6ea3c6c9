package org.adaptiveot.solver.sample;

import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.MemorySample;

/** Points of the source and of the target, in memory. */
public record Pair(Block source, Block target) {
  /** The variance of the gap between a function's two means, as a share of its own variance. */
  public double noise() {
    return 1 / source.effectiveSize() + 1 / target.effectiveSize();
  }

  public int dimension() {
    return source.dimension();
  }

  /** What is left of the problem once the source has been moved. */
  public Pair after(BlockFunction map) {
    return new Pair(MemorySample.of(source).push(map).collect(), target);
  }

  /** A random part of each side, of about so many points at most. */
  public Pair thinned(int points, long seed) {
    return new Pair(
        Pilot.draw(MemorySample.of(source), points, seed),
        Pilot.draw(MemorySample.of(target), points, seed));
  }
}
