package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_NORMAL;

import java.util.SortedMap;
import java.util.TreeMap;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.DisjointSets;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * The connected sets among some points of an epoch. Each point lies in a voxel that suits the
 * density around it, so a thin scan falls apart no more than a dense one. What faces up is
 * connected in plan: a scan from above sees roofs without their walls and crowns without their
 * trunks.
 */
final class Components {
  /** The finest level whose voxels a surface never leaves empty. */
  static final int FINEST = Pyramid.GRAIN + 1;

  /** Stands for the layer of a column of all that faces up. */
  private static final long COLUMN = 1 << 16;

  private final Findings own;
  private final int[] points;
  private final VoxelTable voxels = new VoxelTable(64);
  private final int[] voxelOf;
  private final DisjointSets sets;
  private final double[] tops;
  private final int finest;
  private int levels;

  /** Joins points at no finer level than a given one. */
  Components(Findings own, int[] points, int finest) {
    this.finest = finest;
    this.own = own;
    this.points = points;
    Cloud cloud = own.cloud();
    voxelOf = new int[points.length];
    Indices firsts = new Indices();
    for (int n = 0; n < points.length; n++) {
      int p = points[n];
      int level = levelOf(p);
      levels |= 1 << level;
      voxelOf[n] = voxels.add(key(level, cloud.x()[p], cloud.y()[p], cloud.z()[p], facesUp(p)));
      if (voxelOf[n] == firsts.size()) {
        firsts.add(p);
      }
    }
    tops = Dense.filled(voxels.size(), Double.NEGATIVE_INFINITY);
    for (int n = 0; n < points.length; n++) {
      tops[voxelOf[n]] = Math.max(tops[voxelOf[n]], cloud.z()[points[n]]);
    }
    sets = new DisjointSets(voxels.size());
    for (int voxel = 0; voxel < firsts.size(); voxel++) {
      int p = firsts.get(voxel);
      for (int level = facesUp(p) ? levelOf(p) : FINEST; level <= Pyramid.WIDEST; level++) {
        if ((levels >> level & 1) != 0) {
          connect(voxel, p, level);
        }
      }
    }
  }

  /** The points of each set, by its name. */
  SortedMap<Integer, int[]> sets() {
    Indices[] members = new Indices[voxels.size()];
    for (int n = 0; n < points.length; n++) {
      int set = sets.find(voxelOf[n]);
      members[set] = members[set] == null ? new Indices() : members[set];
      members[set].add(points[n]);
    }
    SortedMap<Integer, int[]> named = new TreeMap<>();
    for (int set = 0; set < members.length; set++) {
      if (members[set] != null) {
        named.put(set, members[set].toArray());
      }
    }
    return named;
  }

  /** The name of the set at a place, or -1. */
  int setAt(double x, double y, double z) {
    for (int n = 2 * FINEST; levels >> (n / 2) != 0; n++) {
      int voxel = voxels.find(key(n / 2, x, y, z, n % 2 == 0));
      if (voxel != VoxelTable.ABSENT) {
        return sets.find(voxel);
      }
    }
    return -1;
  }

  /** A face joins the faces around it, and what faces up at its own height or above. */
  private void connect(int voxel, int p, int level) {
    double side = own.epoch().pyramid().side(level);
    double z = own.cloud().z()[p];
    for (int n = 0; n < (facesUp(p) ? 9 : 36); n++) {
      double x = own.cloud().x()[p] + side * (n % 3 - 1);
      double y = own.cloud().y()[p] + side * (Math.floorDiv(n, 3) % 3 - 1);
      int near = voxels.find(key(level, x, y, z + side * (Math.floorDiv(n, 9) - 2), n < 9));
      if (near != VoxelTable.ABSENT && (n >= 9 || facesUp(p) || tops[near] > z - 2 * side)) {
        sets.unite(voxel, near);
      }
    }
  }

  private long key(int level, double x, double y, double z, boolean column) {
    double perSide = 1 / own.epoch().pyramid().side(level);
    double layer = column ? COLUMN : Math.floor(z * perSide);
    return VoxelTable.key(x * perSide, y * perSide, 8 * layer + level);
  }

  /** A point may have been compared at a wider level than its own neighbours need. */
  private int levelOf(int p) {
    Cloud cloud = own.cloud();
    int level = finest;
    while (level < own.level()[p]
        && own.epoch().pyramid().level(level).pointsAround(cloud.x()[p], cloud.y()[p], cloud.z()[p])
            < 2 * POINTS_FOR_NORMAL) {
      level++;
    }
    return level;
  }

  private boolean facesUp(int p) {
    return !own.is(p, Findings.FROM_SIDE) && own.normal()[3 * p + 2] >= 0;
  }
}
