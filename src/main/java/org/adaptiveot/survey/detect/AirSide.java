package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.ALIGNED;
import static org.adaptiveot.survey.detect.DetectionTuning.DECIDED;
import static org.adaptiveot.survey.detect.DetectionTuning.FEWEST_PLANE_POINTS;
import static org.adaptiveot.survey.detect.DetectionTuning.OVERHEAD_VOTE;
import static org.adaptiveot.survey.detect.DetectionTuning.PLANE_FLATNESS;
import static org.adaptiveot.survey.detect.DetectionTuning.POSE_VOTE;
import static org.adaptiveot.survey.detect.DetectionTuning.RELATED;
import static org.adaptiveot.survey.detect.DetectionTuning.SMOOTH;
import static org.adaptiveot.survey.detect.DetectionTuning.STEEP;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.grid.Spread;
import org.adaptiveot.survey.grid.Voxels;

/**
 * Which side of one epoch's surfaces is air. The planes of wide voxels are turned to agree along
 * the surface, the surest neighbours first (Hoppe et al., 1992), and round corners by reflection
 * (Xie et al., 2003). Each connected surface then faces the way that it could have been scanned
 * from: towards the scanners, or so that what has nothing beneath it faces up.
 */
final class AirSide {

  private final Voxels voxels;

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

  AirSide(Voxels voxels, Scanners scanners) {
    this.voxels = voxels;
    normals = new double[3 * voxels.size()];
    parents = IntStream.range(0, voxels.size()).toArray();
    opposed = new boolean[parents.length];
    sizes = new int[parents.length];
    votes = new double[parents.length];
    directions = new double[parents.length][];
    fitPlanes(scanners);
    for (long link : links()) {
      int one = (int) (link >> 5) & Integer.MAX_VALUE;
      around(one);
      join(one, listed[(int) link & 31]);
    }
    for (int voxel = 0; voxel < parents.length; voxel++) {
      int root = root(voxel);
      boolean turned = votes[root] < 0 != opposed[voxel];
      for (int k = 3 * voxel; k < 3 * voxel + 3 && turned; k++) {
        normals[k] = -normals[k];
      }
    }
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
    if (Math.abs(agreement) < RELATED) {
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
    Spread spread = new Spread();
    double[] normal = new double[3];
    for (int voxel = 0; voxel < parents.length; voxel++) {
      double[] place = place(voxel);
      spread.restart(place[0], place[1], place[2]);
      spread.add(voxels.moments, Voxels.STRIDE * voxel);
      for (int n = 0, count = spread.count() < FEWEST_PLANE_POINTS ? around(voxel) : 0;
          n < count;
          n++) {
        if (listed[n] != voxel) {
          spread.add(voxels.moments, Voxels.STRIDE * listed[n]);
        }
      }
      if (spread.count() >= FEWEST_PLANE_POINTS && spread.fitPlane(normal) < PLANE_FLATNESS) {
        System.arraycopy(normal, 0, normals, 3 * voxel, 3);
        sizes[voxel] = 1;
        double seen = scanners.facing(place, normal);
        votes[voxel] = scanners.stated() ? seen : POSE_VOTE * seen + skyward(place, normal);
      }
    }
  }

  /** The lowest surface faces up, and a wall the side where the ground lies lower. */
  private double skyward(double[] place, double[] normal) {
    boolean overhead = voxels.clearance(place[0], place[1], place[2] - voxels.side) > 0;
    double east = 2 * voxels.side * normal[0];
    double north = 2 * voxels.side * normal[1];
    int lower =
        voxels.clearance(place[0] + east, place[1] + north, place[2])
            - voxels.clearance(place[0] - east, place[1] - north, place[2]);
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
          if (sure > RELATED) {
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

  private void join(int one, int other) {
    int first = root(one);
    int second = root(other);
    if (first == second) {
      return;
    }
    double agreement =
        agreement(place(one), Arrays.copyOfRange(normals, 3 * one, 3 * one + 3), other);
    boolean turned = (agreement < 0 != opposed[one]) != opposed[other];
    double brought = turned ? -votes[second] : votes[second];
    boolean decided =
        Math.abs(votes[first]) > DECIDED * sizes[first]
            && Math.abs(brought) > DECIDED * sizes[second];
    if (Math.abs(agreement) > SMOOTH || !decided) {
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
      double weight = voxels.moments[Voxels.STRIDE * listed[n] + Voxels.COUNT];
      points += weight;
      for (int k = 0; k < 3; k++) {
        sum[k] += weight * normals[3 * listed[n] + k];
      }
    }
    double length = Math.sqrt(Dense.dot(sum, sum));
    return length > ALIGNED * points
        ? new double[] {sum[0] / length, sum[1] / length, sum[2] / length}
        : new double[] {0, 0, 1};
  }

  private int around(int voxel) {
    return voxels.around(
        voxels.mean(voxel, 0), voxels.mean(voxel, 1), voxels.mean(voxel, 2), listed);
  }

  private double[] place(int voxel) {
    return new double[] {voxels.mean(voxel, 0), voxels.mean(voxel, 1), voxels.mean(voxel, 2)};
  }
}
