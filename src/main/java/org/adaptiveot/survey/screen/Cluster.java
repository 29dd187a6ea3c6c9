package org.adaptiveot.survey.screen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.adaptiveot.survey.grid.DisjointSets;

/** Voxels that touch each other, at a corner at least, with the box that holds them. */
final class Cluster {
  int west = Integer.MAX_VALUE;
  int south = Integer.MAX_VALUE;
  int bottom = Integer.MAX_VALUE;
  int east = Integer.MIN_VALUE;
  int north = Integer.MIN_VALUE;
  int top = Integer.MIN_VALUE;

  /** How many columns and eighths of voxels it fills, and the union of its voxels' flags. */
  int footprint;

  int eighths;
  int flags;
  final int[] voxels;

  private int size;

  private Cluster(int count) {
    voxels = new int[count];
  }

  /** All clusters, those that cover the most ground first. */
  static List<Cluster> of(VoxelStacks stacks) {
    DisjointSets sets = new DisjointSets(stacks.size);
    for (int voxel = 0; voxel < stacks.size; voxel++) {
      joinEarlier(stacks, voxel, sets);
    }
    int[] counts = new int[stacks.size];
    for (int voxel = 0; voxel < stacks.size; voxel++) {
      counts[sets.find(voxel)]++;
    }
    List<Cluster> clusters = new ArrayList<>();
    Cluster[] byRoot = new Cluster[stacks.size];
    for (int voxel = 0; voxel < stacks.size; voxel++) {
      int root = sets.find(voxel);
      if (root == voxel) {
        byRoot[root] = new Cluster(counts[root]);
        clusters.add(byRoot[root]);
      }
      byRoot[root].add(stacks, voxel);
    }
    clusters.sort(Comparator.comparingInt(cluster -> -cluster.footprint));
    return clusters;
  }

  /** The longest side of its box. */
  int length() {
    return 1 + Math.max(Math.max(east - west, north - south), top - bottom);
  }

  /** Whether it is no thicker than a wire. */
  boolean isSlender() {
    return voxels.length <= 3L * length();
  }

  private void add(VoxelStacks stacks, int voxel) {
    int last = size == 0 ? -1 : voxels[size - 1];
    int x = stacks.x[voxel];
    int y = stacks.y[voxel];
    footprint += last >= 0 && stacks.x[last] == x && stacks.y[last] == y ? 0 : 1;
    voxels[size++] = voxel;
    west = Math.min(west, x);
    east = Math.max(east, x);
    south = Math.min(south, y);
    north = Math.max(north, y);
    bottom = Math.min(bottom, stacks.z[voxel]);
    top = Math.max(top, stacks.z[voxel]);
    eighths += Integer.bitCount(stacks.contents[voxel] & Occupancy.EIGHTHS);
    flags |= stacks.contents[voxel] & Occupancy.FLAGS;
  }

  /** Joins a voxel to those that it touches in the row before, the column before and its own. */
  private static void joinEarlier(VoxelStacks stacks, int voxel, DisjointSets sets) {
    int level = stacks.z[voxel];
    for (int k = 0; k < 5; k++) {
      int column = stacks.x[voxel] + k % 3 - 1;
      int row = stacks.y[voxel] + k / 3 - 1;
      int end = Math.min(voxel, stacks.end(column, row));
      for (int near = stacks.from(column, row, level - 1);
          near < end && stacks.z[near] <= level + 1;
          near++) {
        sets.unite(voxel, near);
      }
    }
  }
}
