package org.adaptiveot.survey.lens;

import java.util.Arrays;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Points merged into the centroids of small cubes, with their counts, so that a lens costs the same
 * however dense the scan is. The columns may be longer than {@code size}.
 *
 * @param origin what the coordinates are measured from, near enough for single precision
 */
public record Centroids(double[] origin, int size, float[] x, float[] y, float[] z, float[] count) {
  /** The points that carry a label, in cubes of this side. */
  static Centroids of(Cloud cloud, byte[] labels, byte label, double[] origin, double side) {
    Merger merger = new Merger(origin, side, cloud.size() / 8);
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == label) {
        merger.add(cloud.x()[i], cloud.y()[i], cloud.z()[i], 1);
      }
    }
    return merger.centroids();
  }

  /** Sets with one origin, merged into cubes of this side. */
  public static Centroids merged(double side, Centroids... sets) {
    double[] origin = sets[0].origin;
    Merger merger = new Merger(origin, side, sets[0].size / 2);
    for (Centroids set : sets) {
      for (int i = 0; i < set.size; i++) {
        merger.add(origin[0] + set.x[i], origin[1] + set.y[i], origin[2] + set.z[i], set.count[i]);
      }
    }
    return merger.centroids();
  }

  static Centroids blank(double[] origin, int size, int capacity) {
    return new Centroids(
        origin,
        size,
        new float[capacity],
        new float[capacity],
        new float[capacity],
        new float[capacity]);
  }

  /** One coordinate of a centroid, from the survey's origin. */
  public double at(int i, int axis) {
    return origin[axis] + (axis == 0 ? x : axis == 1 ? y : z)[i];
  }

  float[][] columns() {
    return new float[][] {x, y, z, count};
  }

  /** Those over a box. */
  Centroids within(Box box) {
    int[] kept = new int[64];
    int found = 0;
    // One test on both axes is nearly always false, so the processor guesses it.
    float middleX = (float) ((box.west() + box.east()) / 2 - origin[0]);
    float middleY = (float) ((box.south() + box.north()) / 2 - origin[1]);
    float reach = (float) Math.max(box.width(), box.height());
    for (int i = 0; i < size; i++) {
      if (Math.abs(x[i] - middleX) + Math.abs(y[i] - middleY) <= reach
          && box.holds(origin[0] + x[i], origin[1] + y[i])) {
        kept = found == kept.length ? Arrays.copyOf(kept, 2 * found) : kept;
        kept[found++] = i;
      }
    }
    Centroids some = blank(origin, found, found);
    for (int k = 0; k < found; k++) {
      some.x[k] = x[kept[k]];
      some.y[k] = y[kept[k]];
      some.z[k] = z[kept[k]];
      some.count[k] = count[kept[k]];
    }
    return some;
  }

  public Centroids moved(Warp warp) {
    Centroids moved =
        new Centroids(origin, size, new float[size], new float[size], new float[size], count);
    double[] motion = new double[3];
    for (int i = 0; i < size; i++) {
      warp.at(origin[0] + x[i], origin[1] + y[i], origin[2] + z[i], motion);
      moved.x[i] = (float) (x[i] + motion[0]);
      moved.y[i] = (float) (y[i] + motion[1]);
      moved.z[i] = (float) (z[i] + motion[2]);
    }
    return moved;
  }

  /** Sums points by cube. The cubes are anchored at the survey's origin, not the window's. */
  private static final class Merger {
    private final double[] origin;
    private final double perSide;
    private final VoxelTable cubes;
    private double[] sums;

    Merger(double[] origin, double side, int expected) {
      this.origin = origin;
      perSide = 1 / side;
      cubes = new VoxelTable(expected);
      sums = new double[4 * (expected + 1)];
    }

    void add(double x, double y, double z, double count) {
      int at = 4 * cubes.add(VoxelTable.key(x * perSide, y * perSide, z * perSide));
      if (at == sums.length) {
        sums = Arrays.copyOf(sums, 2 * at);
      }
      sums[at] += count * x;
      sums[at + 1] += count * y;
      sums[at + 2] += count * z;
      sums[at + 3] += count;
    }

    Centroids centroids() {
      Centroids made = blank(origin, cubes.size(), cubes.size());
      for (int i = 0; i < made.size; i++) {
        double share = 1 / sums[4 * i + 3];
        made.x[i] = (float) (sums[4 * i] * share - origin[0]);
        made.y[i] = (float) (sums[4 * i + 1] * share - origin[1]);
        made.z[i] = (float) (sums[4 * i + 2] * share - origin[2]);
        made.count[i] = (float) sums[4 * i + 3];
      }
      return made;
    }
  }
}
