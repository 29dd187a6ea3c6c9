package org.adaptiveot.survey.grid;

import static org.adaptiveot.survey.grid.PointMoments.STRIDE;

import java.util.Arrays;
import org.adaptiveot.survey.Cloud;

/**
 * One epoch's points, sorted once, with their moments in the occupied cubes of every level. Each
 * level doubles the side and is built when first asked for. A voxel of any level is one run of
 * ranks, and a box in any direction is found by descending the octree, so faces cost no more than
 * ground. One thread may use a pyramid.
 */
public final class Pyramid {
  /** The level that suits the survey's spacing: its voxels hold two or three points. */
  public static final int GRAIN = 2;

  /** The widest level at which a place is read. Its neighbourhoods still fit in the halo. */
  public static final int WIDEST = GRAIN + 4;

  /** In spacings. */
  private static final double GRAIN_SIDE = 1.6;

  /** A brick is four voxels wide. For each axis and each range along it, the voxels within. */
  private static final long[] RANGES = ranges();

  public final Cloud cloud;
  public final double spacing;
  private final ZOrder curve;
  private final double cell;
  private final int[] listed = new int[27];
  private final Level[] levels = new Level[ZOrder.BITS + 1];

  public Pyramid(Cloud cloud, double spacing) {
    this.cloud = cloud;
    this.spacing = spacing;
    cell = side(spacing, 0);
    curve = new ZOrder(cloud.x(), cloud.y(), cloud.z(), cell);
  }

  /** The side of a level's voxels. */
  public static double side(double spacing, int level) {
    return Math.scalb(GRAIN_SIDE * spacing, level - GRAIN);
  }

  public double side(int level) {
    return cell * (1L << level);
  }

  /** The cloud's point that has a rank. */
  public int point(int rank) {
    return curve.order[rank];
  }

  /** A number that the points of one voxel share. Each level above drops three more bits. */
  public long key(int rank, int level) {
    return curve.keys[rank] >>> (3 * level);
  }

  public Level level(int k) {
    if (levels[k] == null) {
      levels[k] = new Level(k);
    }
    return levels[k];
  }

  /**
   * Lists the voxels of a level, from the grain up, that may reach into a box.
   *
   * @param low with {@code high}, the box's corners in a basis
   */
  public void within(Basis basis, double[] low, double[] high, int level, Indices found) {
    int top = level;
    while (level(top).size > 8) {
      top++;
    }
    descend(basis, low, high, level(top), 0, level(top).size, level, found);
  }

  /** The points in and around such a box. */
  public int[] pointsWithin(Basis basis, double[] low, double[] high, int level) {
    Indices voxels = new Indices();
    within(basis, low, high, level, voxels);
    Level at = level(level);
    int[] points = new int[Arrays.stream(voxels.toArray()).map(at::count).sum()];
    for (int n = 0, to = 0; n < voxels.size(); to += at.count(voxels.get(n++))) {
      System.arraycopy(curve.order, at.start(voxels.get(n)), points, to, at.count(voxels.get(n)));
    }
    return points;
  }

  private void descend(
      Basis basis,
      double[] low,
      double[] high,
      Level at,
      int from,
      int to,
      int level,
      Indices found) {
    double[] middles = at.middles();
    double across = at.side * basis.reach(0);
    double along = at.side * basis.reach(1);
    double deep = at.side * basis.reach(2);
    for (int voxel = from; voxel < to; voxel++) {
      double x = middles[3 * voxel];
      double y = middles[3 * voxel + 1];
      double z = middles[3 * voxel + 2];
      double u = basis.along(0, x, y, z);
      double v = basis.along(1, x, y, z);
      double w = basis.along(2, x, y, z);
      boolean reaches =
          u + across >= low[0]
              && u - across <= high[0]
              && v + along >= low[1]
              && v - along <= high[1]
              && w + deep >= low[2]
              && w - deep <= high[2];
      if (reaches && at.number == level) {
        found.add(voxel);
      } else if (reaches) {
        Level finer = levels[at.number - 1];
        descend(basis, low, high, finer, at.children[voxel], at.children[voxel + 1], level, found);
      }
    }
  }

  private static long[] ranges() {
    long[] masks = new long[3 * 16];
    for (int cell = 0; cell < 64; cell++) {
      int[] at = {cell & 3, cell >> 2 & 3, cell >> 4};
      long bit =
          1L << (ZOrder.spaced(at[0]) | ZOrder.spaced(at[1]) << 1 | ZOrder.spaced(at[2]) << 2);
      for (int range = 0; range < masks.length; range++) {
        int along = at[range / 16];
        masks[range] |= along >= (range >> 2 & 3) && along <= (range & 3) ? bit : 0;
      }
    }
    return masks;
  }

  /** The occupied cubes of one side, in the order of the curve. */
  public final class Level {
    public final double side;
    public final int size;

    /** A {@link PointMoments} record for each voxel. */
    public final double[] moments;

    private final int number;
    private final int[] starts;

    /** Each voxel's first one in the level below; at the grain and finer, its first rank. */
    private final int[] children;

    /** For each brick, which of its voxels are occupied, and the number of the first. */
    private final VoxelTable bricks;

    private final long[] occupied;
    private final int[] firsts;
    private final long[] recent = new long[2 * 64];
    private double[] middles = new double[0];

