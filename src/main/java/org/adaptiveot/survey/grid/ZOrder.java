package org.adaptiveot.survey.grid;

import java.util.function.IntBinaryOperator;

/**
 * Places along Morton's curve (1966) through cubic cells. Each cube of 2, 4, 8 ... cells is then
 * one run of them. Cubes of up to 1,024 cells lie alike for any set of places.
 */
public final class ZOrder {
  static final int BITS = 21;
  private static final long LAST = (1L << BITS) - 1;
  private static final long ALIGNED = ~1023L;
  private static final int DIGIT = 11;

  /** The places' indices along the curve, and their keys in that order. */
  public final int[] order;

  final long[] keys;
  private final double perCell;
  private final long[] corner = new long[3];

  /** Sorts places, at no cost if they are in order already. Those of one cell keep their order. */
  public ZOrder(double[] x, double[] y, double[] z, double cell) {
    perCell = 1 / cell;
    double[][] axes = {x, y, z};
    long[] given = new long[x.length];
    for (int axis = 0; axis < 3; axis++) {
      corner[axis] = firstCell(axes[axis]);
      for (int p = 0; p < given.length; p++) {
        given[p] |= spaced(Math.max(0, Math.min(LAST, cell(axes[axis][p], axis)))) << axis;
      }
    }
    int[] indices = new int[given.length];
    long used = 0;
    boolean sorted = true;
    for (int p = 0; p < given.length; p++) {
      indices[p] = p;
      used |= given[p] ^ given[0];
      sorted &= p == 0 || given[p - 1] <= given[p];
    }
    long[] spareKeys = new long[sorted ? 0 : given.length];
    int[] spare = new int[spareKeys.length];
    for (int shift = 0; !sorted && shift < Long.SIZE && used >>> shift != 0; shift += DIGIT) {
      distribute(given, indices, shift, spareKeys, spare);
      long[] freeKeys = given;
      int[] free = indices;
      given = spareKeys;
      indices = spare;
      spareKeys = freeKeys;
      spare = free;
    }
    keys = given;
    order = indices;
  }

  /** Sorts the places within each cell. */
  public void breakTies(IntBinaryOperator compare) {
    for (int from = 0, to = 1; from < order.length; from = to++) {
      while (to < order.length && keys[to] == keys[from]) {
        to++;
      }
      // Shell's sort with Knuth's gaps, which is an insertion sort for the usual few.
      for (int gap = (to - from) / 3 + 1, last = 0; last != 1; last = gap, gap = gap / 3 + 1) {
        for (int k = from + gap; k < to; k++) {
          int point = order[k];
          int at = k;
          for (; at - gap >= from && compare.applyAsInt(order[at - gap], point) > 0; at -= gap) {
            order[at] = order[at - gap];
          }
          order[at] = point;
        }
      }
    }
  }

  /** A coordinate's cell, counted from the corner. */
  long cell(double coordinate, int axis) {
    return (long) Math.floor(coordinate * perCell) - corner[axis];
  }

  /** The middle of the cube of 2^level cells that holds a coordinate. */
  double middle(double coordinate, int axis, int level) {
    return ((cell(coordinate, axis) >> level << level) + corner[axis] + 0.5 * (1L << level))
        / perCell;
  }

  /** Twenty-one bits with two zeros after each. */
  static long spaced(long value) {
    long bits = (value | value << 32) & 0x1F00000000FFFFL;
    bits = (bits | bits << 16) & 0x1F0000FF0000FFL;
    bits = (bits | bits << 8) & 0x100F00F00F00F00FL;
    bits = (bits | bits << 4) & 0x10C30C30C30C30C3L;
    return (bits | bits << 2) & 0x1249249249249249L;
  }

  /** Strays beyond the keys' range are held at its edge, so that they crowd nothing else out. */
  private long firstCell(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double sum = 0;
    for (double value : values) {
      least = value < least ? value : least;
      sum += value;
    }
    return (long) Math.floor(Math.max(least * perCell, sum / values.length * perCell - LAST / 2.0))
        & ALIGNED;
  }

  /** One round of a radix sort. */
  private static void distribute(long[] keys, int[] order, int shift, long[] toKeys, int[] to) {
    int mask = (1 << DIGIT) - 1;
    int[] starts = new int[mask + 2];
    for (long key : keys) {
      starts[((int) (key >>> shift) & mask) + 1]++;
    }
    Indices.accumulate(starts);
    for (int p = 0; p < keys.length; p++) {
      int at = starts[(int) (keys[p] >>> shift) & mask]++;
      toKeys[at] = keys[p];
      to[at] = order[p];
    }
  }
}
