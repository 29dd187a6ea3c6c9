package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.CYLINDER_RADIUS;

import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.grid.Voxels;

/**
 * One epoch's points in a short cylinder about a normal: their count, and their mean and variance
 * along it. A voxel's weight tapers with its mean's distance from the axis. One instance is reused
 * for many cylinders.
 */
final class Cylinder {

  /** Student's t at 97.5% for 1 to 10 degrees of freedom. */
  private static final double[] STUDENT = {
    12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23
  };

  private double weights;
  private double squaredWeights;
  private double sum;
  private double squares;

  /** Measures the listed voxels about the line through {@code centre} along {@code normal}. */
  void fill(Voxels voxels, int[] listed, int count, double[] centre, double[] normal) {
    double[] m = voxels.moments;
    double nx = normal[0];
    double ny = normal[1];
    double nz = normal[2];
    double perSquare = 1 / (CYLINDER_RADIUS * CYLINDER_RADIUS * voxels.side * voxels.side);
    weights = squaredWeights = sum = squares = 0;
    for (int n = 0; n < count; n++) {
      int at = Voxels.STRIDE * listed[n];
      double x = m[at + Voxels.MEAN] - centre[0];
      double y = m[at + Voxels.MEAN + 1] - centre[1];
      double z = m[at + Voxels.MEAN + 2] - centre[2];
      double along = x * nx + y * ny + z * nz;
      double weight = 1 - (x * x + y * y + z * z - along * along) * perSquare;
      if (weight > 0) {
        double scatter = Symmetric.form(m, at + Voxels.SCATTER, nx, ny, nz);
        double mass = weight * m[at + Voxels.COUNT];
        weights += mass;
        squaredWeights += weight * mass;
        sum += mass * along;
        squares += mass * along * along + weight * scatter;
      }
    }
  }

  /** The number of equally weighted points that would give as sure a mean. */
  double count() {
    return weights > 0 ? weights * weights / squaredWeights : 0;
  }

  /** How far the mean lies from the centre, along the normal. */
  double mean() {
    return sum / weights;
  }

  /**
   * The half-width at 95% of the difference between this mean and another, by Welch's rule.
   *
   * @param fitted how many of this epoch's points the normal was fitted to, which hides part of
   *     their scatter
   */
  double marginTo(Cylinder other, double fitted) {
    double mine = varianceOfMean() * (fitted - 1) / (fitted - 3);
    double theirs = other.varianceOfMean();
    double total = mine + theirs;
    double freedom =
        total * total / (mine * mine / (count() - 1) + theirs * theirs / (other.count() - 1));
    return total > 0 ? student(freedom) * Math.sqrt(total) : 0;
  }

  /** The points' standard deviation along the normal. */
  double deviation() {
    return Math.sqrt(variance());
  }

  private double variance() {
    return Math.max(0, squares / weights - mean() * mean());
  }

  private double varianceOfMean() {
    return variance() / (count() - 1);
  }

  private static double student(double freedom) {
    return freedom < STUDENT.length + 1
        ? STUDENT[Math.max(0, (int) freedom - 1)]
        : Distances.NORMAL_95 + 2.6 / freedom;
  }
}
