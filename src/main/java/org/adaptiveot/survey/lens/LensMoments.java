package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_MEAN;

import org.adaptiveot.math.LensKernel;
import org.adaptiveot.math.Symmetric;

/** One epoch under one lens: its effective number of points, their mean and their covariance. */
public final class LensMoments {
  /** From the lens's centre. */
  public final double[] mean = new double[3];

  public final double[] covariance = new double[Symmetric.SIZE];

  /** After {@link #decompose}: the variances along the principal axes, the normal's first. */
  public final double[] spreads = new double[3];

  public final double[] axes = new double[9];
  public double mass;
  public double points;

  /** Takes the sums of a {@link LensKernel}. */
  void set(float[] sums) {
    mass = sums[LensKernel.MASS];
    points = mass > 0 ? mass * mass / sums[LensKernel.SQUARES] : 0;
    double share = 1 / mass;
    for (int k = 0; k < 3; k++) {
      mean[k] = share * sums[LensKernel.FIRST + k];
    }
    for (int k = 0; k < Symmetric.SIZE; k++) {
      covariance[k] = share * sums[LensKernel.SECOND + k];
    }
    Symmetric.addOuter(covariance, 0, -1, mean[0], mean[1], mean[2]);
  }

  /** Whether there are enough points for a mean and a spread. */
  public boolean isFilled() {
    return points > POINTS_FOR_MEAN;
  }

  public void decompose() {
    Symmetric.decompose(covariance, 0, spreads, axes);
  }

  /** The variance about the plane, which three of the points have gone to fit. */
  public double thickness() {
    return spreads[0] * points / Math.max(1, points - 3);
  }

  public double variance(double[] along) {
    return Math.max(0, Symmetric.form(covariance, 0, along[0], along[1], along[2]));
  }

  /** The points' standard deviation along a unit vector. */
  double deviation(double[] along) {
    return Math.sqrt(variance(along) * points / (points - 1));
  }
}
