package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_VOXEL_WEIGHT;
import static org.adaptiveot.survey.registration.RegistrationTuning.VOXELS_PER_RADIUS;

import java.util.function.IntPredicate;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * One epoch of a patch as weighted voxel centroids, sorted into cubes as wide as a lens's radius.
 * It is built once and never moved: a transform moves the lens instead.
 */
final class CentroidGrid {
  private static final int STRIDE = 4;

  private final double radius;
  private final double[] origin;
  private final VoxelTable cubes;
  private final int[] starts;

  /** Each centroid's place from the origin, and its weight. */
  private final double[] rows;

  private CentroidGrid(double[] fine, int count, double[] origin, double radius, double cap) {
    this.radius = radius;
    this.origin = origin;
    VoxelTable voxels = new VoxelTable(count / 2);
    double[] sums = new double[STRIDE * count];
    double perVoxel = VOXELS_PER_RADIUS / radius;
    for (int i = 0; i < count; i++) {
      accumulate(fine, STRIDE * i, sums, STRIDE * voxels.add(key(fine, STRIDE * i, perVoxel)));
    }
    int size = voxels.size();
    cubes = new VoxelTable(size / 4);
    int[] cubeOf = new int[size];
    for (int i = 0; i < size; i++) {
      average(sums, STRIDE * i, cap);
      cubeOf[i] = cubes.add(key(sums, STRIDE * i, 1 / radius));
    }
    starts = new int[cubes.size() + 1];
    for (int cube : cubeOf) {
      starts[cube + 1]++;
    }
    for (int cube = 0; cube < cubes.size(); cube++) {
      starts[cube + 1] += starts[cube];
    }
    int[] next = starts.clone();
    rows = new double[STRIDE * size];
    for (int i = 0; i < size; i++) {
      System.arraycopy(sums, STRIDE * i, rows, STRIDE * next[cubeOf[i]]++, STRIDE);
    }
  }

  /** The grid of some of a cloud's points. It is anchored at the mean of them all. */
  static CentroidGrid of(Cloud cloud, IntPredicate taken, double radius) {
    double[] origin = {mean(cloud.x()), mean(cloud.y()), mean(cloud.z())};
    double[] points = new double[STRIDE * cloud.size()];
    int count = 0;
    for (int i = 0; i < cloud.size(); i++) {
      if (taken.test(i)) {
        points[STRIDE * count] = cloud.x()[i] - origin[0];
        points[STRIDE * count + 1] = cloud.y()[i] - origin[1];
        points[STRIDE * count + 2] = cloud.z()[i] - origin[2];
        points[STRIDE * count++ + 3] = 1;
      }
    }
    return new CentroidGrid(points, count, origin, radius, MOST_VOXEL_WEIGHT);
  }

  /** The grid for lenses twice as wide. */
  CentroidGrid coarser() {
    return new CentroidGrid(rows, size(), origin, 2 * radius, Double.POSITIVE_INFINITY);
  }

  double radius() {
    return radius;
  }

  int cubes() {
    return cubes.size();
  }

  /** The mean place of a cube's centroids. */
  double[] middle(int cube) {
    double[] sums = new double[STRIDE];
    for (int i = starts[cube]; i < starts[cube + 1]; i++) {
      accumulate(rows, STRIDE * i, sums, 0);
    }
    average(sums, 0, 1);
    return new double[] {origin[0] + sums[0], origin[1] + sums[1], origin[2] + sums[2]};
  }

  /** The key of the cell of this side that holds a place. Cells nest as their sides double. */
  long cell(double[] place, double side) {
    return VoxelTable.key(
        (place[0] - origin[0]) / side,
        (place[1] - origin[1]) / side,
        (place[2] - origin[2]) / side + 0.5);
  }

  /** The key of the column of this side over a place. */
  long column(double x, double y, double side) {
    return VoxelTable.key((x - origin[0]) / side, (y - origin[1]) / side, 0);
  }

  /** The columns of this side that hold a centroid. */
  VoxelTable footprint(double side) {
    VoxelTable columns = new VoxelTable(size() / 2);
    for (int at = 0; at < rows.length; at += STRIDE) {
      columns.add(VoxelTable.key(rows[at] / side, rows[at + 1] / side, 0));
    }
    return columns;
  }

  /** Sets the moments under a triweight lens about a place. */
  void measure(double[] place, LensMoments moments) {
    double x = place[0] - origin[0];
    double y = place[1] - origin[1];
    double z = place[2] - origin[2];
    long i = (long) Math.floor(x / radius);
    long j = (long) Math.floor(y / radius);
    long k = (long) Math.floor(z / radius + 0.5);
    double[] sums = moments.cleared();
    for (int near = 0; near < 27; near++) {
      int cube =
          cubes.find(VoxelTable.key(i + near % 3 - 1, j + near / 3 % 3 - 1, k + near / 9 - 1));
      if (cube != VoxelTable.ABSENT) {
        add(cube, x, y, z, sums);
      }
    }
    moments.finish(radius);
  }

  private void add(int cube, double x, double y, double z, double[] sums) {
    double inverse = 1 / (radius * radius);
    for (int at = STRIDE * starts[cube]; at < STRIDE * starts[cube + 1]; at += STRIDE) {
      double u = rows[at] - x;
      double v = rows[at + 1] - y;
      double w = rows[at + 2] - z;
      double inside = 1 - (u * u + v * v + w * w) * inverse;
      if (inside > 0) {
        double weight = rows[at + 3] * inside * inside * inside;
        sums[0] += weight * u * u;
        sums[1] += weight * u * v;
        sums[2] += weight * u * w;
        sums[3] += weight * v * v;
        sums[4] += weight * v * w;
        sums[5] += weight * w * w;
        sums[LensMoments.FIRST] += weight * u;
        sums[LensMoments.FIRST + 1] += weight * v;
        sums[LensMoments.FIRST + 2] += weight * w;
        sums[LensMoments.MASS] += weight;
        sums[LensMoments.SQUARES] += weight * weight;
      }
    }
  }

  private int size() {
    return rows.length / STRIDE;
  }

  /** Level ground lies at the mean height, so that height is the middle of a cell. */
  private static long key(double[] rows, int at, double perSide) {
    return VoxelTable.key(rows[at] * perSide, rows[at + 1] * perSide, rows[at + 2] * perSide + 0.5);
  }

  private static void accumulate(double[] rows, int at, double[] sums, int to) {
    double weight = rows[at + 3];
    sums[to] += weight * rows[at];
    sums[to + 1] += weight * rows[at + 1];
    sums[to + 2] += weight * rows[at + 2];
    sums[to + 3] += weight;
  }

  private static void average(double[] sums, int at, double cap) {
    double weight = sums[at + 3];
    sums[at] /= weight;
    sums[at + 1] /= weight;
    sums[at + 2] /= weight;
    sums[at + 3] = Math.min(cap, weight);
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / Math.max(1, values.length);
  }
}
