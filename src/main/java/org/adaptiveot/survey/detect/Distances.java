package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.SurveyTuning.FLAT;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_MEAN;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_NORMAL;
import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.detect.DetectionTuning.CENTRED;
import static org.adaptiveot.survey.detect.DetectionTuning.CROWDED;
import static org.adaptiveot.survey.detect.DetectionTuning.PLAIN;
import static org.adaptiveot.survey.detect.DetectionTuning.PLAINLY_CENTRED;
import static org.adaptiveot.survey.detect.DetectionTuning.SHADOW_RATIO;
import static org.adaptiveot.survey.detect.DetectionTuning.UPRIGHT_REACH;
import static org.adaptiveot.survey.grid.Pyramid.GRAIN;
import static org.adaptiveot.survey.grid.Pyramid.WIDEST;

import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.Pyramid.Level;
import org.adaptiveot.survey.motion.Motions;

/**
 * M3C2 (Lague, Brodu and Leroux, 2013) on the pyramids' moments, from one epoch to the other. Each
 * place is read at the finest level at which both epochs have enough points: its normal comes from
 * the 27 voxels around it, and the epochs' means are compared in a cylinder about that normal. The
 * other epoch is asked where the motion leads, so neither is indexed twice.
 */
final class Distances {
  private static final double[] UP = {0, 0, 1};

  private enum Meeting {
    NONE,
    NEAR,
    FAR
  }

  private final Findings findings;
  private final Pyramid own;
  private final Pyramid other;
  private final DetectionSettings settings;
  private final AirSide air;
  private final double[] leastHeights = new double[WIDEST + 1];
  private final double[] correlated = new double[WIDEST + 1];

  private final int[] listed = new int[27];
  private final Indices onLine = new Indices();
  private final PointMoments moments = new PointMoments();
  private final Cylinder here = new Cylinder();
  private final Cylinder there = new Cylinder();
  private final double[] centre = new double[3];
  private final double[] normal = new double[3];
  private final double[] asked = new double[3];

  /** From a place to where the other epoch has it, and to where it is measured against. */
  private final double[] motion = new double[3];

  private final double[] offset = new double[3];
  private double[] shared = new double[Symmetric.SIZE];
  private int airVoxel;
  private boolean amongFaces;
  private boolean surface;

  /** Whether the points lay on a line at a finer level: a ring on a surface, or else a wire. */
  private boolean line;

  Distances(Findings findings, Pyramid other, DetectionSettings settings) {
    this.findings = findings;
    this.other = other;
    this.settings = settings;
    own = findings.epoch().pyramid();
    air = new AirSide(own, settings.scanners());
    for (int level = 0; level <= WIDEST; level++) {
      leastHeights[level] = settings.leastHeight(level);
      correlated[level] = settings.errors().ofMean(Math.PI * Math.pow(own.side(level), 2));
    }
  }

  void measure() {
    Level wide = own.level(AirSide.LEVEL);
    Level first = own.level(GRAIN + 1);
    boolean gridded = settings.before().isGrid() || settings.after().isGrid();
    int voxel = 0;
    for (airVoxel = 0; airVoxel < wide.size; airVoxel++) {
      amongFaces = !gridded && air.isAmongFaces(airVoxel);
      if (airVoxel == 0
          || own.key(wide.start(airVoxel), WIDEST) != own.key(wide.start(airVoxel - 1), WIDEST)) {
        shared =
            settings
                .errors()
                .sharedAt(wide.mean(airVoxel, 0), wide.mean(airVoxel, 1), wide.mean(airVoxel, 2));
      }
      for (; voxel < first.size && first.start(voxel) < wide.end(airVoxel); voxel++) {
        descend(GRAIN, voxel);
      }
    }
  }

  /**
   * Measures a voxel of the level above: as one if the epochs plainly share it, and else part by
   * part. Where both are dense, each part is read at a finer level.
   */
  private void descend(int level, int voxel) {
    Level whole = own.level(level + 1);
    Level parts = own.level(level);
    centreOn(whole, voxel);
    int end = whole.end(voxel);
    boolean crowded =
        level > 0
            && whole.count(voxel) >= 2 * CROWDED
            && pointsAround(other, level, centre) >= 9 * CROWDED;
    int first = whole.firstPart(voxel);
    if (crowded || parts.end(first) == end || !measure(level, whole.start(voxel), end, true)) {
      for (int part = first; parts.start(part) < end; part++) {
        if (crowded && parts.count(part) >= CROWDED) {
          descend(level - 1, part);
        } else {
          centreOn(parts, part);
          measure(level, parts.start(part), parts.end(part), false);
        }
      }
    }
  }

