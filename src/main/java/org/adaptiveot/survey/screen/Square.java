package org.adaptiveot.survey.screen;

import java.io.Serializable;

/**
 * A square of voxel columns that one task screens, on a lattice that starts at the frame's zero.
 * Within it, columns are counted from the corner of its margin.
 */
public record Square(long east, long north) implements Serializable {
  private static final int BITS = 9;
  static final int SIDE = 1 << BITS;

  /** As wide as the widest opening of the ground filter, and wider than a wire is followed. */
  static final int MARGIN = 56;

  static final int SPAN = SIDE + 2 * MARGIN;

  /** The square that owns a column of the whole lattice. */
  public static Square at(long i, long j) {
    return new Square(i >> BITS, j >> BITS);
  }

  public boolean owns(long i, long j) {
    return i >> BITS == east && j >> BITS == north;
  }

  /** Where a column or row of the whole lattice lies in the square that owns it. */
  static int inOwner(long line) {
    return (int) (line & (SIDE - 1)) + MARGIN;
  }

  static boolean inCore(int line) {
    return line >= MARGIN && line < MARGIN + SIDE;
  }
}
