package org.adaptiveot.survey.fates;

import static org.adaptiveot.survey.SurveyTuning.MOST_REFINEMENTS;
import static org.adaptiveot.survey.SurveyTuning.MOST_ROUNDS;
import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Lays one surface on another by point-to-plane ICP (Chen and Medioni, 1992) with Cauchy's weights,
 * from many headings. An object is taken to lie on about the same side as before.
 */
final class RigidFit {
  private static final int HEADINGS = 24;

  /** The places on a whole at which a fragment is tried. */
  private static final int SEATS = 12;

  /** Every start gets a few steps with a few points, and the best ones many with many. */
  private static final int TRIAL_POINTS = 24;

  private static final int FINALISTS = 4;
  private static final int FINAL_POINTS = 150;

  /** In roughnesses. More steps take less than a sixth off the best start's misfit. */
  private static final double PROMISING = 1.15 * ObjectTuning.ONE_POSE;

  /** Shares of the points' weight that hold a whole's centre of volume in place, and it upright. */
  private static final double CENTRED = 0.3;

  private static final double UPRIGHT = 0.05;

  /** Holds still what a plane or a cone leaves free. */
  private static final double DAMPING = 0.01;

  /**
   * One object found again.
   *
   * @param residual the root mean square distance between the two surfaces
   * @param misfit that over their roughness
   * @param plain whether it also fits when turned quite differently, as a box or a cone does
   */
  record Match(RigidMotion motion, double residual, double misfit, boolean plain)
      implements Serializable {}

  private record Pose(RigidMotion motion, double misfit) {}

  private final SampledSurface moving;
  private final SampledSurface fixed;
  private final double roughness;

  /** Whether both are the same body, whose centre of volume is known better than any point. */
  private final boolean whole;

  private RigidFit(SampledSurface moving, SampledSurface fixed, boolean whole) {
    this.whole = whole;
    this.moving = moving;
    this.fixed = fixed;
    roughness = Math.hypot(moving.roughness, fixed.roughness) / Math.sqrt(2);
  }

  /**
   * The motion from one object to the other, if each then covers the other. A plain shape must be
   * near.
   */
  static Optional<Match> ofWhole(Body removed, Body appeared, boolean near) {
    SampledSurface from = new SampledSurface(removed);
    SampledSurface to = new SampledSurface(appeared);
    boolean flat = from.isFlat() || to.isFlat();
    if (!from.isFirm() || !to.isFirm() || (flat && !near)) {
      return Optional.empty();
    }
    RigidFit forth = new RigidFit(from, to, true);
    RigidFit back = new RigidFit(to, from, true);
    List<Pose> poses =
        forth
            .finalists(List.of(to.middle))
            .map(
                motion ->
                    new Pose(
                        motion,
                        Math.hypot(
                                forth.misfit(motion, FINAL_POINTS),
                                back.misfit(motion.inverse(), FINAL_POINTS))
                            / Math.sqrt(2)))
            .sorted(Comparator.comparingDouble(Pose::misfit))
            .toList();
    if (poses.isEmpty() || poses.get(0).misfit() > ObjectTuning.ONE_POSE) {
      return Optional.empty();
    }
    Pose best = poses.get(0);
    List<Pose> equals =
        poses.stream()
            .filter(pose -> pose.misfit() < ObjectTuning.SAME_SURFACE * best.misfit())
            .toList();
    boolean plain =
        flat
            || equals.stream()
                .anyMatch(
                    pose -> pose.motion().degreesFrom(best.motion()) > ObjectTuning.OTHER_POSE);
    if (plain && (!near || best.misfit() > ObjectTuning.SAME_SURFACE)) {
      return Optional.empty();
    }
    Pose chosen =
        plain
            ? Collections.min(equals, Comparator.comparingDouble(pose -> pose.motion().degrees()))
            : best;
    return Optional.of(
        new Match(chosen.motion(), chosen.misfit() * forth.roughness, chosen.misfit(), plain));
  }

  /** The largest share of a part's surface that can be laid on the whole's. */
  static double oldSurface(Body part, Body whole) {
    SampledSurface small = new SampledSurface(part);
    SampledSurface large = new SampledSurface(whole);
    RigidFit fit = new RigidFit(small, large, false);
    List<Vector3D> seats =
        Arrays.stream(large.points)
            .limit(SEATS)
            .map(point -> new Vector3D(0.7, new Vector3D(point), 0.3, large.centre))
            .toList();
    return large.isFirm()
        ? fit.finalists(seats).mapToDouble(fit::shareOnSurface).max().orElse(0)
        : 0;
  }