  private void centreOn(Level voxels, int voxel) {
    for (int axis = 0; axis < 3; axis++) {
      centre[axis] = voxels.mean(voxel, axis);
    }
  }

  /**
   * Measures some ranks about the centre.
   *
   * @param plainOnly whether to give up, and say so, unless both epochs have much the same there
   */
  private boolean measure(int finest, int from, int to, boolean plainOnly) {
    aim(own.point(from));
    Meeting meeting = Meeting.NONE;
    int tried = 0;
    int level = finest;
    line = false;
    int rough = WIDEST;
    for (boolean empty = false; level <= WIDEST; level++) {
      if (fitOwn(level)) {
        // Foliage is as dense as it first seemed, however wide the cylinder that meets the other
        // epoch.
        rough = tried == 0 && !surface ? level : rough;
        meeting = meet(level, motion, tried > 0, !plainOnly);
        if (plainOnly && (meeting != Meeting.NEAR || !isPlain(level))) {
          return false;
        }
        if (tried++ == 0 || meeting != Meeting.NONE) {
          describe(Math.min(level, rough), from, to);
        }
        if (meeting == Meeting.NEAR && empty && isDense(level)) {
          return true; // The other epoch is not thin here, so this is a hole in it.
        }
        if (meeting != Meeting.NONE) {
          break;
        }
        empty |= level >= GRAIN && there.count() == 0;
      }
    }
    if (meeting != Meeting.NONE) {
      record(level, meeting, level > Math.max(GRAIN, finest) + 1, from, to);
    }
    return true;
  }

  /** Whether the other epoch lies all around the axis, and neither stands out from the other. */
  private boolean isPlain(int level) {
    double apart =
        Math.abs(there.mean() - here.mean()) + Math.abs(there.deviation() - here.deviation());
    return there.isCentred(surface ? PLAINLY_CENTRED : CENTRED)
        && apart < PLAIN * leastHeights[level] + there.deviation();
  }

  /** Whether the other epoch's points in its cylinder would be read at a finer level. */
  private boolean isDense(int level) {
    Level voxels = other.level(level);
    int p = other.point((voxels.start(there.heaviest) + voxels.end(there.heaviest)) / 2);
    return pointsAround(other, level - 1, other.cloud.place(p)) >= 2 * POINTS_FOR_NORMAL;
  }

  private void aim(int point) {
    Motions motions = findings.epoch().motions();
    motion[0] = findings.lead() * motions.dx()[point];
    motion[1] = findings.lead() * motions.dy()[point];
    motion[2] = findings.lead() * motions.dz()[point];
    System.arraycopy(centre, 0, offset, 0, 3);
    if (findings.lead() < 0) {
      settings.measured(offset);
    } else if (!settings.aligned()) {
      settings.registration().backward(offset);
    }
    for (int axis = 0; axis < 3; axis++) {
      offset[axis] -= centre[axis];
    }
  }

  /** Finds the normal and this epoch's cylinder, if a level holds enough points for them. */
  private boolean fitOwn(int level) {
    Level voxels = own.level(level);
    int count = voxels.around(centre[0], centre[1], centre[2], listed);
    moments.restart(centre[0], centre[1], centre[2]);
    for (int n = 0; n < count; n++) {
      moments.add(voxels.moments, PointMoments.STRIDE * listed[n]);
    }
    double flatness = moments.count() < POINTS_FOR_NORMAL ? Double.NaN : moments.fitPlane(normal);
    surface = flatness < FLAT;
    line |= Double.isNaN(flatness) && moments.count() >= POINTS_FOR_NORMAL;
    if (Double.isNaN(flatness) || (level < GRAIN && !surface)) {
      return false;
    }
    if (surface) {
      air.turn(normal, centre, airVoxel);
    } else {
      // Foliage and edges have no normal worth the name. They are compared by height, unless they
      // are the roughness of a steep face.
      double[] wide = air.at(airVoxel);
      System.arraycopy(wide[2] < STEEP ? wide : UP, 0, normal, 0, 3);
    }
    here.fill(voxels, listed, count, centre, normal);
    return here.count() >= POINTS_FOR_MEAN;
  }

