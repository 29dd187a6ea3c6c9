package org.adaptiveot.solver.adversary;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * A number that the adversary sees of a centred point, and the bins that it falls in. Bins hold
 * about equal mass, so neither units nor heavy tails matter, and a common value has its own.
 *
 * @param quadratic empty, or the matrix Q of a term xᵀQx beside linear·x
 * @param cuts rising; a value's bin is the number of them that it reaches
 */
public record BinnedView(double[] linear, double[][] quadratic, double[] cuts)
    implements Serializable {
  static BinnedView along(double[] direction) {
    return new BinnedView(direction, new double[0][], new double[0]);
  }

  static BinnedView of(double[][] quadratic) {
    return new BinnedView(new double[quadratic.length], quadratic, new double[0]);
  }

  BinnedView mean(BinnedView other) {
    return new BinnedView(
        Dense.times(0.5, Dense.plus(linear, 1, other.linear)),
        Dense.plus(quadratic, 0.5, Dense.plus(other.quadratic, -1, quadratic)),
        cuts);
  }

  /** With about so many bins, at the quantiles of some values. */
  BinnedView cutAt(double[] values, int bins) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    DoubleStream.Builder found = DoubleStream.builder();
    for (int k = 1; k < bins; k++) {
      int rank = (int) ((long) k * sorted.length / bins);
      found.add(sorted[rank]);
      if (rank > 0 && sorted[rank - 1] == sorted[rank]) {
        found.add(Math.nextUp(sorted[rank]));
      }
    }
    return new BinnedView(linear, quadratic, found.build().sorted().distinct().toArray());
  }

  int bins() {
    return cuts.length + 1;
  }

  double[] values(Block points) {
    double[] values = points.times(new double[][] {linear}).columns()[0];
    double[][] pulls = points.times(quadratic).columns();
    for (int j = 0; j < pulls.length; j++) {
      for (int i = 0; i < values.length; i++) {
        values[i] += pulls[j][i] * points.columns()[j][i];
      }
    }
    return values;
  }

  short[] binned(double[] values) {
    short[] bins = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      int low = 0;
      for (int step = Integer.highestOneBit(cuts.length); step > 0; step /= 2) {
        low += low + step <= cuts.length && cuts[low + step - 1] <= values[i] ? step : 0;
      }
      bins[i] = (short) low;
    }
    return bins;
  }

  /** The share that each column has in this view, for columns of these spreads. */
  double[] loadings(double[] spreads) {
    double[] squares = new double[spreads.length];
    for (int j = 0; j < squares.length; j++) {
      squares[j] = Math.pow(linear[j] * spreads[j], 2);
      for (int k = 0; k < quadratic.length; k++) {
        squares[j] += Math.pow(quadratic[j][k] * spreads[j] * spreads[k], 2);
      }
    }
    return Dense.shares(squares);
  }
}
