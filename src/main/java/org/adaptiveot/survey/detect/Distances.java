package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.AIR_LEVEL;
import static org.adaptiveot.survey.detect.DetectionTuning.FINE_STEPS;
import static org.adaptiveot.survey.detect.DetectionTuning.POINTS_FOR_MEAN;
import static org.adaptiveot.survey.detect.DetectionTuning.POINTS_FOR_NORMAL;
import static org.adaptiveot.survey.detect.DetectionTuning.STEEP;
import static org.adaptiveot.survey.detect.DetectionTuning.SURFACE_FLATNESS;
import static org.adaptiveot.survey.detect.DetectionTuning.UPRIGHT_REACH;
import static org.adaptiveot.survey.detect.DetectionTuning.VOXEL_LEVELS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.Spread;
import org.adaptiveot.survey.grid.Voxels;

/**
 * M3C2 (Lague, Brodu and Leroux, 2013) on voxel moments, from one epoch to the other. Each voxel
 * takes its normal from the 27 around it and compares the epochs' means in a cylinder about that
 * normal. Where either epoch has too few points, the voxel of twice the side answers for it.
 */
final class Distances {
  static final double NORMAL_95 = 1.96;

  /**
   * What a voxel measured.
   *
   * @param towardsOther the other epoch's mean minus this one's along the normal, or NaN
   * @param area of the surface for each of its points; zero where they form no surface
   */
  record Reading(float towardsOther, float lod, float nx, float ny, float nz, float area) {
    static final Reading NONE = new Reading(Float.NaN, Float.NaN, 0, 0, 1, 0);

    boolean isSurface() {
      return area > 0;
    }

    boolean isSteep() {
      return nz < STEEP;
    }

    /** The part of a vector that lies along the normal. */
    double along(double east, double north, double up) {
      return east * nx + north * ny + up * nz;
    }
  }

  private static final double[] UP = {0, 0, 1};

  private final List<Voxels> own;
  private final List<Voxels> other;
  private final DetectionSettings settings;
  private final AirSide air;
  private final Reading[][] readings;

  private final int[] listed = new int[27];
  private final double[] centre = new double[3];
  private final double[] normal = new double[3];
  private final Spread spread = new Spread();
  private final Cylinder here = new Cylinder();
  private final Cylinder there = new Cylinder();

  Distances(List<Voxels> own, List<Voxels> other, DetectionSettings settings) {
    this.own = own;
    this.other = other;
    this.settings = settings;
    air = new AirSide(own.get(AIR_LEVEL), settings.scanners());
    readings = own.stream().map(level -> new Reading[level.size()]).toArray(Reading[][]::new);
  }

  /** An epoch's voxels, from the finest to the widest. */
  static List<Voxels> levels(Columns points) {
    List<Voxels> levels = new ArrayList<>();
    Voxels level = Voxels.of(points);
    levels.add(level);
    do {
      level = level.coarser();
      levels.add(level);
    } while (levels.size() < VOXEL_LEVELS);
    return levels;
  }

  DetectionSettings settings() {
    return settings;
  }

  /** The points that are not noise, with neighbours close together. */
  int[] pointsByPlace() {
    return own.get(0).members();
  }

  /** Measures at a point when it is first asked for. The point must not be noise. */
  Reading at(int point) {
    return reading(0, own.get(0).parents[point]);
  }

  /** The upward part of the way into the air, around a point that is not noise. */
  double upwardAt(int point) {
    return air.at(airVoxel(0, own.get(0).parents[point]))[2];
  }

  private int airVoxel(int level, int voxel) {
    return level == AIR_LEVEL ? voxel : airVoxel(level + 1, own.get(level + 1).parents[voxel]);
  }

  private Reading reading(int level, int voxel) {
    if (readings[level][voxel] == null) {
      Reading found = measure(own.get(level), other.get(level), voxel, airVoxel(level, voxel));
      if (Float.isNaN(found.towardsOther()) && level + 1 < own.size()) {
        Reading wider = reading(level + 1, own.get(level + 1).parents[voxel]);
        found = found.isSurface() && Float.isNaN(wider.towardsOther()) ? found : wider;
      }
      readings[level][voxel] = found;
    }
    return readings[level][voxel];
  }

