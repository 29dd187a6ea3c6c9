package org.adaptiveot.solver.potential;

import java.io.Serializable;
import org.adaptiveot.game.Block;

/**
 * The semi-dual objective, mean φ(source) + mean φ*(target), which the optimal potential minimises.
 * Its excess is about half the map's mean squared error. These are its terms at each point.
 */
record SemiDual(ConvexPotential potential) implements Serializable {
  private static final float TOLERANCE = 1e-6f;
  private static final int MOST_STEPS = 100;

  /** One column: φ(u). */
  Block values(Block points) {
    Coefficients coefficients = new Coefficients(potential);
    PointBatch batch = new PointBatch(coefficients);
    double[][] out = new double[1][points.size()];
    for (int from = 0; from < points.size(); from += PointBatch.SIZE) {
      load(points, from, batch.points);
      batch.evaluate(coefficients);
      store(batch.values, out[0], from);
    }
    return points.withColumns(out);
  }

  /** The columns of v's preimage under ∇φ, and last φ*(v). */
  Block conjugates(Block points) {
    int d = points.dimension();
    Coefficients coefficients = new Coefficients(potential);
    PointBatch batch = new PointBatch(coefficients);
    Preimages solver = new Preimages(batch);
    double[][] out = new double[d + 1][points.size()];
    for (int from = 0; from < points.size(); from += PointBatch.SIZE) {
      load(points, from, batch.points);
      load(points, from, solver.targets);
      solver.solve(coefficients, 0, TOLERANCE * d, MOST_STEPS);
      for (int j = 0; j <= d; j++) {
        store(j < d ? batch.points[j] : solver.conjugates, out[j], from);
      }
    }
    return points.withColumns(out);
  }

  private static void load(Block points, int from, float[][] batch) {
    for (int j = 0; j < batch.length; j++) {
      for (int i = 0; i < PointBatch.SIZE; i++) {
        batch[j][i] = (float) points.columns()[j][Math.min(from + i, points.size() - 1)];
      }
    }
  }

  private static void store(float[] batch, double[] column, int from) {
    for (int i = 0; i < Math.min(PointBatch.SIZE, column.length - from); i++) {
      column[from + i] = batch[i];
    }
  }
}
