package org.adaptiveot.survey.grid;

import java.util.Arrays;
import org.adaptiveot.survey.detect.Places;

/**
 * The count, mean and scatter of an epoch's points in each occupied cube of a lattice. Whatever
 * works on voxels costs the same however dense the points are.
 */
public final class Voxels {
  /** A voxel's record: count, mean (x, y, z), scatter about the mean (xx, xy, xz, yy, yz, zz). */
  public static final int STRIDE = 10;

  public static final int COUNT = 0;
  public static final int MEAN = 1;
  public static final int SCATTER = 4;

  public final double side;
  public final double[] moments;

  /** The voxel of each point or finer voxel that this level was made from. */
  public final int[] parents;

  private final Columns columns;
  private final int[] starts;
  private final int[] layers;

  /**
   * For each column, which of the layers from its lowest up are occupied; zero if it is too tall.
   */
  private final long[] occupied;

  /** Groups points, or the means of voxels that have the {@code finer} moments. */
  private Voxels(Columns columns, double[] finer) {
    this.columns = columns;
    side = columns.side;
    parents = new int[columns.given];

    starts = new int[columns.count() + 1];
    int[] layerOf = new int[columns.size()];
    int[] firstRanks = new int[columns.size() + 1];
    int size = 0;
    for (int column = 0; column < columns.count(); column++) {
      for (int rank = columns.start(column); rank < columns.end(column); rank++) {
        int layer = columns.cell(columns.z[rank]);
        if (size == starts[column] || layer != layerOf[size - 1]) {
          layerOf[size] = layer;
          firstRanks[size++] = rank;
        }
        parents[columns.source[rank]] = size - 1;
      }
      starts[column + 1] = size;
    }
    firstRanks[size] = columns.size();
    layers = Arrays.copyOf(layerOf, size);
    occupied = new long[columns.count()];
    Arrays.setAll(occupied, this::layerBits);
    moments = new double[STRIDE * size];
    Spread spread = new Spread();
    for (int voxel = 0; voxel < size; voxel++) {
      int first = firstRanks[voxel];
      spread.restart(columns.x[first], columns.y[first], columns.z[first]);
      for (int rank = first; rank < firstRanks[voxel + 1]; rank++) {
        if (finer.length == 0) {
          spread.add(1, columns.x[rank], columns.y[rank], columns.z[rank]);
        } else {
          spread.add(finer, STRIDE * columns.source[rank]);
        }
      }
      spread.store(moments, STRIDE * voxel);
    }
  }

  public static Voxels of(Columns points) {
    return new Voxels(points, new double[0]);
  }

  /** The same points in cubes of twice the side. */
  public Voxels coarser() {
    Places means = new Places(new double[size()], new double[size()], new double[size()]);
    for (int voxel = 0; voxel < size(); voxel++) {
      means.x()[voxel] = mean(voxel, 0);
      means.y()[voxel] = mean(voxel, 1);
      means.z()[voxel] = mean(voxel, 2);
    }
    return new Voxels(new Columns(means, 2 * side), moments);
  }

  public int size() {
    return layers.length;
  }

  /** What this level was made from, voxel by voxel. */
  public int[] members() {
    return columns.source;
  }

  public double mean(int voxel, int axis) {
    return moments[STRIDE * voxel + MEAN + axis];
  }

  /**
   * Lists the occupied voxels among the 27 around a place, and returns how many there are. The list
   * needs room for all 27.
   */
  public int around(double x, double y, double z, int[] found) {
    int i = columns.cell(x);
    int j = columns.cell(y);
    int k = columns.cell(z);
    int count = 0;
    for (int row = j - 1; row <= j + 1; row++) {
      for (int file = i - 1; file <= i + 1; file++) {
        int column = columns.find(file, row);
        if (column != OccupiedCells.EMPTY) {
          int first = firstFrom(column, k - 1);
          // Writing all three and counting those that exist spares a branch that is hard to guess.
          found[count] = first;
          found[count + 1] = first + 1;
          found[count + 2] = first + 2;
          count += firstFrom(column, k + 2) - first;
        }
      }
    }
    return count;
  }

  /** The column's first voxel at or above a layer; the next column's first if there is none. */
  private int firstFrom(int column, int layer) {
    int start = starts[column];
    if (occupied[column] == 0) {
      int found = Arrays.binarySearch(layers, start, starts[column + 1], layer);
      return found < 0 ? -found - 1 : found;
    }
    int below = Math.max(0, Math.min(Long.SIZE - 1, layer - layers[start]));
    return start + Long.bitCount(occupied[column] & ((1L << below) - 1));
  }

  private long layerBits(int column) {
    long bits = 0;
    for (int voxel = starts[column]; voxel < starts[column + 1]; voxel++) {
      int height = layers[voxel] - layers[starts[column]];
      if (height >= Long.SIZE - 1) {
        return 0;
      }
      bits |= 1L << height;
    }
    return bits;
  }

  /**
   * Whether the ground lies well below a place (1), or well above it (-1), or neither or there is
   * none (0).
   */
  public int clearance(double x, double y, double z) {
    int column = columns.find(columns.cell(x), columns.cell(y));
    if (column == OccupiedCells.EMPTY) {
      return 0;
    }
    double above = z - mean(starts[column], 2);
    return Math.abs(above) < side / 2 ? 0 : (int) Math.signum(above);
  }
}
