package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** A set of the cells of a box. Each step that looks at neighbours spoils one more outer ring. */
final class PlanMask {
  private final PlanCellBox box;
  private final boolean[] cells;

  PlanMask(PlanCellBox box, IntPredicate holds) {
    this.box = box;
    cells = new boolean[box.size()];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = holds.test(cell);
    }
  }

  private PlanMask(PlanCellBox box, boolean[] cells) {
    this.box = box;
    this.cells = cells;
  }

  boolean has(int cell) {
    return cells[cell];
  }

  /** Whether one of the four cells that share an edge with this one is not in the set. */
  boolean isRim(int cell) {
    int up = box.columns();
    return !(cells[cell - 1] && cells[cell + 1] && cells[cell - up] && cells[cell + up]);
  }

  /** With the gaps closed that are up to two cells wide, such as cells that no point fell in. */
  PlanMask closed() {
    return spread(true).spread(false);
  }

  /** With every cell that touches one of these. */
  PlanMask grown() {
    return spread(true);
  }

  /** Gives this value to the eight neighbours of each cell that has it. */
  private PlanMask spread(boolean value) {
    return new PlanMask(box, spread(spread(cells, 1, value), box.columns(), value));
  }

  private static boolean[] spread(boolean[] from, int step, boolean value) {
    boolean[] to = from.clone();
    for (int cell = step; cell < from.length - step; cell++) {
      if (from[cell - step] == value || from[cell + step] == value) {
        to[cell] = value;
      }
    }
    return to;
  }

  /** The cells of each part that shared edges connect, within a box inside this mask's. */
  List<int[]> parts(PlanCellBox inner) {
    boolean[] left = new boolean[cells.length];
    for (int row = inner.south(); row < inner.north(); row++) {
      int first = box.index(inner.west(), row);
      System.arraycopy(cells, first, left, first, inner.columns());
    }
    int[] steps = {1, -1, box.columns(), -box.columns()};
    int[] queue = new int[inner.size()];
    List<int[]> parts = new ArrayList<>();
    for (int first = 0; first < left.length; first++) {
      if (left[first]) {
        left[first] = false;
        queue[0] = first;
        int size = 1;
        for (int next = 0; next < size; next++) {
          for (int step : steps) {
            if (left[queue[next] + step]) {
              left[queue[next] + step] = false;
              queue[size++] = queue[next] + step;
            }
          }
        }
        int[] part = Arrays.copyOf(queue, size);
        Arrays.sort(part);
        parts.add(part);
      }
    }
    return parts;
  }
}
