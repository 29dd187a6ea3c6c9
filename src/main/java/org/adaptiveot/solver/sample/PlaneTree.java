package org.adaptiveot.solver.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;

/**
 * A partition of space by a tree of planes. As an aggregator it adds up each cell's weight and its
 * first and second moments about the cell's centre.
 *
 * @param normals of each node's plane
 * @param levels where the plane cuts its normal
 * @param children for node k, entries 2k (below) and 2k + 1: a node, or the complement of a cell
 */
public record PlaneTree(double[][] normals, double[] levels, int[] children, double[][] centres)
    implements Aggregator<double[]> {

  private static final int POWER_STEPS = 8;

  /** Some pilot points, and the entry of {@code children} that leads to them. */
  private record Group(int[] members, Moments moments, int slot) {
    double scatter() {
      return moments.weight() * moments.radius() * moments.radius();
    }
  }

  /**
   * Cuts the most scattered cell across its longest axis, again and again.
   *
   * @param fewest the fewest pilot points that a cell may hold
   */
  public static PlaneTree of(PointSet pilot, int count, int fewest) {
    // Node 0 is a stub that sends every point below, so that a single cell is no special case.
    double[][] normals = new double[count][pilot.dimension()];
    double[] levels = new double[count];
    int[] children = new int[2 * count];
    int nodes = 1;
    List<Group> leaves = new ArrayList<>();
    PriorityQueue<Group> open =
        new PriorityQueue<>(Comparator.comparingDouble(group -> -group.scatter()));
    open.add(group(pilot, IntStream.range(0, pilot.size()).toArray(), 0));
    while (nodes < count && !open.isEmpty()) {
      Group group = open.remove();
      double[] normal = longestAxis(group.moments.covariance());
      double[] heights =
          Arrays.stream(group.members)
              .mapToDouble(i -> Dense.dot(normal, pilot.rows()[i]))
              .toArray();
      double level = level(heights, Dense.dot(normal, group.moments.mean()), fewest);
      if (Double.isNaN(level)) {
        leaves.add(group);
        continue;
      }
      normals[nodes] = normal;
      levels[nodes] = level;
      children[group.slot] = nodes;
      for (int side = 0; side < 2; side++) {
        boolean above = side == 1;
        int[] members =
            IntStream.range(0, heights.length)
                .filter(k -> (heights[k] > level) == above)
                .map(k -> group.members[k])
                .toArray();
        open.add(group(pilot, members, 2 * nodes + side));
      }
      nodes++;
    }
    leaves.addAll(open);
    leaves.sort(Comparator.comparingInt(Group::slot));
    double[][] centres = new double[leaves.size()][];
    for (int cell = 0; cell < centres.length; cell++) {
      children[leaves.get(cell).slot] = ~cell;
      centres[cell] = leaves.get(cell).moments.mean();
    }
    return new PlaneTree(normals, levels, children, centres);
  }

  public int count() {
    return centres.length;
  }

  int cellOf(double[] point) {
    int node = children[0];
    while (node >= 0) {
      node = children[2 * node + (Dense.dot(normals[node], point) > levels[node] ? 1 : 0)];
    }
    return ~node;
  }

  @Override
  public double[] sum(Block block) {
    int d = block.dimension();
    double[] sums = new double[count() * stride()];
    double[] point = new double[d];
    for (int i = 0; i < block.size(); i++) {
      double weight = block.weights()[i];
      for (int j = 0; j < d; j++) {
        point[j] = block.columns()[j][i];
      }
      int cell = cellOf(point);
      int at = cell * stride();
      sums[at++] += weight;
      for (int j = 0; j < d; j++) {
        point[j] -= centres[cell][j];
        sums[at++] += weight * point[j];
        for (int k = 0; k <= j; k++) {
          sums[at++] += weight * point[j] * point[k];
        }
      }
    }
    return sums;
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    for (int k = 0; k < first.length; k++) {
      first[k] += second[k];
    }
    return first;
  }

  /** One cell's weight, mean and covariance, read from the sums. */
  public Moments moments(double[] sums, int cell) {
    int d = centres[cell].length;
    int at = cell * stride();
    double weight = sums[at++];
    double[] shift = new double[d];
    double[][] covariance = new double[d][d];
    for (int j = 0; j < d; j++) {
      shift[j] = sums[at++] / weight;
      for (int k = 0; k <= j; k++) {
        covariance[j][k] = sums[at++] / weight - shift[j] * shift[k];
        covariance[k][j] = covariance[j][k];
      }
      // Rounding can leave a cell of equal points a variance below zero.
      covariance[j][j] = Math.max(0, covariance[j][j]);
    }
    return new Moments(1, weight, weight * weight, Dense.plus(centres[cell], 1, shift), covariance);
  }

  private int stride() {
    int d = centres[0].length;
    return (d + 1) * (d + 2) / 2;
  }

  private static Group group(PointSet pilot, int[] members, int slot) {
    return new Group(members, Moments.of(pilot.select(members)), slot);
  }

  /**
   * A level between two distinct heights, as near the mean as leaves enough on both sides. It is
   * NaN if there is none.
   */
  private static double level(double[] heights, double mean, int fewest) {
    double[] sorted = heights.clone();
    Arrays.sort(sorted);
    double best = Double.NaN;
    for (int k = fewest; k <= sorted.length - fewest; k++) {
      double level = (sorted[k - 1] + sorted[k]) / 2;
      boolean nearer = Double.isNaN(best) || Math.abs(level - mean) < Math.abs(best - mean);
      if (nearer && sorted[k] - sorted[k - 1] > 1e-12 * (1 + Math.abs(level))) {
        best = level;
      }
    }
    return best;
  }

  /** Roughly the leading eigenvector. The start is uneven so that no symmetry can tie it. */
  private static double[] longestAxis(double[][] covariance) {
    double[] axis = new double[covariance.length];
    Arrays.setAll(axis, j -> Math.sin(1.0 + j * j));
    for (int step = 0; step < POWER_STEPS; step++) {
      axis = Dense.times(covariance, axis);
      axis = Dense.times(1 / Math.max(Dense.norm(axis), Double.MIN_NORMAL), axis);
    }
    return axis;
  }
}