  private Stream<RigidMotion> finalists(List<Vector3D> seats) {
    Rotation levelled = new Rotation(moving.up, fixed.up);
    List<Pose> trials = new ArrayList<>();
    for (Vector3D seat : seats) {
      for (int heading = 0; heading < HEADINGS; heading++) {
        Rotation turn =
            new Rotation(
                fixed.up, 2 * Math.PI * heading / HEADINGS, RotationConvention.VECTOR_OPERATOR);
        RigidMotion start = new RigidMotion(turn.applyTo(levelled), pivot(), seat);
        RigidMotion motion = improved(start, TRIAL_POINTS, MOST_REFINEMENTS);
        trials.add(new Pose(motion, misfit(motion, 2 * TRIAL_POINTS)));
      }
    }
    trials.sort(Comparator.comparingDouble(Pose::misfit));
    List<RigidMotion> distinct = new ArrayList<>();
    for (Pose trial : trials) {
      if (distinct.size() < FINALISTS
          && (!whole || trials.get(0).misfit() < PROMISING)
          && distinct.stream()
              .allMatch(other -> other.degreesFrom(trial.motion()) > ObjectTuning.OTHER_POSE)) {
        distinct.add(trial.motion());
      }
    }
    return distinct.stream().map(motion -> improved(motion, FINAL_POINTS, MOST_ROUNDS));
  }

  private Vector3D pivot() {
    return whole ? moving.middle : moving.centre;
  }

  private RigidMotion improved(RigidMotion start, int points, int steps) {
    RigidMotion motion = start;
    for (int step = 0; step < steps; step++) {
      motion = motion.then(step(motion, Math.min(points, moving.points.length)));
    }
    return motion;
  }

  /** One step of Gauss and Newton, with the turn measured as an arc at the radius. */
  private RigidMotion step(RigidMotion motion, int points) {
    Vector3D pivot = motion.apply(pivot());
    double[][] normal = new double[6][6];
    double[] step = new double[6];
    for (int p = 0; p < points; p++) {
      double[] place = motion.apply(moving.points[p]);
      int nearest = fixed.nearest(place);
      double[] n = fixed.normals[nearest];
      double x = (place[0] - pivot.getX()) / moving.radius;
      double y = (place[1] - pivot.getY()) / moving.radius;
      double z = (place[2] - pivot.getZ()) / moving.radius;
      double[] slope = {
        n[0], n[1], n[2], y * n[2] - z * n[1], z * n[0] - x * n[2], x * n[1] - y * n[0]
      };
      double off = fixed.distance(place, nearest) / (SIGNIFICANT * roughness);
      double weight = 1 / (1 + off * off);
      double residual = fixed.offPlane(place, nearest);
      for (int row = 0; row < 6; row++) {
        step[row] -= weight * slope[row] * residual;
        normal[row][row] += weight * DAMPING;
        for (int column = 0; column < 6; column++) {
          normal[row][column] += weight * slope[row] * slope[column];
        }
      }
    }
    if (whole) {
      double[] away = fixed.middle.subtract(pivot).toArray();
      Vector3D up = motion.apply(pivot().add(moving.up)).subtract(pivot);
      double[] tilt = up.crossProduct(fixed.up).scalarMultiply(moving.radius).toArray();
      double[] axis = fixed.up.toArray();
      for (int row = 0; row < 3; row++) {
        step[row] += CENTRED * points * away[row];
        normal[row][row] += CENTRED * points;
        step[3 + row] += UPRIGHT * points * tilt[row];
        for (int column = 0; column < 3; column++) {
          normal[3 + row][3 + column] +=
              UPRIGHT * points * ((row == column ? 1 : 0) - axis[row] * axis[column]);
        }
      }
    }
    Cholesky.solve(Cholesky.ofRaised(normal, DAMPING), step);
    double half = -0.5 / moving.radius; // this library's quaternions turn the frame
    Rotation turn = new Rotation(1, half * step[3], half * step[4], half * step[5], true);
    return new RigidMotion(turn, pivot, pivot.add(new Vector3D(step[0], step[1], step[2])));
  }

  private double misfit(RigidMotion motion, int points) {
    return Math.sqrt(
        distances(motion, points)
            .map(off -> Math.min(off * off, SIGNIFICANT * SIGNIFICANT))
            .average()
            .orElseThrow());
  }

  private double shareOnSurface(RigidMotion motion) {
    return distances(motion, FINAL_POINTS)
        .map(off -> off < ObjectTuning.SAME_SURFACE ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /** In roughnesses. */
  private DoubleStream distances(RigidMotion motion, int points) {
    return Arrays.stream(moving.points)
        .limit(points)
        .map(motion::apply)
        .mapToDouble(place -> fixed.distance(place, fixed.nearest(place)) / roughness);
  }
}
