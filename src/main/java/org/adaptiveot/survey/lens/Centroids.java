package org.adaptiveot.survey.lens;

import java.util.Arrays;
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

  /** An epoch's points in the voxels of a level, apart for each of so many labels. */
  public static Centroids[] of(
      Pyramid epoch, byte[] labels, int kinds, double[] origin, int level) {
    Cloud cloud = epoch.cloud;
    int[] sizes = new int[kinds];
    for (byte label : labels) {
      sizes[label]++;
    }
    Centroids[] voxels =
        Arrays.stream(sizes)
            .mapToObj(most -> blank(origin, 0, most, most))
            .toArray(Centroids[]::new);
    Arrays.fill(sizes, 0);
    for (int rank = 0; rank < cloud.size(); rank++) {
      int p = epoch.point(rank);
      int label = labels[p];
      sizes[label] = voxels[label].extend(sizes[label], epoch.key(rank, level));
      voxels[label].join(
          sizes[label] - 1,
          (float) (cloud.x()[p] - origin[0]),
          (float) (cloud.y()[p] - origin[1]),
          (float) (cloud.z()[p] - origin[2]),
          1);
    }
    Arrays.setAll(voxels, label -> voxels[label].first(sizes[label]));
    return voxels;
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
    int most = 0;
    for (int i = 0; i < size; i++) {
      most += i == 0 || keys[i] >>> 3 != keys[i - 1] >>> 3 ? 1 : 0;
    }
    Centroids voxels = blank(origin, 0, most, most);
    int made = 0;
    for (int i = 0; i < size; i++) {
      made = voxels.extend(made, keys[i] >>> 3);
      voxels.join(made - 1, x[i], y[i], z[i], count[i]);
    }
    return voxels.first(made);
  }

  /** Sets with one origin, merged into cubes of this side that are anchored at the survey's. */
  public static Centroids merged(double side, Centroids... sets) {
    double[] origin = sets[0].origin;
    double perSide = 1 / side;
    Centroids voxels = blank(origin, 0, Arrays.stream(sets).mapToInt(Centroids::size).sum(), 0);
    VoxelTable cubes = new VoxelTable(sets[0].size / 2);
    for (Centroids set : sets) {
      for (int i = 0; i < set.size; i++) {
        long key =
            VoxelTable.key(
                (origin[0] + set.x[i]) * perSide,
                (origin[1] + set.y[i]) * perSide,
                (origin[2] + set.z[i]) * perSide);
        voxels.join(cubes.add(key), set.x[i], set.y[i], set.z[i], set.count[i]);
      }
    }
    return voxels.first(cubes.size());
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

  /** Those in a part of space, shifted by a vector. */
  Centroids within(Adversary.Part part, double[] shift) {
    Indices kept = new Indices();
    for (int i = 0; i < size; i++) {
      if (part.holds(origin[0] + x[i], origin[1] + y[i], origin[2] + z[i])) {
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

  /** Starts a voxel after so many unless the last has this key, and returns how many there are. */
  private int extend(int voxels, long key) {
    int last = voxels > 0 && keys[voxels - 1] == key ? voxels - 1 : voxels;
    keys[last] = key;
    return last + 1;
  }

  /** A running mean, which unlike a sum keeps its precision. */
  private void join(int voxel, float east, float north, float up, float points) {
    count[voxel] += points;
    float share = points / count[voxel];
    x[voxel] += share * (east - x[voxel]);
    y[voxel] += share * (north - y[voxel]);
    z[voxel] += share * (up - z[voxel]);
  }

  private Centroids first(int voxels) {
    return new Centroids(origin, voxels, x, y, z, count, keys);
  }
}
