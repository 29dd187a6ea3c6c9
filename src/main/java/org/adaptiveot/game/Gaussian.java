package org.adaptiveot.game;

import java.io.Serializable;
import org.adaptiveot.math.Dense;

/**
 * The feature amplitude·exp(−‖V(x − centre)‖²/2): a bump in a potential, a lens in an adversary.
 *
 * @param shape the entries of V, as the family lays them out
 */
public record Gaussian(Family family, double amplitude, double[] centre, double[] shape)
    implements Serializable {

  public Gaussian {
    if (shape.length != family.shapeSize(centre.length)) {
      throw new IllegalArgumentException(
          "A %s Gaussian in %d dimensions cannot have %d shape parameters"
              .formatted(family, centre.length, shape.length));
    }
  }

  /** A round Gaussian of this standard deviation; a directional one varies along the diagonal. */
  public static Gaussian round(Family family, double amplitude, double[] centre, double width) {
    int d = centre.length;
    double[] shape = new double[family.shapeSize(d)];
    for (int j = 0; j < d; j++) {
      shape[family.parameterAt(j, j, d)] =
          1 / (family == Family.DIRECTIONAL ? width * Math.sqrt(d) : width);
    }
    return new Gaussian(family, amplitude, centre, shape);
  }

  public Gaussian withAmplitude(double other) {
    return new Gaussian(family, other, centre, shape);
  }

  /** The matrix V. */
  public double[][] root() {
    int d = centre.length;
    double[][] root = new double[family.rank(d)][d];
    for (int m = 0; m < root.length; m++) {
      for (int j = 0; j < d; j++) {
        int k = family.parameterAt(m, j, d);
        root[m][j] = k < 0 ? 0 : shape[k];
      }
    }
    return root;
  }

  /** VᵀV, the inverse of the covariance. */
  public double[][] precision() {
    double[][] root = root();
    return Dense.times(Dense.transposed(root), root);
  }

  public double value(double[] x) {
    double[] whitened = Dense.times(root(), Dense.plus(x, -1, centre));
    return amplitude * Math.exp(-Dense.dot(whitened, whitened) / 2);
  }
}