    private Level(int number) {
      this.number = number;
      side = side(number);
      Level finer = number > GRAIN ? level(number - 1) : null;
      int parts = finer == null ? cloud.size() : finer.size;
      Indices runs = new Indices();
      long last = -1;
      for (int part = 0; part < parts; part++) {
        long key = key(finer == null ? part : finer.starts[part], number);
        if (key != last) {
          runs.add(part);
          last = key;
        }
      }
      size = runs.size();
      runs.add(parts);
      children = runs.toArray();
      starts = finer == null ? children : Arrays.stream(children).map(finer::start).toArray();
      moments = new double[STRIDE * size];
      PointMoments sums = new PointMoments();
      for (int voxel = 0; voxel < size; voxel++) {
        int first = point(starts[voxel]);
        sums.restart(cloud.x()[first], cloud.y()[first], cloud.z()[first]);
        for (int part = children[voxel]; part < children[voxel + 1]; part++) {
          if (finer == null) {
            int p = point(part);
            sums.add(1, cloud.x()[p], cloud.y()[p], cloud.z()[p]);
          } else {
            sums.add(finer.moments, STRIDE * part);
          }
        }
        sums.store(moments, STRIDE * voxel);
      }
      runs.clear();
      for (int voxel = 0; voxel < size; voxel++) {
        if (voxel == 0 || key(starts[voxel], number) >> 6 != key(starts[voxel - 1], number) >> 6) {
          runs.add(voxel);
        }
      }
      bricks = new VoxelTable(2 * runs.size());
      occupied = new long[runs.size()];
      firsts = new int[runs.size()];
      runs.add(size);
      for (int run = 0; run < occupied.length; run++) {
        int p = point(starts[runs.get(run)]);
        int brick =
            bricks.add(
                VoxelTable.key(
                    index(cloud.x()[p], 0) >> 2,
                    index(cloud.y()[p], 1) >> 2,
                    index(cloud.z()[p], 2) >> 2));
        firsts[brick] = runs.get(run);
        occupied[brick] = 0;
        for (int voxel = runs.get(run); voxel < runs.get(run + 1); voxel++) {
          occupied[brick] |= 1L << key(starts[voxel], number);
        }
      }
    }

    /** A voxel's first rank. */
    public int start(int voxel) {
      return starts[voxel];
    }

    public int end(int voxel) {
      return starts[voxel + 1];
    }

    public int count(int voxel) {
      return starts[voxel + 1] - starts[voxel];
    }

    public double mean(int voxel, int axis) {
      return moments[STRIDE * voxel + PointMoments.MEAN + axis];
    }

    /** A voxel's first part in the level below. */
    public int firstPart(int voxel) {
      if (number > GRAIN) {
        return children[voxel];
      }
      return Arrays.binarySearch(level(number - 1).starts, starts[voxel]);
    }

    /** Lists the occupied voxels among the 27 around a place, and returns how many there are. */
    public int around(double x, double y, double z, int[] found) {
      long i = index(x, 0);
      long j = index(y, 1);
      long k = index(z, 2);
      int count = 0;
      for (long up = (k - 1) >> 2; up <= (k + 1) >> 2; up++) {
        for (long north = (j - 1) >> 2; north <= (j + 1) >> 2; north++) {
          for (long east = (i - 1) >> 2; east <= (i + 1) >> 2; east++) {
            int brick = brick(east, north, up);
            if (brick != VoxelTable.ABSENT) {
              long all = occupied[brick];
              long near = range(0, i - 4 * east) & range(1, j - 4 * north) & range(2, k - 4 * up);
              for (long left = all & near; left != 0; left &= left - 1) {
                found[count++] = firsts[brick] + Long.bitCount(all & ((left & -left) - 1));
              }
            }
          }
        }
      }
      return count;
    }

    /** The points in those voxels. */
    public int pointsAround(double x, double y, double z) {
      int points = 0;
      for (int n = around(x, y, z, listed) - 1; n >= 0; n--) {
        points += count(listed[n]);
      }
      return points;
    }

    /** The same around a voxel. */
    public int around(int voxel, int[] found) {
      return around(mean(voxel, 0), mean(voxel, 1), mean(voxel, 2), found);
    }

    private double[] middles() {
      if (middles.length == 0) {
        middles = new double[3 * size];
        Arrays.setAll(middles, n -> curve.middle(mean(n / 3, n % 3), n % 3, number));
      }
      return middles;
    }

    /** Neighbouring places ask for the same bricks, so the last answers are kept. */
    private int brick(long east, long north, long up) {
      long key = VoxelTable.key(east, north, up);
      int slot = 2 * (int) ((east & 3) | (north & 3) << 2 | (up & 3) << 4);
      if (recent[slot] != ~key) {
        recent[slot] = ~key;
        recent[slot + 1] = bricks.find(key);
      }
      return (int) recent[slot + 1];
    }

    private long index(double coordinate, int axis) {
      return curve.cell(coordinate, axis) >> number;
    }

    /** A brick's voxels that lie next to a line of it, or to one just outside it. */
    private static long range(int axis, long line) {
      return RANGES[16 * axis + 4 * (int) Math.max(0, line - 1) + (int) Math.min(3, line + 1)];
    }
  }
}
