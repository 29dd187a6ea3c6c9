package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.SurveyTuning.FOLIAGE;
import static org.adaptiveot.survey.SurveyTuning.UPRIGHT;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Sums over some of an object's points. Motion is relative to the stable ground. */
@SuppressWarnings("EnumOrdinal") // counts by type
final class PointSums implements Serializable {
  long count;
  final PointMoments places = new PointMoments();
  final PointMoments motions = new PointMoments();

  /** The second epoch's points of something that moved. */
  long others;

  /** Of the surface: all, what faces up, and its normals weighted by it. */
  double area;

  double plumbArea;
  final double[] facing = new double[3];

  /** What the motion across the surface swept. */
  double swept;

  double longestMotion;
  double largestRise;
  double rises;

  /** Of each motion along its own direction. */
  double lengthUncertainties;

  /** Of what it swept. */
  double sweepUncertainties;

  /** Each motion's share of itself and its uncertainty together. */
  double sureness;

  /** The points that a later return of their pulse lies behind. */
  private long porous;

  /** Those that lie on a plane, as few of a crown do. */
  long planar;

  private final long[] byType = new long[ObjectType.values().length];
  private final double[] least = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
  private final double[] most = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};

  void add(Findings own, int p) {
    count++;
    Cloud cloud = own.cloud();
    double[] place = cloud.place(p);
    places.add(1, place[0], place[1], place[2]);
    span(place, place);
    planar += own.is(p, Findings.SURFACE) ? 1 : 0;
    porous += cloud.isLastReturn(p) ? 0 : 1;
    byType[ObjectType.ofClass(cloud.classes()[p] & 0xFF).ordinal()]++;

    Motions motion = own.epoch().motions();
    double dx = motion.dx()[p];
    double dy = motion.dy()[p];
    double dz = motion.dz()[p];
    double length = Math.sqrt(dx * dx + dy * dy + dz * dz);
    motions.add(1, dx, dy, dz);
    longestMotion = length > longestMotion ? length : longestMotion;
    largestRise = Math.abs(dz) > largestRise ? Math.abs(dz) : largestRise;
    rises += Math.abs(dz);
    float[] normal = own.normal();
    double across = Math.abs(dx * normal[3 * p] + dy * normal[3 * p + 1] + dz * normal[3 * p + 2]);
    double share = own.area()[p];
    area += share;
    plumbArea += normal[3 * p + 2] > UPRIGHT ? share : 0;
    for (int axis = 0; axis < 3; axis++) {
      facing[axis] += share * normal[3 * p + axis];
    }
    swept += share * across;
    lengthUncertainties +=
        across >= UPRIGHT * length
            ? motion.normalUncertainty()[p] * length / Math.max(across, Double.MIN_NORMAL)
            : Math.sqrt(
                    ((dx * dx + dy * dy) * Math.pow(motion.horizontalUncertainty()[p], 2)
                        + dz * dz * Math.pow(motion.verticalUncertainty()[p], 2)))
                / length;
    sweepUncertainties +=
        share * (motion.normalUncertainty()[p] + ObjectTuning.AREA_ERROR * across);
    sureness +=
        Math.max(
            share(length, motion.horizontalUncertainty()[p]),
            share(across, motion.normalUncertainty()[p]));
  }

  void add(PointSums other) {
    count += other.count;
    others += other.others;
    area += other.area;
    plumbArea += other.plumbArea;
    swept += other.swept;
    Dense.addTo(facing, 0, 1, other.facing);
    places.add(other.places);
    motions.add(other.motions);
    longestMotion = Math.max(longestMotion, other.longestMotion);
    largestRise = Math.max(largestRise, other.largestRise);
    rises += other.rises;
    lengthUncertainties += other.lengthUncertainties;
    sweepUncertainties += other.sweepUncertainties;
    sureness += other.sureness;
    porous += other.porous;
    planar += other.planar;
    Arrays.setAll(byType, type -> byType[type] + other.byType[type]);
    span(other.least, other.most);
  }

  /** The sides of the box around the points. */
  Vector3D extent() {
    return new Vector3D(most).subtract(new Vector3D(least));
  }

  /** The commonest type among the classes, if most points have a class. */
  ObjectType classedType() {
    return 2 * byType[ObjectType.UNKNOWN.ordinal()] >= count
        ? ObjectType.UNKNOWN
        : Arrays.stream(ObjectType.values())
            .filter(type -> type != ObjectType.UNKNOWN)
            .max(Comparator.comparingLong(type -> byType[type.ordinal()]))
            .orElseThrow();
  }

  boolean isPorous() {
    return porous > FOLIAGE * count;
  }

  private void span(double[] low, double[] high) {
    for (int axis = 0; axis < 3; axis++) {
      least[axis] = Math.min(least[axis], low[axis]);
      most[axis] = Math.max(most[axis], high[axis]);
    }
  }

  private static double share(double motion, double uncertainty) {
    return motion > 0 ? motion / (motion + uncertainty) : 0;
  }
}
