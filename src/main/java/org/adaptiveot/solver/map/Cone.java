package org.adaptiveot.solver.map;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * A cone with a rounded tip, √(softness² + ‖root·u − offset‖²). Its gradient pushes outwards from
 * the tip: a sharp one opens a hole, and a soft one spreads a peak.
 *
 * @param root an upper triangular matrix
 * @param round whether the root is a multiple of the identity, and so a single parameter
 */
public record Cone(double[][] root, double[] offset, double softness, boolean round)
    implements ConvexTerm {

  public Cone {
    int d = offset.length;
    if (root.length != d
        || Arrays.stream(root).anyMatch(row -> row.length != d)
        || !(softness > 0)) {
      throw new IllegalArgumentException("A cone needs a square root and a positive softness");
    }
  }

  @Override
  public int dimension() {
    return offset.length;
  }

  @Override
  public void addTo(Jet jet, double[] u) {
    addDerivatives(jet, aim(u, jet), 1);
  }

  /**
   * Adds a multiple of the gradient and Hessian at the point where {@link #aim} found the value.
   */
  void addDerivatives(Jet jet, double value, double factor) {
    double curvature = factor / value;
    for (int a = 0; a < root.length; a++) {
      jet.gradient[a] += factor * jet.slope[a];
      if (round) {
        jet.hessian[a][a] += curvature * root[a][a] * root[a][a];
      } else {
        jet.bend(curvature, root[a]);
      }
    }
    jet.bend(-curvature, jet.slope);
  }

  @Override
  public void addGradientTo(Jet jet, double[] u) {
    aim(u, jet);
    for (int a = 0; a < u.length; a++) {
      jet.gradient[a] += jet.slope[a];
    }
  }

  /** Writes (root·u − offset) / value as the vector and the gradient as the slope. */
  double aim(double[] u, Jet jet) {
    double[] heading = jet.vector;
    double square = softness * softness;
    for (int a = 0; a < u.length; a++) {
      heading[a] = (round ? root[a][a] * u[a] : Dense.dot(root[a], u)) - offset[a];
      square += heading[a] * heading[a];
    }
    double value = Math.sqrt(square);
    double scale = 1 / value;
    for (int b = 0; b < u.length; b++) {
      heading[b] *= scale;
      double slope = root[b][b] * heading[b];
      for (int a = 0; a < b && !round; a++) {
        slope += root[a][b] * heading[a];
      }
      jet.slope[b] = slope;
    }
    return value;
  }
}
