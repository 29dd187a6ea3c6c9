package org.adaptiveot.survey.fates;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;

/** Bentley's k-d tree over rows of any length, for a few nearest neighbours. */
final class KdTree {
  private final double[][] rows;

  /** The middle of each range divides it along the axis of that depth. */
  private final int[] order;

  KdTree(double[][] rows) {
    this.rows = rows;
    Integer[] sorted = IntStream.range(0, rows.length).boxed().toArray(Integer[]::new);
    divide(sorted, 0, rows.length, 0);
    order = Arrays.stream(sorted).mapToInt(Integer::intValue).toArray();
  }

  /** The indices of so many rows, or of all if there are fewer, from the nearest on. */
  int[] nearest(double[] query, int count) {
    int[] found = new int[Math.min(count, rows.length)];
    double[] squares = new double[found.length];
    Arrays.fill(squares, Double.POSITIVE_INFINITY);
    search(query, 0, rows.length, 0, found, squares);
    return found;
  }

  private void divide(Integer[] sorted, int from, int to, int axis) {
    if (to - from > 1) {
      Arrays.sort(sorted, from, to, Comparator.comparingDouble(row -> rows[row][axis]));
      int middle = (from + to) / 2;
      divide(sorted, from, middle, (axis + 1) % rows[0].length);
      divide(sorted, middle + 1, to, (axis + 1) % rows[0].length);
    }
  }

  private void search(double[] query, int from, int to, int axis, int[] found, double[] squares) {
    if (from == to) {
      return;
    }
    int middle = (from + to) / 2;
    double[] row = rows[order[middle]];
    double square = Dense.squaredDistance(query, row);
    int at = found.length - 1;
    if (square < squares[at]) {
      for (; at > 0 && square < squares[at - 1]; at--) {
        squares[at] = squares[at - 1];
        found[at] = found[at - 1];
      }
      squares[at] = square;
      found[at] = order[middle];
    }
    double beyond = query[axis] - row[axis];
    int next = axis + 1 == query.length ? 0 : axis + 1;
    search(query, beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, next, found, squares);
    if (beyond * beyond < squares[found.length - 1]) {
      search(query, beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, next, found, squares);
    }
  }
}
