package org.adaptiveot.survey.screen;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.screen.Occupancy.Part;

/** One epoch's voxels in a square, numbered column by column and from the bottom up. */
public final class VoxelStacks {
  /** The box of columns that holds them all, within the square. */
  final int west;

  final int south;
  final int columns;
  final int rows;
  final int size;

  /** For each voxel, its column and row in that box, its level and its content. */
  final int[] x;

  final int[] y;
  final int[] z;
  final int[] contents;

  private final int[] starts;

  public VoxelStacks(List<Part> parts) {
    int[] box = {Square.SPAN, Square.SPAN, -1, -1};
    for (Part part : parts) {
      for (int column : part.columns()) {
        box[0] = Math.min(box[0], column % Square.SPAN);
        box[1] = Math.min(box[1], column / Square.SPAN);
        box[2] = Math.max(box[2], column % Square.SPAN);
        box[3] = Math.max(box[3], column / Square.SPAN);
      }
    }
    west = box[0];
    south = box[1];
    columns = Math.max(0, box[2] + 1 - west);
    rows = Math.max(0, box[3] + 1 - south);
    starts = new int[columns * rows + 1];
    long[] voxels = stacked(parts);
    x = new int[voxels.length];
    y = new int[voxels.length];
    z = new int[voxels.length];
    contents = new int[voxels.length];
    int count = 0;
    for (int stack = 0; stack < columns * rows; stack++) {
      int from = starts[stack];
      starts[stack] = count;
      count = merge(stack, voxels, from, starts[stack + 1], count);
    }
    starts[columns * rows] = count;
    size = count;
  }

  /** Whether there may be any outside the square's margin. */
  public boolean reachesCore() {
    return size > 0
        && Math.max(west, south) < Square.MARGIN + Square.SIDE
        && Math.min(west + columns, south + rows) > Square.MARGIN;
  }

  /** The first voxel of a column. Outside the box it equals {@link #end}. */
  int start(int column, int row) {
    return holds(column, row) ? starts[row * columns + column] : 0;
  }

  int end(int column, int row) {
    return holds(column, row) ? starts[row * columns + column + 1] : 0;
  }

  /** The first voxel of a column at or above a level, or its end. */
  int from(int column, int row, int level) {
    int found = Arrays.binarySearch(z, start(column, row), end(column, row), level);
    return found < 0 ? -found - 1 : found;
  }

  boolean holds(int column, int row) {
    return column >= 0 && column < columns && row >= 0 && row < rows;
  }

  /** Whether one of these voxels touches another epoch's voxel. */
  boolean touches(VoxelStacks other, int voxel) {
    for (int k = 0; k < 9; k++) {
      int column = other.x[voxel] + other.west - west + k % 3 - 1;
      int row = other.y[voxel] + other.south - south + k / 3 - 1;
      int near = from(column, row, other.z[voxel] - 1);
      if (near < end(column, row) && z[near] <= other.z[voxel] + 1) {
        return true;
      }
    }
    return false;
  }

  /** A counting sort by column. */
  private long[] stacked(List<Part> parts) {
    for (Part part : parts) {
      for (int column : part.columns()) {
        starts[stackOf(column) + 1]++;
      }
    }
    Indices.accumulate(starts);
    int[] next = starts.clone();
    long[] voxels = new long[starts[starts.length - 1]];
    for (Part part : parts) {
      for (int k = 0; k < part.columns().length; k++) {
        voxels[next[stackOf(part.columns()[k])]++] = part.voxels()[k];
      }
    }
    return voxels;
  }

  private int stackOf(int column) {
    return (column / Square.SPAN - south) * columns + column % Square.SPAN - west;
  }

  /** Appends a column's voxels, each once, and returns the new count. */
  private int merge(int stack, long[] voxels, int from, int to, int count) {
    Arrays.sort(voxels, from, to);
    int next = count;
    for (int k = from; k < to; k++) {
      int level = (int) (voxels[k] >> Integer.SIZE);
      if (next > count && z[next - 1] == level) {
        contents[next - 1] |= (int) voxels[k] & Occupancy.FLAGS;
      } else {
        x[next] = stack % columns;
        y[next] = stack / columns;
        z[next] = level;
        contents[next++] = (int) voxels[k];
      }
    }
    return next;
  }
}
