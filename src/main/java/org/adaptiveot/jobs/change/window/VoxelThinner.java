package org.adaptiveot.jobs.change.window;

import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;

/**
 * Keeps one point in each small cube: the one with the lowest {@linkplain Points#lot lot}. Thinning
 * parts and then their union gives what thinning the whole would, so the tiling does not matter.
 */
public final class VoxelThinner {
  private final long side;
  private final Points kept = new Points(0);

  /** An open hash table of the kept points' indices, plus one. */
  private int[] slots = new int[1 << 8];

  public VoxelThinner(double sideInMetres) {
    side = Packing.steps(sideInMetres);
  }

  public void offer(Points points, int i) {
    int slot = slotOf(points, i);
    int rival = slots[slot] - 1;
    if (rival < 0) {
      kept.add(points.x(i), points.y(i), points.z(i), points.kind(i), 0);
      slots[slot] = kept.size();
      if (2 * kept.size() > slots.length) {
        slots = new int[2 * slots.length];
        for (int k = 0; k < kept.size(); k++) {
          slots[slotOf(kept, k)] = k + 1;
        }
      }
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
    return margin > 0 || (margin == 0 && Distinct.outranks(points.kind(i), kept.kind(rival)));
  }

  /** The slot of a point's cube, or the free one that it would take. */
  private int slotOf(Points points, int i) {
    long x = Math.floorDiv(points.x(i), side);
    long y = Math.floorDiv(points.y(i), side);
    long z = Math.floorDiv(points.z(i), side);
    int slot = (int) (Points.lot(x, y, z) * slots.length);
    while (slots[slot] != 0 && !inCube(slots[slot] - 1, x * side, y * side, z * side)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean inCube(int k, long west, long south, long bottom) {
    return Long.compareUnsigned(kept.x(k) - west, side) < 0
        && Long.compareUnsigned(kept.y(k) - south, side) < 0
        && Long.compareUnsigned(kept.z(k) - bottom, side) < 0;
  }
}
