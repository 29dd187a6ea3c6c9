package org.adaptiveot.solver.sample;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.game.Block;

/** Holds out a random share of the rows, by their numbers. A row that is left out weighs zero. */
public record HoldOut(double share, long seed) implements Serializable {
  public Block heldOut(Block block) {
    return side(block, true);
  }

  public Block rest(Block block) {
    return side(block, false);
  }

  private Block side(Block block, boolean held) {
    double[] weights = new double[block.size()];
    Arrays.setAll(weights, i -> (block.uniform(i, seed) < share) == held ? block.weights()[i] : 0);
    return block.withWeights(weights);
  }
}
