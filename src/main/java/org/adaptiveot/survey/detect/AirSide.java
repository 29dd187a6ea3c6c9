package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.SurveyTuning.FLAT;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_FLATNESS;
import static org.adaptiveot.survey.SurveyTuning.SAME_PLANE;
import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.detect.DetectionTuning.DECIDED;
import static org.adaptiveot.survey.detect.DetectionTuning.FACE_SHARE;
import static org.adaptiveot.survey.detect.DetectionTuning.OVERHEAD_VOTE;
import static org.adaptiveot.survey.detect.DetectionTuning.POSE_VOTE;
import static org.adaptiveot.survey.detect.DetectionTuning.SAME_WAY;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Which side of one epoch's surfaces is air. The planes of wide voxels are turned to agree along
 * the surface, the surest neighbours first (Hoppe et al., 1992), and round corners by reflection
 * (Xie et al., 2003). Each connected surface then faces the way that it could have been scanned
 * from: towards the scanners, or so that what has nothing beneath it faces up.
 */
final class AirSide {

  /** The level of the pyramid whose planes are turned. */
  static final int LEVEL = Pyramid.GRAIN + 2;

  /** A surface is a mere patch beside one that is this many times as large. */
  private static final int FACE_PER_PATCH = 4;

  private final Pyramid pyramid;
  private final Pyramid.Level voxels;

  /** The height of the lowest voxel in each column. */
  private final VoxelTable columns;

  private final double[] floors;

  /** For each column twice as wide: its surface on faces, less the share that makes it one. */
  private final double[] surplus;

  private final VoxelTable wider = new VoxelTable(64);

  /** Three values for each voxel; zero where it has no plane. */
  private final double[] normals;

  /** A forest of surfaces: each voxel's parent, and whether their normals are opposed. */
  private final int[] parents;

  private final boolean[] opposed;

  /** At a surface's root: its voxels, and their votes for the root's normal. */
  private final int[] sizes;

  private final double[] votes;
  private final double[][] directions;
  private final int[] listed = new int[27];

  AirSide(Pyramid pyramid, Scanners scanners) {
    this.pyramid = pyramid;
    voxels = pyramid.level(LEVEL);
    normals = new double[3 * voxels.size];
    parents = IntStream.range(0, voxels.size).toArray();
    opposed = new boolean[parents.length];
    sizes = new int[parents.length];
    votes = new double[parents.length];
    directions = new double[parents.length][];
    columns = new VoxelTable(voxels.size);
    floors = Dense.filled(voxels.size, Double.POSITIVE_INFINITY);
    for (int voxel = 0; voxel < parents.length; voxel++) {
      int column = columns.add(column(voxels.mean(voxel, 0), voxels.mean(voxel, 1)));
      floors[column] = Math.min(floors[column], voxels.mean(voxel, 2));
    }
    fitPlanes(scanners);
    joinAll();
    double[] middles = new double[normals.length];
    for (int voxel = 0; voxel < parents.length; voxel++) {
      Dense.addTo(middles, 3 * root(voxel), 1.0 / Math.max(1, sizes[root(voxel)]), place(voxel));
    }
    for (int voxel = 0; voxel < parents.length; voxel++) {
      if (sizes[voxel] > 0
          && root(voxel) == voxel
          && Math.abs(votes[voxel]) < DECIDED * sizes[voxel]) {
        followFace(voxel, Arrays.copyOfRange(middles, 3 * voxel, 3 * voxel + 3));
      }
    }
    surplus = new double[voxels.size];
    // Points count up to those of a whole voxel, so that a tripod's near side does not outweigh.
    double whole = Math.pow(voxels.side / pyramid.spacing, 2);
    for (int voxel = 0; voxel < parents.length; voxel++) {
      double sign = sign(voxel);
      for (int k = 3 * voxel; k < 3 * voxel + 3; k++) {
        normals[k] *= sign;
      }
      boolean steep = sizes[voxel] > 0 && normals[3 * voxel + 2] < STEEP;
      surplus[wider.add(column(voxels.mean(voxel, 0) / 2, voxels.mean(voxel, 1) / 2))] +=
          Math.min(whole, voxels.count(voxel)) * ((steep ? 1 : 0) - FACE_SHARE);
    }
  }

  /**
   * Whether walls, cliffs or ceilings are a good share of what was scanned around a voxel, in plan.
   */
  boolean isAmongFaces(int voxel) {
    double sum = 0;
    for (int n = 0; n < 9; n++) {
      int column =
          wider.find(
              column(
                  voxels.mean(voxel, 0) / 2 + voxels.side * (n % 3 - 1),
                  voxels.mean(voxel, 1) / 2 + voxels.side * (Math.floorDiv(n, 3) - 1)));
      sum += column == VoxelTable.ABSENT ? 0 : surplus[column];
    }
    return sum > 0;
  }

