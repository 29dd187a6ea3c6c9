package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.BROAD;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_NORMAL;
import static org.adaptiveot.survey.SurveyTuning.THIN;
import static org.adaptiveot.survey.SurveyTuning.UPRIGHT;
import static org.adaptiveot.survey.registration.RegistrationTuning.BLOCK_RADII;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_BLOCKS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.ROUGHNESS;
import static org.adaptiveot.survey.registration.RegistrationTuning.UNDERGROWN;
import static org.adaptiveot.survey.registration.RegistrationTuning.VOXELS_PER_RADIUS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Centroids;
import org.adaptiveot.survey.lens.LensMoments;
import org.adaptiveot.survey.lens.Strips;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Lenses of one width, aimed at the first epoch of a patch and grouped in cubic blocks. Every voxel
 * weighs the same, so a scanner's pattern has no say. The narrowest lenses see the ground apart
 * from what stands on it, so that no shrub lifts it. The epochs never move: a transform moves the
 * lens.
 */
final class LensLevel {
  /** The variance of a whole plane under a lens, along it, in squared radii. */
  static final double PLANE_VARIANCE = 0.1;

  /** What the first epoch shows about a centre: its ground alone, if that is overgrown. */
  record Aimed(double[] centre, LensMoments moments, boolean planar, boolean overgrown) {
    boolean isSteep() {
      return planar && Math.abs(moments.axes[2]) < UPRIGHT;
    }
  }

  final double radius;

  /** Of a block. */
  final double side;

  final List<List<Aimed>> blocks = new ArrayList<>();
  final Centroids second;
  private final Centroids first;
  private final Strips target;
  private final Strips ground;
  private final Area stable;
  private final VoxelTable keys = new VoxelTable(64);
  private final LensMoments whole = new LensMoments();
  private final LensMoments low = new LensMoments();

  /** Each epoch comes as all its voxels and then those of its ground. */
  private LensLevel(
      List<Centroids> before, List<Centroids> after, double radius, double side, Area stable) {
    this.radius = radius;
    this.stable = stable;
    first = before.get(0);
    second = after.get(0);
    target = new Strips(second, radius);
    ground = new Strips(after.get(1), radius);
    Centroids centres = centres(first);
    double radii = Math.floor(Math.sqrt(centres.size() / FEWEST_BLOCKS));
    this.side = side > 0 ? side : radius * Math.max(2, Math.min(BLOCK_RADII, radii));
    Strips all = new Strips(first, radius);
    Strips beneath = new Strips(before.get(1), radius);
    Centroids floors = centres(before.get(1));
    for (int i = 0; i < floors.size(); i++) {
      double[] centre = floors.place(i);
      LensMoments moments = new LensMoments();
      if (isPlanar(measure(beneath, centre, moments))
          && isOvergrown(measure(all, centre, whole), moments)) {
        add(new Aimed(centre, moments, true, true));
      }
    }
    for (int i = 0; i < centres.size(); i++) {
      double[] centre = centres.place(i);
      LensMoments moments = measure(all, centre, new LensMoments());
      if (!isPlanar(measure(beneath, centre, low)) || !isOvergrown(moments, low)) {

        add(new Aimed(centre, moments, isPlanar(moments), false));
      }
    }
  }

  static LensLevel narrowest(Patch patch, double spacing, Area stable) {
    double radius = LENS_SPACINGS * spacing;
    return new LensLevel(
        voxels(patch.before(), radius), voxels(patch.after(), radius), radius, 0, stable);
  }

  /** Lenses and blocks twice as wide. */
  LensLevel wider() {
    Centroids none = Centroids.blank(first.origin(), 0, 0, 0);
    return new LensLevel(
        List.of(first.coarser().even(), none),
        List.of(second.coarser().even(), none),
        2 * radius,
        2 * side,
        stable);
  }

  /** The number of the block that holds a place, or {@link VoxelTable#ABSENT}. */
  int blockAt(double[] place) {
    return keys.find(block(place));
  }

  /** Adds to some sums how the second epoch at a place agrees with a lens, and returns that. */
  double compare(Aimed lens, double[] place, BlockSums sums) {
    if (lens.overgrown) {
      return isPlanar(measure(ground, place, low)) ? sums.add(lens, low, true, true) : 0;
    }
    measure(target, place, whole);
    if (lens.planar
        && isOvergrown(whole, lens.moments)
        && isPlanar(measure(ground, place, low))
        && isOvergrown(whole, low)) {
      return sums.add(lens, low, true, true);
    }
    return isShape(whole) ? sums.add(lens, whole, isPlanar(whole), false) : 0;
  }

  /** The ground filter also cuts through smooth surfaces, which are no thinner for it. */
  private boolean isOvergrown(LensMoments all, LensMoments plane) {
    return !isPlanar(all)
        || all.thickness() > UNDERGROWN * plane.thickness() + Math.pow(ROUGHNESS * radius, 2);
  }

  private boolean isPlanar(LensMoments moments) {
    return moments.points > POINTS_FOR_NORMAL
        && moments.spreads[1] > BROAD * PLANE_VARIANCE * radius * radius
        && moments.thickness() < THIN * moments.spreads[1];
  }

  /** Points along one line are not: a scanner's ring is no feature of the ground. */
  private static boolean isShape(LensMoments moments) {
    return moments.isFilled() && moments.spreads[1] >= THIN * THIN * moments.spreads[2];
  }

  private static LensMoments measure(Strips voxels, double[] place, LensMoments moments) {
    if (voxels.measure(place, moments)) {
      moments.decompose();
    }
    return moments;
  }

  private void add(Aimed lens) {
    if (isShape(lens.moments) && stable.holds(lens.centre[0], lens.centre[1])) {
      int block = keys.add(block(lens.centre));
      if (block == blocks.size()) {
        blocks.add(new ArrayList<>());
      }
      blocks.get(block).add(lens);
    }
  }

  /** Blocks nest as their sides double, and level ground lies in the middle of one. */
  private long block(double[] place) {
    double[] origin = first.origin();
    return VoxelTable.key(
        (place[0] - origin[0]) / side,
        (place[1] - origin[1]) / side,
        (place[2] - origin[2]) / side + 0.5);
  }

  private Centroids centres(Centroids voxels) {
    return new Strips(Centroids.merged(radius, voxels), radius).sorted();
  }

  /** The ground has the points just above it, so that the filter slices no rough ground. */
  private static List<Centroids> voxels(Cloud cloud, double radius) {
    Pyramid pyramid = new Pyramid(cloud, radius / VOXELS_PER_RADIUS / Pyramid.side(1, 0));
    double[] origin = {
      StatUtils.mean(cloud.x()), StatUtils.mean(cloud.y()), StatUtils.mean(cloud.z())
    };
    byte[] low = new byte[cloud.size()];
    Centroids all = Centroids.of(pyramid, low, 1, origin, 0)[0];
    cloud.low().stream().forEach(p -> low[p] = 1);
    return List.of(all.even(), Centroids.of(pyramid, low, 2, origin, 0)[1].even());
  }
}
