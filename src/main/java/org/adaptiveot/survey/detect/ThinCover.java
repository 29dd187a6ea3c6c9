package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.OCCUPIED_AROUND;
import static org.adaptiveot.survey.detect.DetectionTuning.THIN_COLUMN;
import static org.adaptiveot.survey.detect.DetectionTuning.WIDENING;

import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.OccupiedCells;

/**
 * The parts of a window where either epoch is too thin for the present columns, as far from a
 * terrestrial scanner. They are classed again in wider columns. A hole in dense cover is not thin:
 * its rim is dense.
 */
final class ThinCover implements Area {

  /** In wide columns: the squares that are classed again, with the eight around each. */
  private static final int PATCH = 2 * WIDENING;

  private final double perMetre;
  private final OccupiedCells thin = new OccupiedCells();
  private final OccupiedCells patches = new OccupiedCells();
  private final int size;

  ThinCover(Columns first, Columns second) {
    perMetre = 1 / (WIDENING * first.side);
    addThin(first);
    addThin(second);
    size = thin.number();
    patches.number();
  }

  boolean isEmpty() {
    return size == 0;
  }

  @Override
  public boolean holds(double x, double y) {
    return thin.find(wide(x), wide(y)) != OccupiedCells.EMPTY;
  }

  /** The places in and around thin cover. The others are left out, as noise is. */
  Places around(Places places) {
    double[] z = places.z().clone();
    for (int p = 0; p < z.length; p++) {
      if (patches.find(patch(wide(places.x()[p])), patch(wide(places.y()[p])))
          == OccupiedCells.EMPTY) {
        z[p] = Double.NaN;
      }
    }
    return new Places(places.x(), places.y(), z);
  }

  private void addThin(Columns columns) {
    int[] files = new int[columns.count()];
    int[] rows = new int[columns.count()];
    OccupiedCells lattice = new OccupiedCells();
    for (int column = 0; column < files.length; column++) {
      files[column] = wide(columns.x[columns.start(column)]);
      rows[column] = wide(columns.y[columns.start(column)]);
      lattice.add(files[column], rows[column]);
    }
    int[] counts = new int[lattice.number()];
    int[] members = new int[counts.length];
    for (int column = 0; column < files.length; column++) {
      int found = lattice.find(files[column], rows[column]);
      counts[found] += columns.pointsIn(column);
      members[found] = column;
    }
    for (int column : members) {
      if (isThin(lattice, counts, files[column], rows[column])) {
        for (int n = 0; n < 9; n++) {
          thin.add(files[column] + n % 3 - 1, rows[column] + n / 3 - 1);
          patches.add(patch(files[column]) + n % 3 - 1, patch(rows[column]) + n / 3 - 1);
        }
      }
    }
  }

  private static boolean isThin(OccupiedCells lattice, int[] counts, int i, int j) {
    int occupied = 0;
    double points = 0;
    for (int n = 0; n < 9; n++) {
      int found = lattice.find(i + n % 3 - 1, j + n / 3 - 1);
      if (found != OccupiedCells.EMPTY) {
        occupied++;
        points += counts[found];
      }
    }
    return occupied >= OCCUPIED_AROUND && points <= THIN_COLUMN * occupied;
  }

  private int wide(double coordinate) {
    return (int) Math.floor(coordinate * perMetre);
  }

  private static int patch(int wide) {
    return Math.floorDiv(wide, PATCH);
  }
}
