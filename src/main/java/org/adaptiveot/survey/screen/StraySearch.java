package org.adaptiveot.survey.screen;

import static org.adaptiveot.survey.DeliveryTuning.COMPANY;
import static org.adaptiveot.survey.DeliveryTuning.GAP_PER_SIZE;
import static org.adaptiveot.survey.DeliveryTuning.HIGH_GAP;
import static org.adaptiveot.survey.DeliveryTuning.LARGEST_SPECK;
import static org.adaptiveot.survey.DeliveryTuning.LEAST_SCENERY;
import static org.adaptiveot.survey.DeliveryTuning.LOW_GAP;
import static org.adaptiveot.survey.DeliveryTuning.SKY_GAP;
import static org.adaptiveot.survey.DeliveryTuning.STRUCTURE_REACH;
import static org.adaptiveot.survey.DeliveryTuning.SURROUNDINGS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the voxels of stray returns: clusters that float far above or below the scenery, that the
 * other epoch lacks, and that are no part of a wire or a sparse surface. Large clusters are judged
 * first, and those that stay are the scenery of the smaller.
 */
final class StraySearch {
  private static final int UP = 1;
  private static final int DOWN = -1;
  private static final int NONE = Integer.MIN_VALUE;

  private final VoxelStacks stacks;
  private final VoxelStacks other;
  private final BitSet strays = new BitSet();
  private final BitSet slender = new BitSet();
  private final List<Cluster> clouds = new ArrayList<>();

  /** For each column, the scenery's highest level, and its lowest one negated. */
  private final int[] tops;

  private final int[] bottoms;

  private StraySearch(VoxelStacks stacks, VoxelStacks other) {
    this.stacks = stacks;
    this.other = other;
    tops = new int[stacks.columns * stacks.rows];
    Arrays.fill(tops, NONE);
    bottoms = tops.clone();
  }

  static BitSet in(VoxelStacks stacks, VoxelStacks other) {
    StraySearch search = new StraySearch(stacks, other);
    List<Cluster> clusters = Cluster.of(stacks);
    for (Cluster cluster : clusters) {
      if (cluster.isSlender()) {
        Arrays.stream(cluster.voxels).forEach(search.slender::set);
      }
    }
    clusters.forEach(search::judge);
    return search.strays;
  }

  private void judge(Cluster cluster) {
    if (isStray(cluster)) {
      Arrays.stream(cluster.voxels).forEach(strays::set);
      if (cluster.voxels.length >= LEAST_SCENERY) {
        clouds.add(cluster);
      }
    } else if (cluster.voxels.length >= LEAST_SCENERY) {
      for (int voxel : cluster.voxels) {
        int column = stacks.y[voxel] * stacks.columns + stacks.x[voxel];
        tops[column] = Math.max(tops[column], stacks.z[voxel]);
        bottoms[column] = Math.max(bottoms[column], -stacks.z[voxel]);
      }
    }
  }

  private boolean isStray(Cluster cluster) {
    if ((cluster.flags & Occupancy.VOUCHED_FOR) != 0
        || isCutOff(cluster)
        || (!isHigh(cluster) && !isLow(cluster))
        || Arrays.stream(cluster.voxels).anyMatch(voxel -> other.touches(stacks, voxel))) {
      return false;
    }
    return clouds.stream().anyMatch(cloud -> isFringe(cluster, cloud))
        || !cluster.isSlender()
        || !SparseStructure.holdsCentre(slenderAround(cluster));
  }

  private boolean isHigh(Cluster cluster) {
    long near = gap(cluster, UP, Math.max(SURROUNDINGS, cluster.length() / 2));
    if (near < HIGH_GAP) {
      return false;
    }
    // The higher it floats, the farther off may be the crown or the wall that it belongs to.
    long gap = Math.min(near, gap(cluster, UP, (int) Math.min(STRUCTURE_REACH, near / 3)));
    if (gap >= SKY_GAP) {
      return gap >= GAP_PER_SIZE * cluster.length();
    }
    return gap >= HIGH_GAP && cluster.eighths <= LARGEST_SPECK && !hasCompany(cluster, UP);
  }

