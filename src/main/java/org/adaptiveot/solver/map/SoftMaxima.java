package org.adaptiveot.solver.map;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;

/**
 * The convex function Σ weight·log Σ exp piece(x), where a piece is a·x + c + Σ p·(direction·x)²/2.
 *
 * @param pieces a row for each: a, then c, then a p of zero or more for each direction
 * @param starts the first piece of each maximum, and last the number of pieces
 * @param weights one for each maximum, zero or more
 */
public record SoftMaxima(double[][] directions, double[][] pieces, int[] starts, double[] weights)
    implements Serializable {
  public SoftMaxima {
    if (starts.length != weights.length + 1
        || starts[0] != 0
        || starts[weights.length] != pieces.length
        || pieces.length == 0
        || IntStream.range(0, weights.length).anyMatch(m -> starts[m] >= starts[m + 1])
        || Arrays.stream(pieces).anyMatch(piece -> piece.length != pieces[0].length)
        || Arrays.stream(directions)
            .anyMatch(row -> row.length + 1 + directions.length != pieces[0].length)) {
      throw new IllegalArgumentException("The pieces of some soft maxima do not match");
    }
  }

  int dimension() {
    return pieces[0].length - 1 - directions.length;
  }

  /** The gradient at each point, by column, given the transpose of the pieces. */
  double[][] gradients(Block points, double[][] byFeature) {
    Block projections = points.times(directions);
    double[][] pulls = shares(points, projections).times(byFeature).columns();
    int d = dimension();
    for (int r = 0; r < directions.length; r++) {
      projections.columns()[r] = Dense.product(projections.columns()[r], pulls[d + 1 + r]);
    }
    double[][] linear = Arrays.copyOf(pulls, d);
    return directions.length == 0
        ? linear
        : Dense.plus(linear, 1, projections.times(Dense.transposed(directions)).columns());
  }

  /** The pieces' own curvatures, and within each maximum the covariance of their gradients. */
  double[][] hessian(double[] x) {
    int d = x.length;
    Block point = Block.ofRows(x);
    double[] z = Dense.times(directions, x);
    double[] shares = shares(point, point.times(directions)).row(0);
    double[][] rows = Arrays.copyOf(directions, directions.length + pieces.length);
    double[] factors = Dense.joined(new double[directions.length], shares);
    for (int m = 0; m < weights.length; m++) {
      double[] mean = new double[d];
      for (int k = starts[m]; k < starts[m + 1]; k++) {
        double[] slope = Arrays.copyOf(pieces[k], d);
        for (int r = 0; r < directions.length; r++) {
          Dense.addTo(slope, 0, pieces[k][d + 1 + r] * z[r], directions[r]);
          factors[r] += shares[k] * pieces[k][d + 1 + r];
        }
        rows[directions.length + k] = slope;
        Dense.addTo(mean, 0, weights[m] > 0 ? shares[k] / weights[m] : 0, slope);
      }
      for (int k = starts[m]; k < starts[m + 1]; k++) {
        Dense.addTo(rows[directions.length + k], 0, -1, mean);
      }
    }
    return Block.ofRows(rows, factors).gram();
  }

  /** A column for each piece: its share of its maximum, times the weight. */
  private Block shares(Block points, Block projections) {
    Kernel kernel = Kernel.chosen();
    int d = dimension();
    int n = points.size();
    double[][] features = Arrays.copyOf(points.columns(), pieces[0].length);
    Arrays.setAll(features, f -> f < d ? features[f] : new double[n]);
    Arrays.fill(features[d], 1);
    for (int r = 0; r < directions.length; r++) {
      double[] z = projections.columns()[r];
      Arrays.setAll(features[d + 1 + r], i -> z[i] * z[i] / 2);
    }
    Block heights = points.withColumns(features).times(pieces);
    for (int m = 0; m < weights.length; m++) {
      double[][] own = Arrays.copyOfRange(heights.columns(), starts[m], starts[m + 1]);
      double[] top = own[0].clone();
      double[] total = new double[n];
      for (double[] height : own) {
        for (int i = 0; i < n; i++) {
          top[i] = Math.max(top[i], height[i]);
        }
      }
      for (double[] height : own) {
        kernel.combine(-1, top, 1, height, height);
        kernel.exp(1, height, height);
        kernel.combine(1, height, 1, total, total);
      }
      for (double[] share : own) {
        for (int i = 0; i < n; i++) {
          share[i] *= weights[m] / total[i];
        }
      }
    }
    return heights;
  }
}
