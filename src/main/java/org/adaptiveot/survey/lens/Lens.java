package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.APART;
import static org.adaptiveot.survey.SurveyTuning.BARE;
import static org.adaptiveot.survey.SurveyTuning.BROAD;
import static org.adaptiveot.survey.SurveyTuning.DENSITY_SLOPE;
import static org.adaptiveot.survey.SurveyTuning.LEAST_RESPONSE;
import static org.adaptiveot.survey.SurveyTuning.ROUGHNESS;
import static org.adaptiveot.survey.SurveyTuning.THIN_PLANE;
import static org.adaptiveot.survey.SurveyTuning.UNLIKE;

import java.util.Arrays;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;

/**
 * Turns the sums under a lens into readings.
 *
 * <p>The lens's free constant absorbs the epochs' difference in density, which leaves the gap
 * between their means. A shift δ opens the gap (I − C/σ²) δ, C being the covariance under the lens,
 * so each thin axis of C gives one reading. On the ground only the normal is read: along it, the
 * means follow shadows and the edges of the data, which do not move with the ground.
 */
final class Lens {

  private final double width;
  private final double spacing;
  private final Stratum stratum;
  private final Warp warp;
  private final Readings readings;

  private final LensMoments before = new LensMoments();
  private final LensMoments after = new LensMoments();

  private final double[] pooled = new double[Symmetric.SIZE];
  private final double[] spreads = new double[3];
  private final double[] axes = new double[9];
  private final double[] direction = new double[3];
  private final double[] leaning = new double[3];
  private final double[] place = new double[3];
  private final double[] motion = new double[3];
  private final double[] forFit = new double[6];
  private final double[] forTest = new double[6];

  /** A lens that compares the second epoch with the first as {@code warp} has moved it. */
  Lens(double width, double spacing, Stratum stratum, Warp warp, Readings readings) {
    this.width = width;
    this.spacing = spacing;
    this.stratum = stratum;
    this.warp = warp;
    this.readings = readings;
  }

  /** Adds the readings of a lens over each centre. */
  void scan(Centroids centres, Strips first, Strips second) {
    double[] centre = new double[3];
    for (int i = 0; i < centres.size(); i++) {
      for (int axis = 0; axis < 3; axis++) {
        centre[axis] = centres.at(i, axis);
      }
      if (centres.count()[i] >= 2
          && first.measure(centre, before)
          && second.measure(centre, after)) {
        read(centre[0], centre[1], centre[2]);
      }
    }
  }

  private void read(double x, double y, double z) {
    double freedom = before.points + after.points - 2;
    for (int k = 0; k < Symmetric.SIZE; k++) {
      pooled[k] =
          (before.points * before.covariance[k] + after.points * after.covariance[k]) / freedom;
    }
    Symmetric.decompose(pooled, 0, spreads, axes);
    warp.at(x, y, z, motion);
    place[0] = x - motion[0];
    place[1] = y - motion[1];
    place[2] = z - motion[2];
    warp.at(place[0], place[1], place[2], motion);
    if (stratum != Stratum.GROUND && spreads[0] > THIN_PLANE * spreads[2]) {
      for (int axis = 0; axis < 3; axis++) {
        readCluster(axis);
      }
    } else if (isBroad() && response(0) > LEAST_RESPONSE) {
      readSurface(freedom);
    }
  }

  private boolean isBroad() {
    return spreads[1] > BROAD * width * width;
  }

  private double response(int axis) {
    return 1 - spreads[axis] / (width * width);
  }

  private void readSurface(double freedom) {
    // Means that lie apart along the surface, as at the edge of one epoch, meet other relief.
    double apart = square(gap(1)) / spreads[1] + square(gap(2)) / spreads[2];
    if (apart > APART + 4 * perPoint()) {
      return;
    }
    System.arraycopy(axes, 0, direction, 0, 3);
    double first = before.deviation(direction);
    double second = after.deviation(direction);
    double gap = gap(0);
    if (stratum == Stratum.GROUND) {
      // Undergrowth lifts the mean by about as much as it thickens the surface.
      gap -= direction[2] * (Math.max(BARE * spacing, second) - Math.max(BARE * spacing, first));
    }
    // Surfaces that differ in thickness by more than chance are not one: a wall now stands there.
    double unlike = UNLIKE * Math.max(0, square(second - first) - 2 * spreads[0] * perPoint());
    double floor = square(ROUGHNESS * width);
    double scatter = spreads[0] * freedom / (freedom - 2);
    // A slope that noise could have made would claim to see sideways motion on level ground.
    // Nor is a slope relief that moved if only one epoch has it, as the flank of a new heap.
    double wobble = (scatter + floor) / (spreads[1] * freedom);
    wobble = Math.max(wobble, tiltApart() / 8 - wobble);
    write(forTest, 0, gap, scatter * Math.max(perPoint(), apart) + unlike + floor / 1000, wobble);
    double slope = square(direction[0]) + square(direction[1]);
    double real =
        slope > Normal.Z95 * Normal.Z95 * wobble ? 1 - Normal.Z95 * Normal.Z95 * wobble / slope : 0;
    if (slope < 0.5) {
      direction[0] *= real;
      direction[1] *= real;
    }
    write(forFit, 0, gap, (scatter + floor) * perPoint() + floor + unlike, wobble * real);
    readings.add(place, forFit, forTest, stratum != Stratum.VEGETATION);
  }

  /** The squared angle between the epochs' planes. */
  private double tiltApart() {
    Arrays.fill(leaning, 0);
    Symmetric.addProduct(after.covariance, 0, axes[0], axes[1], axes[2], leaning, 0);
    Symmetric.addProduct(before.covariance, 0, -axes[0], -axes[1], -axes[2], leaning, 0);
    return square((leaning[0] * axes[3] + leaning[1] * axes[4] + leaning[2] * axes[5]) / spreads[1])
        + square((leaning[0] * axes[6] + leaning[1] * axes[7] + leaning[2] * axes[8]) / spreads[2]);
  }

  private void readCluster(int axis) {
    if (response(axis) > LEAST_RESPONSE) {
      System.arraycopy(axes, 3 * axis, direction, 0, 3);

      double floor = square(ROUGHNESS * width);

      double variance =
          (spreads[axis] + floor) * perPoint()
              + floor
              + square(DENSITY_SLOPE * spreads[axis] / width)
              + square(after.deviation(direction) - before.deviation(direction));
      write(forFit, axis, gap(axis), variance, 0);
      // Means that also lie apart across the axis prove little: one epoch may end there.
      double across = square(gap((axis + 1) % 3)) + square(gap((axis + 2) % 3));
      write(forTest, axis, gap(axis), variance + across, 0);
      readings.add(place, forFit, forTest, false);
    }
  }

  private double perPoint() {
    return 1 / before.points + 1 / after.points;
  }

  private static double square(double value) {
    return value * value;
  }

  private double gap(int axis) {
    return axes[3 * axis] * (after.mean[0] - before.mean[0])
        + axes[3 * axis + 1] * (after.mean[1] - before.mean[1])
        + axes[3 * axis + 2] * (after.mean[2] - before.mean[2]);
  }

  private void write(double[] reading, int axis, double gap, double variance, double wobble) {
    System.arraycopy(direction, 0, reading, 0, 3);
    reading[3] =
        direction[0] * motion[0]
            + direction[1] * motion[1]
            + direction[2] * motion[2]
            + gap / response(axis);
    reading[4] = variance / square(response(axis));
    reading[5] = wobble;
  }
}