  /** What turns a voxel's fitted normal to the air. */
  private double sign(int voxel) {
    return votes[root(voxel)] < 0 != opposed[voxel] ? -1 : 1;
  }

  /** A patch that hangs before a hole in a far larger face is the front of a block on that face. */
  private void followFace(int root, double[] place) {
    Basis basis = new Basis(normals[3 * root], normals[3 * root + 1], normals[3 * root + 2]);

    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double reach = voxels.side * (2 + Math.sqrt(sizes[root]));
      low[axis] = basis.along(axis, place[0], place[1], place[2]) - reach;
      high[axis] = low[axis] + 2 * reach;
    }
    Indices near = new Indices();
    pyramid.within(basis, low, high, LEVEL, near);
    double vote = 0;
    for (int n = 0; n < near.size(); n++) {
      int voxel = near.get(n);
      double cosine =
          basis.along(2, normals[3 * voxel], normals[3 * voxel + 1], normals[3 * voxel + 2]);
      if (Math.abs(cosine) > SAME_WAY && sizes[root(voxel)] >= FACE_PER_PATCH * sizes[root]) {
        double[] step = Dense.plus(place(voxel), -1, place);
        double out = basis.along(2, step[0], step[1], step[2]);
        if (Dense.dot(step, step) - out * out < voxels.side * voxels.side / 2) {
          return;
        }
        // The face lies behind the patch, on the side away from the air.
        vote += cosine * sign(voxel) * out < 0 ? cosine * sign(voxel) : 0;
      }
    }
    votes[root] = vote == 0 ? votes[root] : Math.copySign(votes[root], vote);
  }

  private long column(double x, double y) {
    return VoxelTable.key(x / voxels.side, y / voxels.side, 0);
  }

  /** Whether the ground lies well below a place (1), or well above it (-1), or neither (0). */
  private int clearance(double x, double y, double z) {
    int column = columns.find(column(x, y));
    double above = column == VoxelTable.ABSENT ? 0 : z - floors[column];
    return Math.abs(above) < voxels.side / 2 ? 0 : (int) Math.signum(above);
  }

  /** The unit vector into the air at a voxel. It is straight up in foliage. */
  double[] at(int voxel) {
    if (directions[voxel] == null) {
      directions[voxel] =
          sizes[voxel] > 0
              ? Arrays.copyOfRange(normals, 3 * voxel, 3 * voxel + 3)
              : borrowed(voxel);
    }
    return directions[voxel];
  }

  /** Turns the normal of a small plane at a place in a voxel to the air. It comes pointing up. */
  void turn(double[] normal, double[] place, int voxel) {
    double agreement = Dense.dot(normal, at(voxel));
    if (Math.abs(agreement) < SAME_WAY) {
      agreement = normal[2] * normal[2];
      for (int n = 0, count = around(voxel); n < count; n++) {
        agreement += Math.pow(agreement(place, normal, listed[n]), 3);
      }
    }
    for (int k = 0; k < 3 && agreement < 0; k++) {
      normal[k] = -normal[k];
    }
  }

  private void fitPlanes(Scanners scanners) {
    PointMoments spread = new PointMoments();
    double[] normal = new double[3];
    for (int voxel = 0; voxel < parents.length; voxel++) {
      double[] place = place(voxel);
      spread.restart(place[0], place[1], place[2]);
      spread.add(voxels.moments, PointMoments.STRIDE * voxel);
      for (int n = 0, count = spread.count() < POINTS_FOR_FLATNESS ? around(voxel) : 0;
          n < count;
          n++) {
        if (listed[n] != voxel) {
          spread.add(voxels.moments, PointMoments.STRIDE * listed[n]);
        }
      }
      if (spread.count() >= POINTS_FOR_FLATNESS && spread.fitPlane(normal) < FLAT) {
        System.arraycopy(normal, 0, normals, 3 * voxel, 3);
        sizes[voxel] = 1;
        double seen = scanners.facing(place, normal);
        votes[voxel] = scanners.stated() ? seen : POSE_VOTE * seen + skyward(place, normal);
      }
    }
  }

  /** The lowest surface faces up, and a wall the side where the ground lies lower. */
  private double skyward(double[] place, double[] normal) {
    boolean overhead = clearance(place[0], place[1], place[2] - voxels.side) > 0;
    double east = 2 * voxels.side * normal[0];
    double north = 2 * voxels.side * normal[1];
    int lower =
        clearance(place[0] + east, place[1] + north, place[2])
            - clearance(place[0] - east, place[1] - north, place[2]);
    // With no ground in view, a lone wall at least faces one way all along.
    double wall =
        normal[2] < STEEP
            ? OVERHEAD_VOTE * (lower + OVERHEAD_VOTE * (0.9 * normal[0] + 0.44 * normal[1]))
            : 0;
    return (overhead ? OVERHEAD_VOTE : 1) * normal[2] + wall;
  }

  /**
   * Pairs of planes, the surest first: a rank, a voxel, and the other's place among its neighbours.
   */
  private long[] links() {
    LongStream.Builder links = LongStream.builder();
    for (int voxel = 0; voxel < parents.length; voxel++) {
      if (sizes[voxel] > 0) {
        double[] place = place(voxel);
        double[] normal = Arrays.copyOfRange(normals, 3 * voxel, 3 * voxel + 3);
        for (int n = 0, count = around(voxel); n < count; n++) {
          double sure = listed[n] > voxel ? Math.abs(agreement(place, normal, listed[n])) : 0;
          if (sure > SAME_WAY) {
            links.add((long) ((1.01 - sure) * 1e6) << 36 | (long) voxel << 5 | n);
          }
        }
      }
    }
    return links.build().sorted().toArray();
  }

  /**
   * The cosine between a voxel's normal and another, mirrored in the plane halfway between them.
   * Surfaces that lie one behind the other tell nothing, so it fades as the way between them nears
   * either normal.
   */
  private double agreement(double[] place, double[] normal, int voxel) {
    double direct = 0;
    double mine = 0;
    double theirs = 0;
    double square = 1e-9 * voxels.side * voxels.side;
    for (int k = 0; k < 3; k++) {
      double step = voxels.mean(voxel, k) - place[k];
      direct += normal[k] * normals[3 * voxel + k];
      mine += normal[k] * step;
      theirs += normals[3 * voxel + k] * step;
      square += step * step;
    }
    double steepest = Math.max(mine * mine, theirs * theirs) / square;
    return (direct - 2 * mine * theirs / square) * (1 - steepest * steepest);
  }

  /**
   * Joins smooth surfaces first. At a corner, all links between two surfaces then decide together.
   */
  private void joinAll() {
    Map<Long, Double> corners = new TreeMap<>();
    for (long link : links()) {
      int one = (int) (link >> 5) & Integer.MAX_VALUE;
      around(one);
      int other = listed[(int) link & 31];
      double agreement =
          agreement(place(one), Arrays.copyOfRange(normals, 3 * one, 3 * one + 3), other);
      if (Math.abs(agreement) > SAME_PLANE) {
        join(one, other, agreement, true);
      } else if (root(one) != root(other)) {
        long pair =
            (long) Math.min(root(one), root(other)) << Integer.SIZE
                | Math.max(root(one), root(other));
        corners.merge(pair, opposed[one] == opposed[other] ? agreement : -agreement, Double::sum);
      }
    }
    corners.entrySet().stream()
        .sorted(Comparator.comparingDouble(corner -> -Math.abs(corner.getValue())))
        .forEachOrdered(
            corner ->
                join(
                    (int) (corner.getKey() >> Integer.SIZE),
                    corner.getKey().intValue(),
                    corner.getValue(),
                    false));
  }

  private void join(int one, int other, double agreement, boolean smooth) {
    int first = root(one);
    int second = root(other);
    if (first == second) {
      return;
    }
    boolean turned = (agreement < 0 != opposed[one]) != opposed[other];
    double brought = turned ? -votes[second] : votes[second];
    boolean decided =
        Math.abs(votes[first]) > DECIDED * sizes[first]
            && Math.abs(brought) > DECIDED * sizes[second];
    if (smooth || !decided) {
      int root = sizes[first] >= sizes[second] ? first : second;
      int child = first + second - root;
      parents[child] = root;
      opposed[child] = turned;
      sizes[root] += sizes[child];
      votes[root] += turned ? -votes[child] : votes[child];
    }
  }

  /** Finds a voxel's root, and leaves the voxel tied to it directly. */
  private int root(int voxel) {
    int parent = parents[voxel];
    if (parent != voxel) {
      parents[voxel] = root(parent);
      opposed[voxel] ^= opposed[parent];
    }
    return parents[voxel];
  }

  private double[] borrowed(int voxel) {
    double[] sum = new double[3];
    double points = 0;
    for (int n = 0, count = around(voxel); n < count; n++) {
      double weight = voxels.moments[PointMoments.STRIDE * listed[n]];
      points += weight;
      for (int k = 0; k < 3; k++) {
        sum[k] += weight * normals[3 * listed[n] + k];
      }
    }
    double length = Dense.norm(sum);
    return length > SAME_WAY * points ? Dense.times(1 / length, sum) : new double[] {0, 0, 1};
  }

  private int around(int voxel) {
    return voxels.around(voxel, listed);
  }

  private double[] place(int voxel) {
    return new double[] {voxels.mean(voxel, 0), voxels.mean(voxel, 1), voxels.mean(voxel, 2)};
  }
}
