package org.adaptiveot.solver.sample;

import java.io.Serializable;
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
public record GaussianMap(double[][] matrix, double[][] whitening, double[][] dual, double[] slopes)
    implements Serializable {
  /** A variance below this share of the total is rounding. */
  public static final double FLAT = 1e-14;

  public static GaussianMap between(double[][] sourceCovariance, double[][] targetCovariance) {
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
            .filter(k -> Dense.form(sourceCovariance, whitening[k]) > 0.5)
            .filter(k -> Dense.form(targetCovariance, dual[k]) > 0.5 * slopes[k] * slopes[k])
            .toArray();
    return new GaussianMap(
        new Spectrum(slopes, whitening).power(1),
        Arrays.stream(kept).mapToObj(k -> whitening[k]).toArray(double[][]::new),
        Arrays.stream(kept).mapToObj(k -> dual[k]).toArray(double[][]::new),
        Arrays.stream(kept).mapToDouble(k -> slopes[k]).toArray());
  }

  /**
   * The map between covariances that were estimated from so many points. The logarithms of their
   * ratios move towards their mean by James and Stein's share. So with few points to a column the
   * map only scales, and does not blow up the directions in which the source happens to be thin.
   */
  public static GaussianMap shrunk(double[][] source, double n, double[][] target, double m) {
    Spectrum from = Spectrum.of(source);
    int rank = from.countAbove(FLAT * from.values()[0]);
    double floor = FLAT * from.values()[0];
    if (rank == 0 || trace(target) == 0) {
      return between(source, target);
    }
    if (Math.min(n, m) < rank + 2) {
      double[][] round =
          Dense.plus(source, trace(source) / source.length, Dense.identity(source.length));
      return between(round, scaledTo(round, 2 * trace(target)));
    }
    double[][] whiten = from.matrix(value -> value > floor ? 1 / Math.sqrt(value) : 0);
    Spectrum ratios = Spectrum.of(Dense.times(whiten, Dense.times(target, whiten)));
    double least = FLAT * ratios.values()[0];
    double[] logs = Arrays.stream(ratios.values()).filter(v -> v > least).map(Math::log).toArray();
    double mean = Arrays.stream(logs).average().orElse(0);
    double seen = Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum();
    double chance = (logs.length * (logs.length + 1) - 2) * (1 / (n - rank) + 1 / (m - rank));
    double share = seen > chance ? Math.max(0, chance) / seen : 1;
    double[][] factors =
        ratios.matrix(v -> v > least ? Math.exp(share * (mean - Math.log(v)) / 2) : 1);
    double[][] identity = Dense.identity(source.length);
    double[][] change = Dense.times(Dense.plus(factors, -1, identity), whiten);
    double[][] stretch = Dense.plus(identity, 1, Dense.times(from.power(0.5), change));
    double[][] aim = Dense.times(stretch, Dense.times(target, Dense.transposed(stretch)));
    return between(source, scaledTo(aim, trace(target)));
  }

  private static double[][] scaledTo(double[][] matrix, double trace) {
    return Dense.plus(matrix, trace / trace(matrix) - 1, matrix);
  }

  private static double trace(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(j -> matrix[j][j]).sum();
  }

  /** The number of directions in which both samples vary. */
  public int rank() {
    return slopes.length;
  }

  public Affine layer() {
    return new Affine(matrix, new double[matrix.length]);
  }

  /** The layer that is v = slope·u + shift in the varying directions, and this map in the rest. */
  public Affine layerWith(double[][] slope, double[] shift) {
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
}
