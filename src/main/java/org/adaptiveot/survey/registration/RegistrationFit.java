package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** An offset and a tilt, fitted robustly to readings. What the readings cannot see stays zero. */
final class RegistrationFit implements Warp, Serializable {
  private static final long serialVersionUID = 1L;

  private static final int DZ = 2;
  private static final int TILT = 3;
  private static final int UNKNOWNS = 5;

  /** A reading this many standard deviations away has no say. */
  private static final double CUTOFF = 3.5;

  /** Where a survey lies: its centre, and the root mean square distance of its points from it. */
  record Extent(double x, double y, double radius) implements Serializable {
    static Extent of(List<PatchStats> patches) {
      double count = Math.max(1, patches.stream().mapToLong(PatchStats::beforePoints).sum());
      double x = patches.stream().mapToDouble(PatchStats::sumX).sum() / count;
      double y = patches.stream().mapToDouble(PatchStats::sumY).sum() / count;
      double square = patches.stream().mapToDouble(PatchStats::sumSquares).sum() / count;
      double radius = Math.sqrt(Math.max(1, square - x * x - y * y));
      return new Extent(Math.rint(x), Math.rint(y), Math.rint(radius));
    }
  }

  private final Extent extent;
  private final double maxShift;

  /** The offset, then the tilt in metres per radius, so that all are lengths. */
  private final double[] values;

  RegistrationFit(Extent extent, double maxShift) {
    this(extent, maxShift, new double[UNKNOWNS]);
  }

  private RegistrationFit(Extent extent, double maxShift, double[] values) {
    this.extent = extent;
    this.maxShift = maxShift;
    this.values = values;
  }

  @Override
  public void at(double x, double y, double z, double[] motion) {
    at(x, y, motion);
  }

  private void at(double x, double y, double[] motion) {
    motion[0] = values[0];
    motion[1] = values[1];
    motion[2] = values[DZ] + values[TILT] * east(x) + values[TILT + 1] * north(y);
  }

  /** How far apart two fits put the survey. */
  double distance(RegistrationFit other) {
    double sum = 0;
    for (int k = 0; k < UNKNOWNS; k++) {
      sum += Math.pow(values[k] - other.values[k], 2);
    }
    return Math.sqrt(sum);
  }

  /**
   * The fit after one reweighted step.
   *
   * @param slack how wrong this fit may still be, in metres
   */
  RegistrationFit improved(Readings readings, double slack) {
    return stepped(readings, slack, UNKNOWNS);
  }

  /** The same for the offset alone, from a piece of ground too small to tell a tilt. */
  RegistrationFit shifted(Readings readings, double slack) {
    return stepped(readings, slack, TILT);
  }

  /** The fit with no tilt that agrees with this one at a place. */
  RegistrationFit levelAt(double x, double y) {
    double[] level = new double[UNKNOWNS];
    at(x, y, level);
    return new RegistrationFit(extent, maxShift, level);
  }

  /**
   * How much of the ground agrees with this fit. Consecutive readings of one place share one vote,
   * or a built-up side of a fault would outvote a larger bare one.
   */
  double votes(Readings readings) {
    double[] motion = new double[3];
    double votes = 0;
    double vote = 1;
    for (int i = 0; i < readings.size(); i++) {
      at(readings.x(i), readings.y(i), motion);
      vote = Math.min(vote, agreement(readings.residual(i, motion), 2 * readings.variance(i)));
      if (i + 1 == readings.size()
          || readings.x(i + 1) != readings.x(i)
          || readings.y(i + 1) != readings.y(i)) {
        votes += vote;
        vote = 1;
      }
    }
    return votes;
  }

  Registration layer(Readings readings, double registrationError, boolean converged) {
    RealMatrix covariance = covariance(readings, registrationError, new double[UNKNOWNS]);
    double[] plan = new double[Symmetric.SIZE];
    plan[Symmetric.XX] = covariance.getEntry(0, 0);
    plan[Symmetric.XY] = covariance.getEntry(0, 1);
    plan[Symmetric.YY] = covariance.getEntry(1, 1);
    return new Registration(
        extent.x,
        extent.y,
        values[0],
        values[1],
        values[DZ],
        values[TILT] / extent.radius,
        values[TILT + 1] / extent.radius,
        uncertainty(Symmetric.largestInPlan(plan, 0), registrationError),
        uncertainty(covariance.getEntry(DZ, DZ), registrationError),
        registrationError,
        converged);
  }

  private double uncertainty(double variance, double registrationError) {
    return Math.min(maxShift, 1.96 * Math.sqrt(variance + registrationError * registrationError));
  }

  private RegistrationFit stepped(Readings readings, double slack, int unknowns) {
    double[] pull = new double[unknowns];
    double[] step = covariance(readings, slack, pull).operate(pull);
    double[] next = values.clone();
    Arrays.setAll(next, k -> values[k] + (k < unknowns ? step[k] : 0));
    return new RegistrationFit(extent, maxShift, next);
  }

  /** Inverts the normal equations of as many unknowns as {@code pull}, their right side, holds. */
  private RealMatrix covariance(Readings readings, double slack, double[] pull) {
    double[][] normal = new double[pull.length][pull.length];
    double[] row = new double[UNKNOWNS];
    double[] motion = new double[3];
    for (int i = 0; i < readings.size(); i++) {
      for (int k = 0; k <= DZ; k++) {
        row[k] = readings.direction(i, k);
      }
      row[TILT] = row[DZ] * east(readings.x(i));
      row[TILT + 1] = row[DZ] * north(readings.y(i));
      at(readings.x(i), readings.y(i), motion);
      double residual = readings.residual(i, motion);
      double variance = readings.variance(i) + slack * slack;
      double weight = agreement(residual, variance) / variance;
      for (int j = 0; j < pull.length && weight > 0; j++) {
        pull[j] += weight * residual * row[j];
        for (int k = 0; k < pull.length; k++) {
          normal[j][k] += weight * row[j] * row[k];
        }
      }
    }
    for (int k = 0; k < pull.length; k++) {
      normal[k][k] += 1 / (maxShift * maxShift);
      pull[k] -= values[k] / (maxShift * maxShift);
    }
    return new LUDecomposition(MatrixUtils.createRealMatrix(normal), 0).getSolver().getInverse();
  }

  /** Tukey's biweight. It ends at zero, so ground that has moved has no pull at all. */
  private static double agreement(double residual, double variance) {
    double inside = 1 - residual * residual / (CUTOFF * CUTOFF * variance);
    return inside > 0 ? inside * inside : 0;
  }

  private double east(double x) {
    return (x - extent.x) / extent.radius;
  }

  private double north(double y) {
    return (y - extent.y) / extent.radius;
  }
}
