package org.adaptiveot.solver.sample;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * A bounded set of points that stands for a sample.
 *
 * @param weights positive, and adding up to one
 * @param noise the variance of a function's mean over these points, as a share of the function's
 *     own variance: 1/n for n independent points
 */
public record PointSet(double[][] rows, double[] weights, double noise) {

  /** Independent draws, with positive weights on any scale. */
  public static PointSet drawn(Block block) {
    double[] weights = Dense.times(1 / Arrays.stream(block.weights()).sum(), block.weights());
    return new PointSet(block.rows(), weights, Dense.dot(weights, weights));
  }

  public int size() {
    return weights.length;
  }

  public int dimension() {
    return rows[0].length;
  }

  public Block block() {
    return Block.ofRows(rows, weights);
  }

  /** Some of the points, with their weights as they are. */
  Block select(int[] members) {
    double[][] columns = new double[dimension()][members.length];
    double[] chosen = new double[members.length];
    for (int k = 0; k < members.length; k++) {
      chosen[k] = weights[members[k]];
      for (int j = 0; j < columns.length; j++) {
        columns[j][k] = rows[members[k]][j];
      }
    }
    return new Block(columns, chosen, 0);
  }
}
