package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.CYLINDER_RADIUS;

import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid.Level;

/**
 * One epoch's points in a short cylinder about a normal: their count, and their mean and variance
 * along it. A voxel's weight tapers with its mean's distance from the axis. One instance is reused
 * for many cylinders.
 */
final class Cylinder {

  /** The voxel with the most weight, or -1. */
  int heaviest;

  private double weights;
  private double squaredWeights;
  private double sum;
  private double squares;
  private double aside;

  /** Measures the listed voxels about the line through {@code centre} along {@code normal}. */
  void fill(Level voxels, int[] listed, int count, double[] centre, double[] normal) {
    double[] m = voxels.moments;
    double nx = normal[0];
    double ny = normal[1];
    double nz = normal[2];
    double perSquare = 1 / (CYLINDER_RADIUS * CYLINDER_RADIUS * voxels.side * voxels.side);
    double east = 0;
    double north = 0;
    double up = 0;
    double most = 0;
    weights = squaredWeights = squares = 0;
    heaviest = -1;
    for (int n = 0; n < count; n++) {
      int at = PointMoments.STRIDE * listed[n];
      double x = m[at + PointMoments.MEAN] - centre[0];
      double y = m[at + PointMoments.MEAN + 1] - centre[1];
      double z = m[at + PointMoments.MEAN + 2] - centre[2];
      double along = x * nx + y * ny + z * nz;
      double weight = 1 - (x * x + y * y + z * z - along * along) * perSquare;
      if (weight > 0) {
        double mass = weight * m[at];
        weights += mass;
        squaredWeights += weight * mass;
        east += mass * x;
        north += mass * y;
        up += mass * z;
        squares +=
            mass * along * along
                + weight * Symmetric.form(m, at + PointMoments.SCATTER, nx, ny, nz);
        heaviest = weight > most ? listed[n] : heaviest;
        most = Math.max(most, weight);
      }
    }
    sum = east * nx + north * ny + up * nz;
    aside = (east * east + north * north + up * up - sum * sum) * perSquare;
  }

  /** The number of equally weighted points that would give as sure a mean. */
  double count() {
    return weights > 0 ? weights * weights / squaredWeights : 0;
  }

  /** Whether the points' mean lies within so many radii of the axis. */
  boolean isCentred(double within) {
    return aside < within * within * weights * weights;
  }

  /** How far the mean lies from the centre, along the normal. */
  double mean() {
    return sum / weights;
  }

  /** The points' standard deviation along the normal. */
  double deviation() {
    return Math.sqrt(variance());
  }

  double varianceOfMean() {
    return variance() / (count() - 1);
  }

  private double variance() {
    return Math.max(0, squares / weights - mean() * mean());
  }
}
