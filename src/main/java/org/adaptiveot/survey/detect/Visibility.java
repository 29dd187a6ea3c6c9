package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.MATCH;
import static org.adaptiveot.survey.detect.DetectionTuning.MOST_LOOKS;
import static org.adaptiveot.survey.detect.DetectionTuning.NEIGHBOURHOOD;

import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.OccupiedCells;

/**
 * What the other epoch shows at each point of one epoch, once motion is undone. Both epochs lie in
 * columns of the same lattice, and points are known by rank.
 */
final class Visibility {
  /** The other epoch has a point here too. */
  static final byte MATCHED = 0;

  /** The other epoch has points all around, and the nearest are lower: it looked through here. */
  static final byte OPEN = 1;

  /** The other epoch's nearest points are overhead, so the sky tells nothing. */
  static final byte COVERED = 2;

  /** The other epoch has too few points nearby to say. */
  static final byte BLANK = 3;

  /** As matched, but the other epoch's point is only the nearest: on a wall that says little. */
  static final byte NEAR = 4;

  final Columns own;
  final Columns other;
  final double leastHeight;
  final byte[] states;

  private final double matchSquare;
  private final int[] nearby = new int[9];

  /** In each nearby column, the first rank that is not below the point. Points come bottom up. */
  private final int[] cursors = new int[9];

  Visibility(Columns own, Columns other, double leastHeight) {
    this.own = own;
    this.other = other;
    this.leastHeight = leastHeight;
    matchSquare = MATCH * MATCH * own.side * own.side;
    states = new byte[own.size()];
    for (int column = 0; column < own.count(); column++) {
      look(column);
    }
  }

  private void look(int column) {
    int count = findNearby(own.start(column));
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int n = 0; n < count; n++) {
      cursors[n] = other.start(nearby[n]);
      lowest = Math.min(lowest, other.z[cursors[n]]);
      highest = Math.max(highest, other.z[other.end(nearby[n]) - 1]);
    }
    for (int rank = own.start(column); rank < own.end(column); rank++) {
      // On open ground and roofs all that is nearby is level with the point: no search is needed.
      boolean level = lowest >= own.z[rank] - leastHeight && highest <= own.z[rank] + leastHeight;
      states[rank] = count == 0 ? BLANK : level ? MATCHED : state(rank, count);
    }
  }

  /** Whether the other epoch has a point near this one, leaving out those that are set aside. */
  boolean hasNeighbour(int rank, boolean[] setAside) {
    double reach = NEIGHBOURHOOD * own.side;
    int count = findNearby(rank);
    for (int n = 0; n < count; n++) {
      int first = other.firstFrom(nearby[n], own.z[rank] - reach);
      int last = Math.min(other.end(nearby[n]), first + MOST_LOOKS);
      for (int q = first; q < last && other.z[q] < own.z[rank] + reach; q++) {
        if (!setAside[q]) {
          return true;
        }
      }
    }
    return false;
  }

  /** Lists the other epoch's columns at a point. Its own comes first: that matches most points. */
  private int findNearby(int rank) {
    int i = own.cell(own.x[rank]);
    int j = own.cell(own.y[rank]);
    int count = 0;
    for (int n = 0; n < 9; n++) {
      int place = (n + 4) % 9;
      int found = other.find(i + place % 3 - 1, j + place / 3 - 1);
      if (found != OccupiedCells.EMPTY) {
        nearby[count++] = found;
      }
    }
    return count;
  }

  private byte state(int rank, int count) {
    double x = own.x[rank];
    double y = own.y[rank];
    double z = own.z[rank];
    double level = Double.POSITIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    for (int n = 0; n < count; n++) {
      int end = other.end(nearby[n]);
      int first = cursors[n];
      while (first < end && other.z[first] < z - leastHeight) {
        first++;
      }
      cursors[n] = first;
      for (int q = first; q < Math.min(end, first + MOST_LOOKS); q++) {
        double square = other.planSquare(q, x, y);
        if (other.z[q] > z + leastHeight) {
          above = square < above ? square : above;
        } else if (square < matchSquare) {
          return MATCHED;
        } else if (square < level) {
          level = square;
        }
      }
    }
    double below = Double.POSITIVE_INFINITY;
    int quadrants = 0;
    for (int n = 0; n < count; n++) {
      int first = other.start(nearby[n]);
      int last = Math.min(other.end(nearby[n]), first + MOST_LOOKS);
      for (int q = first; q < last; q++) {
        quadrants |= 1 << ((other.x[q] < x ? 1 : 0) + (other.y[q] < y ? 2 : 0));
        double square = other.planSquare(q, x, y);
        below = q < cursors[n] && square < below ? square : below;
      }
    }
    if (level < Math.min(above, below)) {
      return NEAR;
    }
    if (above <= Math.max(below, matchSquare)) {
      return COVERED;
    }
    // With points on two sides or fewer, this is the edge of the other epoch's footprint.
    return Integer.bitCount(quadrants) >= 3 ? OPEN : BLANK;
  }
}