  /**
   * Fills {@link #there} with the other epoch's nearest points along the normal.
   *
   * @param widened whether a finer level has failed. Points to one side are then beyond an edge
   * @param far whether to search along the normal beyond the cylinder
   */
  private Meeting meet(int level, double[] shift, boolean widened, boolean far) {
    Level voxels = other.level(level);
    for (int axis = 0; axis < 3; axis++) {
      asked[axis] = centre[axis] + shift[axis];
    }
    if (fillAt(voxels, 0) && (!widened || there.isCentred(CENTRED))) {
      return settle(voxels, 0) ? Meeting.NEAR : Meeting.NONE;
    }
    boolean few = there.count() > 0 && Math.abs(there.mean()) < voxels.side / 2;
    if (!far
        || level < GRAIN
        || (few && there.count() < POINTS_FOR_MEAN)
        || !(surface || (widened && !line))) {
      return Meeting.NONE;
    }
    double out = nearestOnLine(level);
    if (!Double.isNaN(out)
        && fillAt(voxels, out)
        && there.isCentred(CENTRED)
        && settle(voxels, out)) {
      return Math.abs(out) < voxels.side ? Meeting.NEAR : Meeting.FAR;
    }
    fillAt(voxels, 0);
    return Meeting.NONE;
  }

  /** How far along the normal the other epoch's nearest voxel lies, or NaN. */
  private double nearestOnLine(int level) {
    Basis basis = new Basis(normal[0], normal[1], normal[2]);
    double reach =
        settings.reach()
            * Math.min(UPRIGHT_REACH, 1 / Math.sqrt(1 - Math.min(1, normal[2] * normal[2])));
    Level voxels = other.level(level);
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double along = basis.along(axis, asked[0], asked[1], asked[2]);
      low[axis] = along - (axis < 2 ? voxels.side / 4 : reach);
      high[axis] = along + (axis < 2 ? voxels.side / 4 : reach);
    }
    onLine.clear();
    other.within(basis, low, high, level, onLine);
    double nearest = Double.NaN;
    for (int n = 0; n < onLine.size(); n++) {
      double out = 0;
      for (int axis = 0; axis < 3; axis++) {
        out += normal[axis] * (voxels.mean(onLine.get(n), axis) - asked[axis]);
      }
      nearest = Math.abs(out) >= Math.abs(nearest) ? nearest : out;
    }
    return nearest;
  }

  /** A surface near the end of the cylinder is cut off by it, so the cylinder moves onto it. */
  private boolean settle(Level voxels, double out) {
    boolean centred = Math.abs(there.mean() - out) < voxels.side / 3;
    return !surface || centred || fillAt(voxels, there.mean());
  }

  private boolean fillAt(Level voxels, double out) {
    int count =
        voxels.around(
            asked[0] + out * normal[0],
            asked[1] + out * normal[1],
            asked[2] + out * normal[2],
            listed);
    there.fill(voxels, listed, count, asked, normal);
    return there.count() >= POINTS_FOR_MEAN;
  }

  /** Writes what this epoch alone tells of some ranks. */
  private void describe(int level, int from, int to) {
    boolean face = normal[2] < STEEP && amongFaces;
    int flags =
        (surface ? Findings.SURFACE : 0)
            | (face ? Findings.FACE : 0)
            | (amongFaces ? Findings.FROM_SIDE : 0);
    float area = (float) moments.areaPerPoint();

    for (int rank = from; rank < to; rank++) {
      int p = own.point(rank);
      for (int axis = 0; axis < 3; axis++) {
        findings.normal()[3 * p + axis] = (float) normal[axis];
      }
      findings.area()[p] = area;
      findings.level()[p] = (byte) level;
      findings.flags()[p] = (byte) flags;
    }
  }

  /**
   * Writes a comparison. One at a far wider level than usual is no sign that both have the place.
   */
  private void record(int level, Meeting meeting, boolean widened, int from, int to) {
    int counterpart = other.point(other.level(level).start(there.heaviest));
    double clear = leastHeights[level] + there.deviation();
    int flags = there.mean() < -clear ? Findings.PROUD : there.mean() > clear ? Findings.SUNK : 0;
    boolean apart = meeting == Meeting.FAR || level > findings.level()[own.point(from)];
    flags |= apart || !there.isCentred(CENTRED) ? Findings.ASIDE : 0;
    double lead = 0;
    double aside = 0;
    for (int axis = 0; axis < 3; axis++) {
      lead += normal[axis] * (motion[axis] - offset[axis]);
      aside += (motion[axis] - offset[axis]) * (motion[axis] - offset[axis]);
    }
    // A small shift along the surface meets the same plane, and needs no second look.
    boolean same = aside - lead * lead < Math.pow(own.side(level) / 4, 2);
    boolean met = same || meet(level, offset, !surface, true) != Meeting.NONE;
    float distance =
        met
            ? findings.lead() * (float) (there.mean() + (same ? lead : 0) - here.mean())
            : Float.NaN;
    float lod = met ? (float) lod(level) : Float.NaN;
    boolean mixed = (flags & Findings.PROUD) != 0 && isInOwnShadow(level, counterpart);
    boolean[] moved = findings.epoch().motions().moved();
    for (int rank = from; rank < to; rank++) {
      int p = own.point(rank);
      findings.flags()[p] |= (byte) (mixed ? Findings.MIXED : flags);
      if (!mixed) {
        findings.counterpart()[p] = counterpart;
        findings.distance()[p] = distance;
        findings.lod()[p] = lod;
        Change seen = moved[p] ? Change.MOVED : Change.STABLE;
        findings.change()[p] =
            (meeting == Meeting.NEAR
                        && !(widened && (flags & (Findings.PROUD | Findings.SUNK)) != 0)
                    ? seen
                    : Change.UNKNOWN)
                .code();
      }
    }
  }

  /** By Welch's rule for the two means, with the model's errors over the cylinder. */
  private double lod(int level) {
    // The normal was fitted to this epoch's points, which hides part of their scatter.
    double mine = here.varianceOfMean() * (moments.count() - 1) / (moments.count() - 3);
    double theirs = there.varianceOfMean();
    boolean first = findings.lead() > 0;
    Source ownSource = first ? settings.before() : settings.after();
    Source otherSource = first ? settings.after() : settings.before();
    double doubt = settings.errors().doubt();
    double total =
        ownSource.error().variance(centre[0], centre[1], mine)
            + otherSource.error().variance(centre[0], centre[1], theirs)
            + correlated[level]
            + doubt * doubt
            + Symmetric.form(shared, 0, normal[0], normal[1], normal[2]);
    double unsure = mine * mine / (here.count() - 1) + theirs * theirs / (there.count() - 1);
    double lod =
        unsure > 0
            ? ErrorModel.student(total * total / unsure) * Math.sqrt(total)
            : Normal.Z95 * Math.sqrt(total);
    // How deep a scan reaches into foliage, or what it sees of an edge, depends on the scanner and
    // its angle, and no number of points averages that out.
    double rough = surface ? 0 : here.deviation() + there.deviation();
    return Math.max(Math.max(lod, rough), settings.leastLod());
  }

  /**
   * Whether this epoch has next to no returns on the line through a place, where the other's
   * density promises many. The few are then mixed pixels: returns between an edge and what lies
   * behind it.
   */
  private boolean isInOwnShadow(int answered, int counterpart) {
    double ratio =
        pointsAround(own, WIDEST, centre)
            / Math.max(1, pointsAround(other, WIDEST, other.cloud.place(counterpart)));
    if (answered == GRAIN && here.count() * SHADOW_RATIO > 2 * ratio * there.count()) {
      return false;
    }
    Basis basis = new Basis(normal[0], normal[1], normal[2]);
    for (int level = GRAIN; level <= answered; level++) {
      double promised = ratio * pointsOnLine(other, basis, level);
      if (promised >= 3 * SHADOW_RATIO) {
        return SHADOW_RATIO * pointsOnLine(own, basis, level) < promised;
      }
    }
    return false;
  }

  private double pointsOnLine(Pyramid epoch, Basis basis, int level) {
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double along = basis.along(axis, centre[0], centre[1], centre[2]);
      low[axis] = along - (axis < 2 ? own.side(level) / 2 : UPRIGHT_REACH * settings.reach());
      high[axis] = 2 * along - low[axis];
    }
    onLine.clear();
    epoch.within(basis, low, high, level, onLine);
    double points = 0;
    for (int n = 0; n < onLine.size(); n++) {
      points += epoch.level(level).count(onLine.get(n));
    }
    return points;
  }

  private static double pointsAround(Pyramid epoch, int level, double[] place) {
    return epoch.level(level).pointsAround(place[0], place[1], place[2]);
  }
}
