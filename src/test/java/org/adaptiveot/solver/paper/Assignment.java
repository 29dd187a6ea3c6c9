package org.adaptiveot.solver.paper;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/** The exact optimal pairing of two equal samples, by shortest augmenting paths. */
final class Assignment {
  private final double[][] costs;
  private final double[] prices;
  private final int[] owners;

  private Assignment(double[][] costs) {
    this.costs = costs;
    prices = new double[costs.length];
    owners = new int[costs.length];
    Arrays.fill(owners, -1);
  }

  /** The target's rows, each at the place of its partner in the source. */
  static Block partners(Block source, Block target, ToDoubleFunction<double[]> cost) {
    int n = source.size();
    double[][] costs = new double[n][n];
    for (int i = 0; i < n; i++) {
      double[] x = source.row(i);
      Arrays.setAll(costs[i], j -> cost.applyAsDouble(Dense.plus(target.row(j), -1, x)));
    }
    Assignment assignment = new Assignment(costs);
    for (int i = 0; i < n; i++) {
      assignment.add(i);
    }
    int[] partners = new int[n];
    for (int j = 0; j < n; j++) {
      partners[assignment.owners[j]] = j;
    }
    return target.select(partners);
  }

  /** Dijkstra from a new row to the nearest free column, in costs less prices. */
  private void add(int row) {
    int n = costs.length;
    double[] distances = Dense.plus(costs[row], -1, prices);
    int[] previous = new int[n];
    Arrays.fill(previous, -1);
    boolean[] settled = new boolean[n];
    int column = nearest(distances, settled);
    for (; owners[column] >= 0; column = nearest(distances, settled)) {
      settled[column] = true;
      double[] own = costs[owners[column]];
      for (int j = 0; j < n; j++) {
        double through = distances[column] + own[j] - prices[j] - own[column] + prices[column];
        if (!settled[j] && through < distances[j]) {
          distances[j] = through;
          previous[j] = column;
        }
      }
    }
    for (int j = 0; j < n; j++) {
      prices[j] -= settled[j] ? distances[column] - distances[j] : 0;
    }
    for (; column >= 0; column = previous[column]) {
      owners[column] = previous[column] < 0 ? row : owners[previous[column]];
    }
  }

  private static int nearest(double[] distances, boolean[] settled) {
    int best = -1;
    for (int j = 0; j < distances.length; j++) {
      if (!settled[j] && (best < 0 || distances[j] < distances[best])) {
        best = j;
      }
    }
    return best;
  }
}
