package org.adaptiveot.survey.screen;

import java.io.Serializable;
import java.util.Arrays;

/** For each column of a square's core, the plane below which its points are ground. */
final class GroundSurface implements Serializable {
  /** Slopes are kept in these steps, up to 2. */
  private static final double SLOPE_STEP = 1.0 / 64;

  private final int west;
  private final int south;
  private final int columns;
  private final int rows;
  private final int base;

  /** Above the base, at each column's centre; NaN where no point is ground. */
  private final float[] ceilings;

  private final byte[] slopes;

  GroundSurface(VoxelStacks stacks, int base) {
    int end = Square.MARGIN + Square.SIDE;
    west = Math.max(Square.MARGIN, stacks.west);
    south = Math.max(Square.MARGIN, stacks.south);
    columns = Math.max(0, Math.min(end, stacks.west + stacks.columns) - west);
    rows = Math.max(0, Math.min(end, stacks.south + stacks.rows) - south);
    this.base = base;
    ceilings = new float[columns * rows];
    slopes = new byte[2 * ceilings.length];
    Arrays.fill(ceilings, Float.NaN);
  }

  boolean holds(VoxelStacks stacks, int cell) {
    return index(stacks, cell) >= 0;
  }

  void set(VoxelStacks stacks, int cell, double ceiling, double slopeX, double slopeY) {
    int at = index(stacks, cell);
    ceilings[at] = (float) ceiling;
    slopes[2 * at] = steps(slopeX);
    slopes[2 * at + 1] = steps(slopeY);
  }

  /** How far a point of this square, in voxels from the frame's zero, lies above that, or NaN. */
  double above(double x, double y, double z) {
    double i = Math.floor(x);
    double j = Math.floor(y);
    int at = index(Square.inOwner((long) i), Square.inOwner((long) j));
    return at < 0
        ? Double.NaN
        : z
            - base
            - ceilings[at]
            - SLOPE_STEP * (slopes[2 * at] * (x - i - 0.5) + slopes[2 * at + 1] * (y - j - 0.5));
  }

  private int index(VoxelStacks stacks, int cell) {
    return index(stacks.west + cell % stacks.columns, stacks.south + cell / stacks.columns);
  }

  private int index(int column, int row) {
    boolean inside =
        column >= west && column < west + columns && row >= south && row < south + rows;
    return inside ? (row - south) * columns + column - west : -1;
  }

  private static byte steps(double slope) {
    return (byte) Math.max(-127, Math.min(127, Math.round(slope / SLOPE_STEP)));
  }
}
