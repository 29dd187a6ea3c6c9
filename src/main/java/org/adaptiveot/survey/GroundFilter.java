package org.adaptiveot.survey;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Finds the lowest surface of unclassified points: in each plan cell, a plane through the lowest
 * points of the nine cells around it, with those that stand high given little weight.
 */
public final class GroundFilter {
  private static final int REFITS = 3;

  /** Keeps a plane through points in a line from tipping over. */
  private static final double LEVELLING = 0.01;

  private final Cloud cloud;
  private final double side;
  private final double tolerance;
  private final VoxelTable cells;
  private final int[] cellOf;
  private final int[] lowest;
  private final int[] around = new int[9];
  private final double[] normal = new double[Symmetric.SIZE];
  private final double[] moment = new double[3];

  private GroundFilter(Cloud cloud, double side, double tolerance) {
    this.cloud = cloud;
    this.side = side;
    this.tolerance = tolerance;
    cells = new VoxelTable(cloud.size() / 16);
    cellOf = new int[cloud.size()];
    lowest = new int[cloud.size()];
  }

  /**
   * Unmarks the marked points that stand above the lowest surface.
   *
   * @param side of a cell: enough that most cells in a forest hold ground
   * @param tolerance how far above the plane ground may lie. A denser scan has lower lowest points,
   *     so a tight cut slices rough ground at another height in each epoch.
   */
  public static void keepLowest(Cloud cloud, boolean[] ground, double side, double tolerance) {
    new GroundFilter(cloud, side, tolerance).unmark(ground);
  }

  private void unmark(boolean[] ground) {
    for (int i = 0; i < ground.length; i++) {
      if (ground[i]) {
        int known = cells.size();
        int cell = cells.add(VoxelTable.key(cloud.x()[i] / side, cloud.y()[i] / side, 0));
        cellOf[i] = cell;
        if (cell == known || isLower(i, lowest[cell])) {
          lowest[cell] = i;
        }
      }
    }
    double[] planes = new double[3 * cells.size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      fitPlane(lowest[cell], planes, 3 * cell);
    }
    for (int i = 0; i < ground.length; i++) {
      if (ground[i] && height(i, lowest[cellOf[i]], planes, 3 * cellOf[i]) > tolerance) {
        ground[i] = false;
      }
    }
  }

  /** Ties are settled by place, so that the order of the points does not matter. */
  private boolean isLower(int i, int j) {
    if (cloud.z()[i] != cloud.z()[j]) {
      return cloud.z()[i] < cloud.z()[j];
    }
    return cloud.x()[i] != cloud.x()[j] ? cloud.x()[i] < cloud.x()[j] : cloud.y()[i] < cloud.y()[j];
  }

  /** A plane is its two slopes and its height over the point {@code base}. */
  private double height(int i, int base, double[] planes, int at) {
    return cloud.z()[i]
        - cloud.z()[base]
        - planes[at] * (cloud.x()[i] - cloud.x()[base])
        - planes[at + 1] * (cloud.y()[i] - cloud.y()[base])
        - planes[at + 2];
  }

  private void fitPlane(int base, double[] planes, int at) {
    int count = gatherAround(base);
    double floor = 0;
    for (int k = 0; k < count; k++) {
      floor = Math.min(floor, cloud.z()[around[k]] - cloud.z()[base]);
    }
    planes[at + 2] = floor;
    for (int fit = 0; fit < REFITS; fit++) {
      // The first fit starts from a level plane, so it must forgive a slope.
      double forgiven = fit == 0 ? side : tolerance;
      Arrays.fill(normal, 0);
      Arrays.fill(moment, 0);
      for (int k = 0; k < count; k++) {
        int i = around[k];
        double x = cloud.x()[i] - cloud.x()[base];
        double y = cloud.y()[i] - cloud.y()[base];
        double z = cloud.z()[i] - cloud.z()[base];
        double above = Math.max(0, height(i, base, planes, at)) / forgiven;
        double weight = 1 / (1 + above * above * above * above);
        Symmetric.addOuter(normal, 0, weight, x, y, 1);
        moment[0] += weight * z * x;
        moment[1] += weight * z * y;
        moment[2] += weight * z;
      }
      normal[Symmetric.XX] += LEVELLING * side * side * normal[Symmetric.ZZ];
      normal[Symmetric.YY] += LEVELLING * side * side * normal[Symmetric.ZZ];
      Symmetric.invert(normal, 0);
      Arrays.fill(planes, at, at + 3, 0);
      Symmetric.addProduct(normal, 0, moment[0], moment[1], moment[2], planes, at);
    }
  }

  private int gatherAround(int base) {
    long column = (long) Math.floor(cloud.x()[base] / side);
    long row = (long) Math.floor(cloud.y()[base] / side);
    int count = 0;
    for (int k = 0; k < around.length; k++) {
      int cell = cells.find(VoxelTable.key(column + k % 3 - 1, row + k / 3 - 1, 0));
      if (cell != VoxelTable.ABSENT) {
        around[count++] = lowest[cell];
      }
    }
    return count;
  }
}
