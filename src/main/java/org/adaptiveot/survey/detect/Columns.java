package org.adaptiveot.survey.detect;

import java.util.Arrays;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.Indices;

/**
 * Some of an epoch's points in square columns along a direction. A point is known by its rank, and
 * its coordinates across the columns are in sides, from the corner.
 */
final class Columns {
  final int width;
  final int height;
  final int[] points;
  final double[] u;
  final double[] v;
  final double[] w;

  /** Each column's foremost rank, or -1. */
  final int[] tops;

  private final int[] starts;

  /**
   * @param lead how much of their motion the points have made
   * @param low with {@code high}, the box that holds those which are kept
   */
  Columns(
      Findings epoch,
      int[] given,
      int lead,
      Basis basis,
      double[] low,
      double[] high,
      double side) {
    width = (int) Math.round((high[0] - low[0]) / side);
    height = (int) Math.round((high[1] - low[1]) / side);
    starts = new int[width * height + 2];
    double perSide = 1 / side;
    int[] columnOf = new int[given.length];
    double[] places = new double[3 * given.length];
    for (int n = 0; n < given.length; n++) {
      double ahead = epoch.along(basis, 2, given[n], lead);
      double across = (epoch.along(basis, 0, given[n], lead) - low[0]) * perSide;
      double along = (epoch.along(basis, 1, given[n], lead) - low[1]) * perSide;
      places[3 * n] = across;
      places[3 * n + 1] = along;
      places[3 * n + 2] = ahead;
      boolean inside =
          across >= 0
              && across < width
              && along >= 0
              && along < height
              && ahead >= low[2]
              && ahead <= high[2];
      columnOf[n] =
          inside && !epoch.is(given[n], Findings.MIXED) ? ((int) along) * width + (int) across : -1;
      if (columnOf[n] >= 0) {
        starts[columnOf[n] + 2]++;
      }
    }
    Indices.accumulate(starts);
    int count = starts[starts.length - 1];
    points = new int[count];
    u = new double[count];
    v = new double[count];
    w = new double[count];
    tops = new int[width * height];
    Arrays.fill(tops, -1);
    for (int n = 0; n < given.length; n++) {
      int column = columnOf[n];
      if (column >= 0) {
        int rank = starts[column + 1]++;
        points[rank] = given[n];
        u[rank] = places[3 * n];
        v[rank] = places[3 * n + 1];
        w[rank] = places[3 * n + 2];
        tops[column] = tops[column] < 0 || w[rank] > w[tops[column]] ? rank : tops[column];
      }
    }
  }

  /** The first rank of a row's columns within a reach of one. A row beyond the box has none. */
  int start(int column, int row, int reach) {
    return row < 0 || row >= height ? 0 : starts[row * width + Math.max(0, column - reach)];
  }

  int end(int column, int row, int reach) {
    return row < 0 || row >= height ? 0 : starts[row * width + Math.min(width, column + reach + 1)];
  }

  /** The square of a point's distance across the columns from a place. */
  double square(int rank, double atU, double atV) {
    return (u[rank] - atU) * (u[rank] - atU) + (v[rank] - atV) * (v[rank] - atV);
  }
}
