package org.adaptiveot.survey.grid;

import java.util.Arrays;
import org.adaptiveot.survey.detect.Places;

/**
 * Points sorted into square upright columns, each from the bottom up. Noise points are left out. A
 * point is known by its rank in that order.
 */
public final class Columns {
  private static final int SHORT_COLUMN = 24;

  public final double side;
  public final double[] x;
  public final double[] y;
  public final double[] z;

  /** For each rank, the point's index in the places that were sorted. */
  public final int[] source;

  /** How many places were given, noise included. */
  final int given;

  private final double perMetre;
  private final OccupiedCells lattice = new OccupiedCells();
  private final int[] starts;

  public Columns(Places places, double side) {
    this.side = side;
    given = places.size();
    perMetre = 1 / side;
    for (int p = 0; p < places.size(); p++) {
      if (!Double.isNaN(places.z()[p])) {
        lattice.add(cell(places.x()[p]), cell(places.y()[p]));
      }
    }
    starts = new int[lattice.number() + 1];
    source = byColumn(places);
    z = gathered(places.z());
    for (int column = 0; column < count(); column++) {
      sortUpwards(start(column), end(column));
    }
    x = gathered(places.x());
    y = gathered(places.y());
  }

  public int size() {
    return source.length;
  }

  /** The number of occupied columns. */
  public int count() {
    return starts.length - 1;
  }

  /** The lattice index of a coordinate. */
  public int cell(double coordinate) {
    return (int) Math.floor(coordinate * perMetre);
  }

  /** The column's number, or {@link OccupiedCells#EMPTY}. */
  public int find(int i, int j) {
    return lattice.find(i, j);
  }

  public int start(int column) {
    return starts[column];
  }

  public int end(int column) {
    return starts[column + 1];
  }

  /** How many points a column holds; none if it is {@link OccupiedCells#EMPTY}. */
  public int pointsIn(int column) {
    return column == OccupiedCells.EMPTY ? 0 : end(column) - start(column);
  }

  /** The first rank in the column at or above a height; the column's end if there is none. */
  public int firstFrom(int column, double height) {
    int low = start(column);
    int high = end(column);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (z[middle] < height) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The square of a point's distance in plan from a place. */
  public double planSquare(int rank, double atX, double atY) {
    double east = x[rank] - atX;
    double north = y[rank] - atY;
    return east * east + north * north;
  }

  private int[] byColumn(Places places) {
    int[] columnOf = new int[places.size()];
    for (int p = 0; p < columnOf.length; p++) {
      boolean noise = Double.isNaN(places.z()[p]);
      columnOf[p] = noise ? OccupiedCells.EMPTY : find(cell(places.x()[p]), cell(places.y()[p]));
      if (!noise) {
        starts[columnOf[p] + 1]++;
      }
    }
    for (int column = 0; column < count(); column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = starts.clone();
    int[] order = new int[starts[count()]];
    for (int p = 0; p < columnOf.length; p++) {
      if (columnOf[p] != OccupiedCells.EMPTY) {
        order[next[columnOf[p]]++] = p;
      }
    }
    return order;
  }

  private double[] gathered(double[] values) {
    double[] result = new double[source.length];
    for (int rank = 0; rank < result.length; rank++) {
      result[rank] = values[source[rank]];
    }
    return result;
  }

  private void sortUpwards(int from, int to) {
    if (to - from > SHORT_COLUMN) {
      sortRoughly(from, to);
    }
    for (int rank = from + 1; rank < to; rank++) {
      double height = z[rank];
      int point = source[rank];
      int at = rank;
      for (; at > from && z[at - 1] > height; at--) {
        z[at] = z[at - 1];
        source[at] = source[at - 1];
      }
      z[at] = height;
      source[at] = point;
    }
  }

  /** Sorts by height rounded to a float, which fits in one long with the rank. */
  private void sortRoughly(int from, int to) {
    double[] heights = Arrays.copyOfRange(z, from, to);
    int[] points = Arrays.copyOfRange(source, from, to);
    long[] keys = new long[to - from];
    for (int n = 0; n < keys.length; n++) {
      int bits = Float.floatToRawIntBits((float) (heights[n] - heights[0]));
      keys[n] = ((long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32) | n;
    }
    Arrays.sort(keys);
    for (int n = 0; n < keys.length; n++) {
      z[from + n] = heights[(int) keys[n]];
      source[from + n] = points[(int) keys[n]];
    }
  }
}
