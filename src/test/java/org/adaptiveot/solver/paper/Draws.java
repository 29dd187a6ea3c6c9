package org.adaptiveot.solver.paper;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/** Seeded samples for the solvers' tests. */
final class Draws {
  private Draws() {}

  static Block normal(long seed, int points, int dimension) {
    return image(seed, points, dimension, x -> x);
  }

  /** The image of standard normal points. */
  static Block image(long seed, int points, int dimension, UnaryOperator<double[]> map) {
    Random random = new Random(seed);
    double[][] rows = new double[points][dimension];
    for (int i = 0; i < points; i++) {
      Arrays.setAll(rows[i], j -> random.nextGaussian());
      rows[i] = map.apply(rows[i]);
    }
    return Block.ofRows(rows);
  }

  /** The mean of ‖a − b‖ᵖ over pairs of rows. */
  static double meanDistance(Block a, Block b, double power) {
    double sum = 0;
    for (int i = 0; i < a.size(); i++) {
      sum += Math.pow(Dense.norm(Dense.plus(a.row(i), -1, b.row(i))), power);
    }
    return sum / a.size();
  }
}
