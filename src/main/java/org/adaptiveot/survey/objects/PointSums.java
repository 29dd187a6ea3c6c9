package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Sums over some of an object's points. Motion is relative to the stable ground. */
@SuppressWarnings("EnumOrdinal") // counts by type
final class PointSums implements Serializable {
  private static final long serialVersionUID = 1L;

  long count;
  final Scatter places = new Scatter();
  final Scatter motions = new Scatter();
  double longestMotion;
  double largestRise;
  double rises;
  double riseUncertainties;

  /** Of the motion across the surface. */
  double sweepUncertainties;

  /** Each motion's share of itself and its uncertainty together. */
  double sureness;

  /** The points that a later return of their pulse lies behind. */
  private long porous;

  private final long[] byType = new long[ObjectType.values().length];
  private final double[] least = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
  private final double[] most = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};

  void add(IndexedEpoch own, int p) {
    count++;
    double[] place = {own.places.x()[p], own.places.y()[p], own.places.z()[p]};
    places.add(1, place[0], place[1], place[2]);
    span(place, place);
    Cloud cloud = own.epoch.cloud();
    porous += cloud.isLastReturn(p) ? 0 : 1;
    ObjectType.ofClass(cloud.classes()[p] & 0xFF).ifPresent(type -> byType[type.ordinal()]++);

    Motions motion = own.epoch.motions();
    double dx = motion.dx()[p];
    double dy = motion.dy()[p];
    double rise = Math.abs(motion.dz()[p]);
    motions.add(1, dx, dy, motion.dz()[p]);
    longestMotion = Math.max(longestMotion, Math.sqrt(dx * dx + dy * dy + rise * rise));
    largestRise = Math.max(largestRise, rise);
    rises += rise;
    riseUncertainties += motion.verticalUncertainty()[p];
    double up = Math.abs(own.findings.normal()[3 * p + 2]);
    sweepUncertainties +=
        up * up * motion.verticalUncertainty()[p]
            + (1 - up * up) * motion.horizontalUncertainty()[p];
    sureness +=
        Math.max(
            share(Math.sqrt(dx * dx + dy * dy), motion.horizontalUncertainty()[p]),
            share(rise, motion.verticalUncertainty()[p]));
  }

  void add(PointSums other) {
    count += other.count;
    places.add(other.places);
    motions.add(other.motions);
    longestMotion = Math.max(longestMotion, other.longestMotion);
    largestRise = Math.max(largestRise, other.largestRise);
    rises += other.rises;
    riseUncertainties += other.riseUncertainties;
    sweepUncertainties += other.sweepUncertainties;
    sureness += other.sureness;
    porous += other.porous;
    Arrays.setAll(byType, type -> byType[type] + other.byType[type]);
    span(other.least, other.most);
  }

  /** The sides of the box around the points. */
  Vector3D extent() {
    return new Vector3D(most).subtract(new Vector3D(least));
  }

  /** The commonest type among the classes, if most points have a class. */
  Optional<ObjectType> classedType() {
    return 2 * Arrays.stream(byType).sum() > count
        ? Arrays.stream(ObjectType.values())
            .max(Comparator.comparingLong(type -> byType[type.ordinal()]))
        : Optional.empty();
  }

  boolean isPorous() {
    return porous > ObjectTuning.FOLIAGE * count;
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
