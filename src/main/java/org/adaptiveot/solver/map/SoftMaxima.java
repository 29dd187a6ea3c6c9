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
  /** Few enough points for every piece's values to stay in cache. */
  private static final int TILE = 256;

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

  /** Adds the gradient at each point to some columns. All tiles use the same memory. */
  void addGradients(Block points, double[][] sums) {
    Kernel kernel = Kernel.chosen();
    int d = dimension();
    int length = Math.min(TILE, points.size());
    double[][] byFeature = Dense.transposed(pieces);
    double[][] features = new double[byFeature.length][length];
    double[][] projections = new double[directions.length][length];
    double[][] shares = new double[pieces.length][length];
    for (int from = 0; from < points.size(); from += length) {
      int count = Math.min(length, points.size() - from);
      for (int j = 0; j < d; j++) {
        System.arraycopy(points.columns()[j], from, features[j], 0, count);
      }
      share(features, projections, shares);
      double[][] pulls = features;
      kernel.multiply(byFeature, shares, pulls);
      for (int r = 0; r < directions.length; r++) {
        kernel.multiplyAdd(projections[r], pulls[d + 1 + r], 0, pulls[d], projections[r]);
      }
      for (int j = 0; j < d; j++) {
        for (int r = 0; r < directions.length; r++) {
          kernel.combine(directions[r][j], projections[r], 1, pulls[j], pulls[j]);
        }
        Dense.addTo(sums[j], from, 1, Arrays.copyOf(pulls[j], count));
      }
    }
  }

  /** The pieces' own curvatures, and within each maximum the covariance of their gradients. */
  double[][] hessian(double[] x) {
    int d = x.length;
    double[] z = Dense.times(directions, x);
    double[][] column = new double[pieces.length][1];
    share(
        Block.ofRows(Arrays.copyOf(x, pieces[0].length)).columns(),
        new double[z.length][1],
        column);
    double[] shares = Dense.transposed(column)[0];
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

  /**
   * Writes a row for each piece: its share of its maximum, times the weight.
   *
   * @param features the coordinates, and room for ones and half the square of each projection
   */
  private void share(double[][] features, double[][] projections, double[][] shares) {
    Kernel kernel = Kernel.chosen();
    int d = dimension();
    Arrays.fill(features[d], 1);
    kernel.multiply(directions, features, projections);
    for (int r = 0; r < directions.length; r++) {
      double[] z = projections[r];
      Arrays.setAll(features[d + 1 + r], i -> z[i] * z[i] / 2);
    }
    kernel.multiply(pieces, features, shares);
    for (int m = 0; m < weights.length; m++) {
      kernel.softMaximum(shares, starts[m], starts[m + 1], weights[m], features[d]);
    }
  }
}
