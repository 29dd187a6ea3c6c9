package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One epoch's height in each column: the mean of its points there. Unlike the highest point, the
 * mean does not grow with the density and does not widen an object at its edges.
 */
final class ColumnHeights {
  /** An empty column is bridged between columns with points at most this far on each side. */
  private static final int REACH = 2;

  /** NaN where there is none. */
  final double[] heights;

  final int[] counts;

  /** The columns whose height was continued from afar, since a shadow lies over them. */
  final BitSet guessed = new BitSet();

  private final ColumnGrid grid;
  private final float[] squares;

  ColumnHeights(ColumnGrid grid) {
    this.grid = grid;
    heights = new double[grid.size];
    Arrays.fill(heights, Double.NaN);
    counts = new int[grid.size];
    squares = new float[grid.size];
  }

  /** Welford's update. */
  void add(int column, double height) {
    double before = counts[column]++ == 0 ? height : heights[column];
    heights[column] = before + (height - before) / counts[column];
    squares[column] += (float) ((height - before) * (height - heights[column]));
  }

  /** The variance of a column's height, as far as its own points show it. */
  double variance(int column) {
    return counts[column] < 2 ? 0 : squares[column] / (counts[column] - 1.0) / counts[column];
  }

  /** Fills empty columns along the lines that have points on both sides, which widens nothing. */
  void bridge(BitSet wanted) {
    int[] lines = {1, grid.width, grid.width - 1, grid.width + 1};
    for (int column : wanted.stream().filter(one -> counts[one] == 0).toArray()) {
      double weights = 0;
      double sum = 0;
      for (int step : lines) {
        int ahead = stepsToPoints(column, step);
        int behind = ahead == 0 ? 0 : stepsToPoints(column, -step);
        if (behind > 0) {
          weights += 1.0 / ahead + 1.0 / behind;
          sum += heights[column + ahead * step] / ahead + heights[column - behind * step] / behind;
        }
      }
      heights[column] = sum / weights;
    }
  }

  /** Fills the columns that are still empty from their neighbours, ring by ring. */
  void extend(BitSet wanted) {
    int[] front = wanted.stream().filter(column -> Double.isNaN(heights[column])).toArray();
    while (front.length > 0) {
      double[] means = Arrays.stream(front).mapToDouble(this::meanAround).toArray();
      IntStream.Builder next = IntStream.builder();
      for (int n = 0; n < front.length; n++) {
        if (!Double.isNaN(means[n])) {
          heights[front[n]] = means[n];
          guessed.set(front[n]);
          for (int step : grid.around) {
            next.add(front[n] + step);
          }
        }
      }
      front =
          next.build()
              .filter(one -> wanted.get(one) && Double.isNaN(heights[one]))
              .distinct()
              .toArray();
    }
  }

  private double meanAround(int column) {
    double sum = 0;
    double count = 0;
    for (int step : grid.around) {
      if (!Double.isNaN(heights[column + step])) {
        sum += heights[column + step];
        count++;
      }
    }
    return sum / count;
  }

  /** Zero if there are none within reach. */
  private int stepsToPoints(int column, int step) {
    for (int steps = 1; steps <= REACH; steps++) {
      if (counts[column + steps * step] > 0) {
        return steps;
      }
    }
    return 0;
  }
}
