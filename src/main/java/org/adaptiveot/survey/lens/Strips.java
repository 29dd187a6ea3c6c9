package org.adaptiveot.survey.lens;

import java.util.Arrays;
import org.adaptiveot.math.LensKernel;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Centroids sorted into strips that run along x, so that those under a lens lie in a few contiguous
 * runs. A strip is one lens radius wide and several tall: ground needs three runs, and a cliff
 * costs no more than its own strips. Lenses are cheapest when asked for in this same order.
 */
public final class Strips {
  private static final int RADII_TALL = 12;
  private static final int COLUMNS_PER_RADIUS = 4;
  private static final int MOST_COLUMNS = 1 << 18;
  private static final int NEIGHBOURS = 9;

  private final float radius;
  private final float perRow;
  private final float perSlab;
  private final float perColumn;
  private final float west;
  private final VoxelTable strips = new VoxelTable(256);
  private final int[] starts;
  private final int[] columns;
  private final Centroids sorted;
  private final float[][] sortedColumns;

  // The run of each neighbouring strip that the last lens used, and that strip's end.
  private final int[] from = new int[NEIGHBOURS];
  private final int[] to = new int[NEIGHBOURS];
  private final int[] end = new int[NEIGHBOURS];
  private final int[] runs = new int[2 * NEIGHBOURS];
  private final LensKernel kernel = LensKernel.chosen();
  private final float[] centre = new float[3];
  private final float[] sums = new float[LensKernel.SUMS];
  private long lastStrip = -1;
  private float lastX;

  public Strips(Centroids voxels, double lensRadius) {
    int size = voxels.size();
    float least = Float.MAX_VALUE;
    float most = -Float.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      least = voxels.x()[i] < least ? voxels.x()[i] : least;
      most = voxels.x()[i] > most ? voxels.x()[i] : most;
    }
    radius = (float) lensRadius;
    perRow = 1 / radius;
    perSlab = perRow / RADII_TALL;
    perColumn = 1 / Math.max(radius / COLUMNS_PER_RADIUS, (most - least) / MOST_COLUMNS);
    west = least;

    int[] stripOf = new int[size];
    int[] columnStarts = new int[size == 0 ? 1 : column(most) + 2];
    for (int i = 0; i < size; i++) {
      stripOf[i] = strips.add(VoxelTable.key(0, row(voxels.y()[i]), slab(voxels.z()[i])));
      columnStarts[column(voxels.x()[i]) + 1]++;
    }
    starts = new int[strips.size() + 1];
    for (int strip : stripOf) {
      starts[strip + 1]++;
    }
    Indices.accumulate(starts);
    Indices.accumulate(columnStarts);
    int[] byColumn = new int[size];
    for (int i = 0; i < size; i++) {
      byColumn[columnStarts[column(voxels.x()[i])]++] = i;
    }
    int[] next = starts.clone();
    columns = new int[size];
    sorted = Centroids.blank(voxels.origin(), size, size + LensKernel.PADDING, 0);
    for (int i : byColumn) {
      int at = next[stripOf[i]]++;
      sorted.x()[at] = voxels.x()[i];
      sorted.y()[at] = voxels.y()[i];
      sorted.z()[at] = voxels.z()[i];
      sorted.count()[at] = voxels.count()[i];
    }
    sortedColumns = sorted.columns();
    Arrays.setAll(columns, i -> column(sorted.x()[i]));
  }

  public Centroids sorted() {
    return sorted;
  }

  /** Sets the moments under the lens about a place, and says whether they hold enough points. */
  public boolean measure(double[] place, LensMoments moments) {
    for (int axis = 0; axis < 3; axis++) {
      centre[axis] = (float) (place[axis] - sorted.origin()[axis]);
    }
    long row = row(centre[1]);
    long slab = slab(centre[2]);
    if (VoxelTable.key(0, row, slab) != lastStrip
        || centre[0] < lastX - 1 / perColumn
        || centre[0] > lastX + RADII_TALL * radius) {
      rewind(row, slab, column(centre[0] - radius) - 1);
      lastX = centre[0];
    }
    lastX = centre[0] > lastX ? centre[0] : lastX;
    // One column of slack, since lenses too are in order only up to a column.
    int first = column(lastX - radius) - 1;
    int last = column(centre[0] + radius);
    int lowest = slab(centre[2] - radius) < slab ? 0 : 3;
    int highest = slab(centre[2] + radius) > slab ? 9 : 6;
    int count = 0;
    for (int k = lowest; k < highest; k++) {
      int start = from[k];
      int stop = to[k];
      while (stop < end[k] && columns[stop] <= last) {
        stop++;
      }
      while (start < stop && columns[start] < first) {
        start++;
      }
      from[k] = start;
      to[k] = stop;
      runs[count++] = start;
      runs[count++] = stop;
    }
    kernel.sum(sortedColumns, runs, count, centre, radius, sums);
    moments.set(sums);
    return moments.isFilled();
  }

  private void rewind(long row, long slab, int first) {
    lastStrip = VoxelTable.key(0, row, slab);
    for (int k = 0; k < NEIGHBOURS; k++) {
      int strip = strips.find(VoxelTable.key(0, row + k % 3 - 1, slab + k / 3 - 1));
      from[k] = strip == VoxelTable.ABSENT ? 0 : starts[strip];
      end[k] = strip == VoxelTable.ABSENT ? 0 : starts[strip + 1];
      for (int step = Integer.highestOneBit(end[k] - from[k]); step > 0; step /= 2) {
        from[k] += from[k] + step <= end[k] && columns[from[k] + step - 1] < first ? step : 0;
      }
      to[k] = from[k];
    }
  }

  private int column(float x) {
    return (int) ((x - west) * perColumn);
  }

  private long row(float y) {
    return (long) Math.floor(y * perRow);
  }

  private long slab(float z) {
    return (long) Math.floor(z * perSlab + 0.5f);
  }
}
