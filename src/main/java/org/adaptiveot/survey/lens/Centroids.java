package org.adaptiveot.survey.lens;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Points merged into the centroids of a pyramid's voxels, with their counts, so that a lens costs
 * the same however dense the scan is. The columns may be longer than {@code size}.
 *
 * @param origin what the coordinates are measured from, near enough for single precision
 * @param keys of their voxels, in the pyramid's order; none once they are sorted otherwise
 */
public record Centroids(
    double[] origin, int size, float[] x, float[] y, float[] z, float[] count, long[] keys) {

  /** Some of an epoch's points, in the voxels of a level. */
  public static Centroids of(Pyramid epoch, IntPredicate taken, double[] origin, int level) {
    Cloud cloud = epoch.cloud;
    Merger merger = new Merger(origin, cloud.size() / 8);
    for (int rank = 0; rank < cloud.size(); rank++) {
      int p = epoch.point(rank);
      if (taken.test(p)) {
        merger.addInOrder(
            epoch.key(rank, level),
            cloud.x()[p] - origin[0],
            cloud.y()[p] - origin[1],
            cloud.z()[p] - origin[2],
            1);
      }
    }
    return merger.centroids();
  }

  /** The same places, each weighing as one point. */
  public Centroids even() {
    float[] ones = new float[size];
    Arrays.fill(ones, 1);
    return new Centroids(origin, size, x, y, z, ones, keys);
  }

  /** From the survey's origin. */
  public double[] place(int i) {
    return new double[] {origin[0] + x[i], origin[1] + y[i], origin[2] + z[i]};
  }

  /** The same in voxels of twice the side. */
  public Centroids coarser() {
    Merger merger = new Merger(origin, size / 2);
    for (int i = 0; i < size; i++) {
      merger.addInOrder(keys[i] >>> 3, x[i], y[i], z[i], count[i]);
    }
    return merger.centroids();
  }

  /** Sets with one origin, merged into cubes of this side that are anchored at the survey's. */
  public static Centroids merged(double side, Centroids... sets) {
    double[] origin = sets[0].origin;
    double perSide = 1 / side;
    Merger merger = new Merger(origin, sets[0].size / 2);
    VoxelTable cubes = new VoxelTable(sets[0].size / 2);
    for (Centroids set : sets) {
      for (int i = 0; i < set.size; i++) {
        long key =
            VoxelTable.key(
                (origin[0] + set.x[i]) * perSide,
                (origin[1] + set.y[i]) * perSide,
                (origin[2] + set.z[i]) * perSide);
        merger.add(cubes.add(key), set.x[i], set.y[i], set.z[i], set.count[i]);
      }
    }
    return merger.centroids();
  }

  public static Centroids blank(double[] origin, int size, int capacity, int keys) {
    return new Centroids(
        origin,
        size,
        new float[capacity],
        new float[capacity],
        new float[capacity],
        new float[capacity],
        new long[keys]);
  }

  /** One coordinate of a centroid, from the survey's origin. */
  public double at(int i, int axis) {
    return origin[axis] + (axis == 0 ? x : axis == 1 ? y : z)[i];
  }

  float[][] columns() {
    return new float[][] {x, y, z, count};
  }

  /** Those over an area that are in a part of space, shifted by a vector. */
  Centroids within(Box box, Adversary.Part part, double[] shift) {
    Indices kept = new Indices();
    float west = (float) (box.west() - origin[0]);
    float east = (float) (box.east() - origin[0]);
    for (int i = 0; i < size; i++) {
      if (x[i] >= west
          && x[i] < east
          && box.holds(origin[0] + x[i], origin[1] + y[i])
          && part.holds(origin[0] + x[i], origin[1] + y[i], origin[2] + z[i])) {
        kept.add(i);
      }
    }
    Centroids some = blank(origin, kept.size(), kept.size(), kept.size());
    for (int k = 0; k < some.size; k++) {
      int i = kept.get(k);
      some.x[k] = (float) (x[i] + shift[0]);
      some.y[k] = (float) (y[i] + shift[1]);
      some.z[k] = (float) (z[i] + shift[2]);
      some.count[k] = count[i];
      some.keys[k] = keys[i];
    }
    return some;
  }

  public Centroids moved(Warp warp) {
    Centroids moved =
        new Centroids(origin, size, new float[size], new float[size], new float[size], count, keys);
    double[] motion = new double[3];
    for (int i = 0; i < size; i++) {
      warp.at(origin[0] + x[i], origin[1] + y[i], origin[2] + z[i], motion);
      moved.x[i] = (float) (x[i] + motion[0]);
      moved.y[i] = (float) (y[i] + motion[1]);
      moved.z[i] = (float) (z[i] + motion[2]);
    }
    return moved;
  }

  /** Sums in double precision, which loses none far from the origin. */
  private static final class Merger {
    private final double[] origin;
    private double[] sums;
    private long[] keys;
    private int size;

    Merger(double[] origin, int expected) {
      this.origin = origin;
      keys = new long[expected + 1];
      sums = new double[4 * keys.length];
    }

    void addInOrder(long key, double x, double y, double z, float count) {
      add(size > 0 && keys[size - 1] == key ? size - 1 : size, x, y, z, count);
      keys[size - 1] = key;
    }

    void add(int voxel, double x, double y, double z, float count) {
      if (voxel == size && size++ == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size);
        sums = Arrays.copyOf(sums, 4 * keys.length);
      }
      sums[4 * voxel] += count * x;
      sums[4 * voxel + 1] += count * y;
      sums[4 * voxel + 2] += count * z;
      sums[4 * voxel + 3] += count;
    }

    Centroids centroids() {
      float[][] made = new float[4][size];
      for (int i = 0; i < size; i++) {
        made[3][i] = (float) sums[4 * i + 3];
        for (int axis = 0; axis < 3; axis++) {
          made[axis][i] = (float) (sums[4 * i + axis] / made[3][i]);
        }
      }
      return new Centroids(origin, size, made[0], made[1], made[2], made[3], keys);
    }
  }
}
