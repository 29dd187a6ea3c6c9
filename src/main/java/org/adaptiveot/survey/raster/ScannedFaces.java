package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.FACE_SHARE;
import static org.adaptiveot.survey.DeliveryTuning.FACE_SQUARE;

import java.util.Arrays;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Where an epoch's faces hold a good share of the points over a wide area. The few returns that a
 * flight gets from a wall do not: each would stand for a large and uncertain prism.
 */
final class ScannedFaces {
  private final VoxelTable squares = new VoxelTable(0);

  /** For each square, its points on faces less the share of all its points that is needed. */
  private float[] surplus = new float[64];

  ScannedFaces(View view) {
    for (CellBox bin : view.points().occupied()) {
      view.points()
          .forEach(
              bin,
              (p, cell) -> {
                if (view.hasNormal(p)) {
                  int column = bin.west() + cell % bin.columns();
                  add(column, bin.south() + cell / bin.columns(), view.isFace(p));
                }
              });
    }
  }

  /** Whether that holds in the nine squares around a cell. */
  boolean around(int column, int row) {
    double sum = 0;
    for (int k = 0; k < 9; k++) {
      int square = squares.find(key(column, row, k % 3 - 1, k / 3 - 1));
      sum += square == VoxelTable.ABSENT ? 0 : surplus[square];
    }
    return sum > 0;
  }

  private void add(int column, int row, boolean face) {
    int square = squares.add(key(column, row, 0, 0));
    surplus = square < surplus.length ? surplus : Arrays.copyOf(surplus, 2 * square);
    surplus[square] += (float) ((face ? 1 : 0) - FACE_SHARE);
  }

  private static long key(int column, int row, int east, int north) {
    return VoxelTable.key(
        (long) Math.floorDiv(column, FACE_SQUARE) + east,
        (long) Math.floorDiv(row, FACE_SQUARE) + north,
        0L);
  }
}
