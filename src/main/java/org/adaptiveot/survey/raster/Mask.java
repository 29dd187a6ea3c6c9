package org.adaptiveot.survey.raster;

import java.util.function.IntPredicate;

/** A set of the cells of a box. Each step that looks at neighbours spoils one more outer ring. */
final class Mask {
  private final CellBox box;
  private final boolean[] cells;

  Mask(CellBox box, IntPredicate holds) {
    this.box = box;
    cells = new boolean[box.size()];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = holds.test(cell);
    }
  }

  private Mask(CellBox box, boolean[] cells) {
    this.box = box;
    this.cells = cells;
  }

  boolean has(int cell) {
    return cells[cell];
  }

  /** With the gaps closed that are up to two cells wide, such as cells that no point fell in. */
  Mask closed() {
    return spread(true).spread(false);
  }

  /** With every cell that touches one of these. */
  Mask grown() {
    return spread(true);
  }

  /** Gives this value to the eight neighbours of each cell that has it. */
  private Mask spread(boolean value) {
    return new Mask(box, spread(spread(cells, 1, value), box.columns(), value));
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
}
