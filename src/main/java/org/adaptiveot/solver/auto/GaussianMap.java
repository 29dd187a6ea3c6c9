package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.map.Affine;

/**
 * The optimal map between two centred Gaussians, and the coordinates in which it is diagonal.
 *
 * <p>In u = whitening·x the source has unit covariance. In v = dual·y the target has covariance
 * diag(slopes²). Since u·v = x·y, transport from u to v is the same problem as from x to y.
 * Directions in which either sample is flat are left out of u and v: the linear map is all that can
 * be said of them.
 *
 * @param matrix the linear map from x to y
 */
record GaussianMap(double[][] matrix, double[][] whitening, double[][] dual, double[] slopes) {
  /** A variance below this share of the total is rounding. */
  static final double FLAT = 1e-14;

  static GaussianMap between(double[][] sourceCovariance, double[][] targetCovariance) {
    Spectrum source = Spectrum.of(sourceCovariance);
    Spectrum target = Spectrum.of(targetCovariance);
    double sourceSize = source.values()[0] > 0 ? source.values()[0] : 1;
    double targetSize = target.values()[0] > 0 ? target.values()[0] : sourceSize;
    source = source.atLeast(FLAT * sourceSize);
    target = target.atLeast(FLAT * targetSize);
    // The singular values of the product of roots keep twice the digits of the textbook formula.
    Spectrum joint = Spectrum.of(Dense.times(target.power(0.5), source.power(0.5)));
    double[][] whitening = Dense.times(joint.axes(), source.power(-0.5));
    double[][] dual = Dense.times(joint.axes(), source.power(0.5));
    double[] slopes = joint.values();
    int[] kept =
        IntStream.range(0, slopes.length)
            .filter(k -> variance(sourceCovariance, whitening[k]) > 0.5)
            .filter(k -> variance(targetCovariance, dual[k]) > 0.5 * slopes[k] * slopes[k])
            .toArray();
    return new GaussianMap(
        new Spectrum(slopes, whitening).power(1),
        Arrays.stream(kept).mapToObj(k -> whitening[k]).toArray(double[][]::new),
        Arrays.stream(kept).mapToObj(k -> dual[k]).toArray(double[][]::new),
        Arrays.stream(kept).mapToDouble(k -> slopes[k]).toArray());
  }

  /** The number of directions in which both samples vary. */
  int rank() {
    return slopes.length;
  }

  Affine layer() {
    return new Affine(matrix, new double[matrix.length]);
  }

  /** The layer that is v = slope·u + shift in the varying directions, and this map in the rest. */
  Affine layerWith(double[][] slope, double[] shift) {
    double[][] change = new double[rank()][];
    for (int k = 0; k < rank(); k++) {
      change[k] = slope[k].clone();
      change[k][k] -= slopes[k];
    }
    double[][] back = Dense.transposed(whitening);
    return new Affine(
        Dense.plus(matrix, 1, Dense.times(back, Dense.times(change, whitening))),
        Dense.times(back, shift));
  }

  private static double variance(double[][] covariance, double[] direction) {
    return Dense.dot(direction, Dense.times(covariance, direction));
  }
}
