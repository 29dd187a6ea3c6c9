package org.adaptiveot.solver.potential;

import java.util.Arrays;
import org.adaptiveot.math.FloatKernel;

/**
 * A potential's value and derivatives at a batch of points, as a few products of matrices. Every
 * array of points has a row for each coordinate. One instance serves one thread.
 */
final class PointBatch {
  static final int SIZE = 128;

  /** Where the potential is evaluated. The caller writes them. */
  final float[][] points;

  final float[] values = new float[SIZE];
  final float[][] gradients;

  private final FloatKernel kernel = FloatKernel.chosen();

  /** The coordinates, a row of ones, and half the square of each projection. */
  private final float[][] features;

  private final float[][] projections;
  private final float[][] shares;
  private final float[][] maxima;

  /**
   * The derivatives in the features. Those in the squares are then turned into the projections'.
   */
  private final float[][] pulls;

  private final float[][] projectionPulls;
  private final float[][] weightedFeatures;
  private final float[][] products;

  PointBatch(Coefficients shape) {
    int d = shape.directionsByAxis.length;
    features = new float[shape.piecesByFeature.length][SIZE];
    points = Arrays.copyOf(features, d);
    Arrays.fill(features[d], 1);
    gradients = new float[d][SIZE];
    projections = new float[shape.directions.length][SIZE];
    shares = new float[shape.pieces.length][SIZE];
    maxima = new float[shape.weights.length][SIZE];
    pulls = new float[shape.piecesByFeature.length][SIZE];
    projectionPulls = Arrays.copyOfRange(pulls, d + 1, pulls.length);
    weightedFeatures = new float[SIZE][FloatKernel.padded(shape.piecesByFeature.length)];
    products = new float[Math.max(shares.length, projections.length)][weightedFeatures[0].length];
  }

  /** Sets the values and gradients. */
  void evaluate(Coefficients potential) {
    int d = points.length;

    kernel.multiply(potential.directions, points, projections, SIZE);
    for (int r = 0; r < projections.length; r++) {
      product(0.5f, projections[r], projections[r], features[d + 1 + r]);
    }
    kernel.multiply(potential.pieces, features, shares, SIZE);
    float[] quadratic = shares[shares.length - 1];
    System.arraycopy(quadratic, 0, values, 0, SIZE);
    Arrays.fill(quadratic, 1);
    for (int m = 0; m < maxima.length; m++) {
      float weight = potential.weights[m];
      kernel.softMaximum(
          shares, potential.starts[m], potential.starts[m + 1], weight, maxima[m], SIZE);
      add(weight, maxima[m], values);
    }
    kernel.multiply(potential.piecesByFeature, shares, pulls, SIZE);
    for (int r = 0; r < projections.length; r++) {
      product(1, projections[r], projectionPulls[r], projectionPulls[r]);
    }
    kernel.multiply(potential.directionsByAxis, projectionPulls, gradients, SIZE);
    for (int j = 0; j < d; j++) {
      add(1, pulls[j], gradients[j]);
      add(Coefficients.LEAST_CURVATURE, points[j], gradients[j]);
      addProduct(Coefficients.LEAST_CURVATURE / 2, points[j], points[j], values);
    }
  }

  /** Adds the derivatives of factor·Σ weight·value in the coefficients last evaluated. */
  void addDerivatives(float factor, float[] weights, Coefficients out) {
    for (int f = 0; f < features.length; f++) {
      float[] feature = features[f];
      for (int i = 0; i < SIZE; i++) {
        weightedFeatures[i][f] = factor * weights[i] * feature[i];
      }
    }
    addProducts(shares, out.pieces);
    addProducts(projectionPulls, out.directions);
    for (int m = 0; m < maxima.length; m++) {
      float sum = 0;
      for (int i = 0; i < SIZE; i++) {
        sum += weights[i] * maxima[m][i];
      }
      out.weights[m] += factor * sum;
    }
  }

  private void addProducts(float[][] rows, float[][] sums) {
    kernel.multiply(rows, weightedFeatures, Arrays.copyOf(products, rows.length), sums[0].length);
    for (int k = 0; k < sums.length; k++) {
      add(1, products[k], sums[k]);
    }
  }

  /** sum += factor·a. This and the next two are loops that the JIT vectorises by itself. */
  static void add(float factor, float[] a, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * a[i];
    }
  }

  static void addProduct(float factor, float[] a, float[] b, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * a[i] * b[i];
    }
  }

  static void product(float factor, float[] a, float[] b, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = factor * a[i] * b[i];
    }
  }
}
