package org.adaptiveot.survey.raster;

import java.util.function.BiPredicate;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * The cells between a face that only one epoch has and the face that the other shows behind it. The
 * prisms of the outer face hold all their volume, so their heights must not count it again.
 */
final class SweptCells {
  /** A face is followed for at most this many cells. */
  private static final int FARTHEST = 1000;

  private final VoxelTable cells = new VoxelTable(0);
  private final double cell;

  private final BiPredicate<Integer, Integer> scanned;

  /** Faces are followed only from the columns and rows in which they are well scanned. */
  SweptCells(View before, View after, double cell, BiPredicate<Integer, Integer> scanned) {
    this.cell = cell;
    this.scanned = scanned;
    sweep(before, 1, after);
    sweep(after, -1, before);
  }

  boolean has(int column, int row) {
    return cells.size() > 0 && cells.find(VoxelTable.key(column, row, 0)) != VoxelTable.ABSENT;
  }

  private void sweep(View outer, int sign, View inner) {
    VoxelTable behind = faces(inner);
    Places places = outer.places();
    float[] normal = outer.findings().normal();
    for (int p = 0; p < places.size(); p++) {
      double reach = sign * outer.findings().distance()[p] / cell;
      if (outer.isAlone(p) && outer.isFace(p) && reach < 0 && reach > -FARTHEST) {
        double x = places.x()[p] / cell;
        double y = places.y()[p] / cell;
        double east = reach * normal[3 * p];
        double north = reach * normal[3 * p + 1];
        double end = places.z()[p] / cell + reach * normal[3 * p + 2];
        if (behind.find(coarse(x + east, y + north, end)) != VoxelTable.ABSENT
            && scanned.test((int) Math.floor(x), (int) Math.floor(y))) {
          int steps = 1 + (int) (-2 * reach);
          for (int step = 0; step <= steps; step++) {
            cells.add(VoxelTable.key(x + east * step / steps, y + north * step / steps, 0));
          }
        }
      }
    }
  }

  private VoxelTable faces(View view) {
    VoxelTable voxels = new VoxelTable(0);
    Places places = view.places();
    for (int p = 0; p < places.size(); p++) {
      if (view.isFace(p)) {
        voxels.add(coarse(places.x()[p] / cell, places.y()[p] / cell, places.z()[p] / cell));
      }
    }
    return voxels;
  }

  /** Voxels of two cells a side, which a face seldom leaves empty. */
  private static long coarse(double x, double y, double z) {
    return VoxelTable.key(x / 2, y / 2, z / 2);
  }
}
