package org.adaptiveot.solver.auto;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.math.Dense;

/**
 * A bounded set of points that stands for a sample.
 *
 * @param weights positive, and adding up to one
 * @param noise the variance of a function's mean over these points, as a share of the function's
 *     own variance: 1/n for n independent points
 * @param chance for each point that shares a cell of a {@link SampleSummary} with the next, the
 *     squared weight with which it stands for points that are left out; otherwise zero
 */
record PointSet(double[][] rows, double[] weights, double noise, double[] chance) {
  PointSet(double[][] rows, double[] weights, double noise) {
    this(rows, weights, noise, new double[weights.length]);
  }

  /** Independent draws, with positive weights on any scale. */
  static PointSet drawn(Block block) {
    double[] weights = Dense.times(1 / Arrays.stream(block.weights()).sum(), block.weights());
    return new PointSet(block.rows(), weights, Dense.dot(weights, weights));
  }

  int size() {
    return weights.length;
  }

  int dimension() {
    return rows[0].length;
  }

  Block block() {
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

  PointSet withRows(double[][] others) {
    return new PointSet(others, weights, noise, chance);
  }

  PointSet push(BlockFunction function) {
    return withRows(function.apply(block()).rows());
  }

  /** The image under a matrix of any height. */
  PointSet times(double[][] matrix) {
    return push(points -> points.times(matrix));
  }
}
