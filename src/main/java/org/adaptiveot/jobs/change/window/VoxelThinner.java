package org.adaptiveot.jobs.change.window;

import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Keeps one point in each small cube: the one with the lowest {@linkplain Points#lot lot}. Thinning
 * parts and then their union gives what thinning the whole would, so the tiling does not matter.
 */
public final class VoxelThinner {
  private final long side;
  private final Points kept = new Points(0);

  private final VoxelTable cubes = new VoxelTable(64);

  public VoxelThinner(double sideInMetres) {
    side = Packing.steps(sideInMetres);
  }

  public void offer(Points points, int i) {
    int rival =
        cubes.add(
            VoxelTable.key(
                Math.floorDiv(points.x(i), side),
                Math.floorDiv(points.y(i), side),
                Math.floorDiv(points.z(i), side)));
    if (rival == kept.size()) {
      kept.add(points.x(i), points.y(i), points.z(i), points.kind(i), 0);
    } else if (beats(points, i, rival)) {
      kept.set(rival, points.x(i), points.y(i), points.z(i), points.kind(i), 0);
    }
  }

  /** The points that remain, without their ids. */
  public byte[] packed() {
    return kept.packed();
  }

  private boolean beats(Points points, int i, int rival) {
    double margin = kept.lot(rival) - points.lot(i);
    return margin > 0 || (margin == 0 && points.kind(i) > kept.kind(rival));
  }
}
