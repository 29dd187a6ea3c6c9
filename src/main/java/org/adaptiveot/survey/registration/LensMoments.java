package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.BROAD;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_LENS_POINTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_PLANE_POINTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.THIN;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;

/**
 * One epoch under one lens: the mean and covariance of its points, and their plane if they have
 * one.
 */
final class LensMoments {
  /** The sums start with the second moments, as {@link Symmetric} packs them. */
  static final int FIRST = Symmetric.SIZE;

  static final int MASS = FIRST + 3;
  static final int SQUARES = MASS + 1;

  /** The variance of a whole plane under a triweight lens, along it, in squared radii. */
  static final double PLANE_VARIANCE = 0.1;

  private final double[] sums = new double[SQUARES + 1];
  private final double[] spreads = new double[3];
  private final double[] axes = new double[9];
  private double points;
  private boolean planar;

  double[] cleared() {
    Arrays.fill(sums, 0);
    return sums;
  }

  /** Turns the sums into moments. */
  void finish(double radius) {
    double mass = sums[MASS];
    points = mass > 0 ? mass * mass / sums[SQUARES] : 0;
    planar = false;
    if (isFilled()) {
      for (int k = 0; k < MASS; k++) {
        sums[k] /= mass;
      }
      Symmetric.addOuter(sums, 0, -1, mean(0), mean(1), mean(2));
      Symmetric.decompose(sums, 0, spreads, axes);
      planar =
          points > FEWEST_PLANE_POINTS
              && spreads[1] > BROAD * PLANE_VARIANCE * radius * radius
              && thickness() < THIN * spreads[1];
    }
  }

  boolean isFilled() {
    return points > FEWEST_LENS_POINTS;
  }

  /** Whether the points lie along one line. A scanner's ring is no feature of the ground. */
  boolean isLine() {
    return spreads[1] < THIN * THIN * spreads[2];
  }

  boolean isPlanar() {
    return planar;
  }

  double mass() {
    return sums[MASS];
  }

  /** The effective number of centroids. */
  double points() {
    return points;
  }

  /** From the lens's centre. */
  double mean(int axis) {
    return sums[FIRST + axis];
  }

  /** The variance about the plane, which three of the points have gone to fit. */
  double thickness() {
    return Math.max(0, spreads[0]) * points / Math.max(1, points - 3);
  }

  /** The variance along one of the principal axes, the normal first. */
  double spread(int axis) {
    return Math.max(0, spreads[axis]);
  }

  double axis(int axis, int coordinate) {
    return axes[3 * axis + coordinate];
  }

  double variance(double[] along) {
    return Math.max(0, Symmetric.form(sums, 0, along[0], along[1], along[2]));
  }
}