  /** The floor of a shaft or a forest is low too, but lies about as deep as it is wide. */
  private boolean isLow(Cluster cluster) {
    long gap = gap(cluster, DOWN, 1);
    double least =
        cluster.eighths <= LARGEST_SPECK ? LOW_GAP : LOW_GAP + GAP_PER_SIZE * cluster.length();
    return gap >= least && !hasCompany(cluster, DOWN);
  }

  /** How many levels a cluster lies beyond all scenery within a reach; zero if there is none. */
  private long gap(Cluster cluster, int way, int reach) {
    int[] extremes = way == UP ? tops : bottoms;
    int extreme = NONE;
    int east = Math.min(stacks.columns - 1, cluster.east + reach);
    int north = Math.min(stacks.rows - 1, cluster.north + reach);
    for (int row = Math.max(0, cluster.south - reach); row <= north; row++) {
      for (int column = Math.max(0, cluster.west - reach); column <= east; column++) {
        extreme = Math.max(extreme, extremes[row * stacks.columns + column]);
      }
    }
    return extreme == NONE ? 0 : (long) (way == UP ? cluster.bottom : -cluster.top) - extreme;
  }

  /** Whether others lie at about its level, or on a slope that leads away from the scenery. */
  private boolean hasCompany(Cluster cluster, int way) {
    int company = 0;
    for (int row = cluster.south - SURROUNDINGS; row <= cluster.north + SURROUNDINGS; row++) {
      for (int file = cluster.west - SURROUNDINGS; file <= cluster.east + SURROUNDINGS; file++) {
        int across = Math.max(cluster.west - file, file - cluster.east);
        int away = Math.max(across, Math.max(cluster.south - row, row - cluster.north));
        int lowest = cluster.bottom - 1 - (way == DOWN ? away / 2 : 0);
        int highest = cluster.top + 1 + (way == UP ? away / 2 : 0);
        int voxel = stacks.from(file, row, lowest);
        boolean met = voxel < stacks.end(file, row) && stacks.z[voxel] <= highest;
        company += away > 0 && met && !strays.get(voxel) ? 1 : 0;
      }
    }
    return company >= COMPANY;
  }

  /** The offsets of thin things from a cluster's first voxel. */
  private List<int[]> slenderAround(Cluster cluster) {
    int centre = cluster.voxels[0];
    int level = stacks.z[centre];
    List<int[]> offsets = new ArrayList<>();
    for (int north = -STRUCTURE_REACH; north <= STRUCTURE_REACH; north++) {
      for (int east = -STRUCTURE_REACH; east <= STRUCTURE_REACH; east++) {
        int column = stacks.x[centre] + east;
        int row = stacks.y[centre] + north;
        int end = stacks.end(column, row);
        for (int voxel = stacks.start(column, row); voxel < end; voxel++) {
          int up = stacks.z[voxel] - level;
          if (Math.abs(up) <= STRUCTURE_REACH && slender.get(voxel) && !strays.get(voxel)) {
            if (voxel != centre) {
              offsets.add(new int[] {east, north, up});
            }
          }
        }
      }
    }
    return offsets;
  }

  private static boolean isFringe(Cluster cluster, Cluster cloud) {
    int reach = cloud.length();
    return cluster.west >= cloud.west - reach
        && cluster.east <= cloud.east + reach
        && cluster.south >= cloud.south - reach
        && cluster.north <= cloud.north + reach
        && cluster.bottom >= cloud.bottom - reach
        && cluster.top <= cloud.top + reach;
  }

  /** Whether it runs out of the square's margin, so that its size is not known. */
  private boolean isCutOff(Cluster cluster) {
    return Math.min(stacks.west + cluster.west, stacks.south + cluster.south) == 0
        || Math.max(stacks.west + cluster.east, stacks.south + cluster.north) == Square.SPAN - 1;
  }
}
