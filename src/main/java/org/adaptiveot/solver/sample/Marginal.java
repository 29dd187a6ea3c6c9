package org.adaptiveot.solver.sample;

import java.util.Arrays;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;

/**
 * Weighted values on a line, rising.
 *
 * @param weights positive, and adding up to one
 * @param noise 1/n for n independent points
 */
public record Marginal(double[] values, double[] weights, double noise) {
  private static final int MOST_POINTS = 1 << 16;
  private static final int CELLS = 1 << 13;

  /** Independent draws, with positive weights on any scale. */
  public static Marginal of(double[] values, double[] weights) {
    Block sorted =
        new Block(new double[][] {values}, weights, 0).select(Dense.order(values)).weighing(1);
    return new Marginal(sorted.columns()[0], sorted.weights(), 1 / sorted.effectiveSize());
  }

  /** A small sample of one column as it is, and a large one as the means of narrow cells. */
  public static Marginal of(Sample line) {
    Moments moments = Moments.of(line);
    Block drawn = Pilot.of(moments, MOST_POINTS, 0).draw(line);
    if (moments.count() <= MOST_POINTS) {
      return of(drawn.columns()[0], drawn.weights());
    }
    double[] means =
        Cells.of(drawn, CELLS).stream().mapToDouble(cell -> cell.mean()[0]).sorted().toArray();
    double[] cuts = new double[means.length - 1];
    Arrays.setAll(cuts, k -> (means[k] + means[k + 1]) / 2);
    double[][] sums = line.sum(new Bins(cuts));
    Arrays.setAll(means, k -> sums[1][k] / sums[0][k]);
    Marginal cells = of(means, sums[0]);
    return new Marginal(cells.values, cells.weights, 1 / moments.effectiveSize());
  }

  public int size() {
    return values.length;
  }

  /** The least value up to which this share of the weight lies. */
  public double quantile(double level) {
    int rank = 0;
    for (double left = level; rank < size() - 1 && left > weights[rank]; rank++) {
      left -= weights[rank];
    }
    return values[rank];
  }

  /** The weight between each two cuts, and the weighted sum of the values there. */
  private record Bins(double[] cuts) implements Aggregator<double[][]> {
    @Override
    public double[][] sum(Block block) {
      double[][] sums = new double[2][cuts.length + 1];
      for (int i = 0; i < block.size(); i++) {
        int found = Arrays.binarySearch(cuts, block.columns()[0][i]);
        int bin = found < 0 ? ~found : found;
        sums[0][bin] += block.weights()[i];
        sums[1][bin] += block.weights()[i] * block.columns()[0][i];
      }
      return sums;
    }

    @Override
    public double[][] merge(double[][] first, double[][] second) {
      return Dense.plus(first, 1, second);
    }
  }
}