  private Reading measure(Voxels mine, Voxels theirs, int voxel, int airVoxel) {
    for (int axis = 0; axis < 3; axis++) {
      centre[axis] = mine.mean(voxel, axis);
    }
    int count = mine.around(centre[0], centre[1], centre[2], listed);
    spread.restart(centre[0], centre[1], centre[2]);
    for (int n = 0; n < count; n++) {
      spread.add(mine.moments, Voxels.STRIDE * listed[n]);
    }
    if (spread.count() < POINTS_FOR_NORMAL) {
      return Reading.NONE;
    }
    boolean surface = spread.fitPlane(normal) < SURFACE_FLATNESS;
    if (surface) {
      air.turn(normal, centre, airVoxel);
    } else {
      // Foliage and edges have no normal worth the name. They are compared by height, unless they
      // are the roughness of a steep face.
      double[] wide = air.at(airVoxel);
      System.arraycopy(wide[2] < STEEP ? wide : UP, 0, normal, 0, 3);
    }
    here.fill(mine, listed, count, centre, normal);
    boolean met = here.count() >= POINTS_FOR_MEAN && meet(theirs, surface);
    // A plane through the middle of 27 voxels has this area among them.
    double area = 9 * mine.side * mine.side / largestPart(normal);
    return new Reading(
        met ? (float) (there.mean() - here.mean()) : Float.NaN,
        met ? (float) lod(surface) : Float.NaN,
        (float) normal[0],
        (float) normal[1],
        (float) normal[2],
        surface ? (float) (area / spread.count()) : 0);
  }

  private double lod(boolean surface) {
    double margin = here.marginTo(there, spread.count());
    // How deep a scan reaches into foliage, or what it sees of an edge, depends on the scanner and
    // its angle, and no number of points averages that out.
    return (surface ? margin : Math.max(margin, here.deviation() + there.deviation()))
        + NORMAL_95 * settings.registrationError();
  }

  /** Fills {@link #there} with the other epoch's nearest points along the normal, if it has any. */
  private boolean meet(Voxels theirs, boolean surface) {
    if (fillAt(theirs, 0)) {
      return settle(theirs, 0, surface);
    }
    if (there.count() > 0 && Math.abs(there.mean()) < theirs.side / 2) {
      return false;
    }
    double reach =
        settings.reach()
            * Math.min(UPRIGHT_REACH, 1 / Math.sqrt(1 - Math.min(1, normal[2] * normal[2])));
    double step = 2 * theirs.side;
    if (theirs.side < other.get(other.size() - 1).side) {
      // Wider voxels search on from here, in longer steps. Only a surface needs fine ones at all.
      reach = surface ? Math.min(reach, FINE_STEPS * step) : 0;
    }
    for (double out = step; out <= reach + theirs.side; out += step) {
      if (fillAt(theirs, -out)) {
        return settle(theirs, -out, surface);
      }
      if (fillAt(theirs, out)) {
        return settle(theirs, out, surface);
      }
    }
    return false;
  }

  /** A surface near the end of the cylinder is cut off by it, so the cylinder moves onto it. */
  private boolean settle(Voxels theirs, double out, boolean surface) {
    boolean centred = Math.abs(there.mean() - out) < theirs.side / 3;
    return !surface || centred || fillAt(theirs, there.mean());
  }

  private boolean fillAt(Voxels theirs, double out) {
    int count =
        theirs.around(
            centre[0] + out * normal[0],
            centre[1] + out * normal[1],
            centre[2] + out * normal[2],
            listed);
    there.fill(theirs, listed, count, centre, normal);
    return there.count() >= POINTS_FOR_MEAN;
  }

  private static double largestPart(double[] direction) {
    return Math.max(
        Math.abs(direction[0]), Math.max(Math.abs(direction[1]), Math.abs(direction[2])));
  }
}
