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
  public int size() {
    int d = dimension();
    return d + (round ? 1 : d * (d + 1) / 2) + 1;
  }

  /** The offset, the root's free entries row by row, then the softness. */
  @Override
  public double[] parameters() {
    double[] parameters = Arrays.copyOf(offset, size());
    for (int a = 0; a < root.length; a++) {
      for (int b = a; b < end(a); b++) {
        parameters[place(a, b)] = root[a][b];
      }
    }
    parameters[size() - 1] = softness;
    return parameters;
  }

  @Override
  public int axisOf(int parameter) {
    for (int a = root.length - 1; a >= 0; a--) {
      for (int b = a; b < end(a); b++) {
        if (place(a, b) == parameter) {
          return b;
        }
      }
    }
    return -1;
  }

  @Override
  public Cone withParameters(double[] parameters, int from) {
    int d = dimension();
    double[][] newRoot = new double[d][d];
    for (int a = 0; a < d; a++) {
      for (int b = a; b < end(a); b++) {
        newRoot[a][b] = parameters[from + place(a, b)];
      }
    }
    double[] newOffset = Arrays.copyOfRange(parameters, from, from + d);
    return new Cone(newRoot, newOffset, parameters[from + size() - 1], round);
  }

  @Override
  public void addTo(Jet jet, double[] u) {
    double value = aim(u, jet);
    jet.value += value;
    addDerivatives(jet, value, 1);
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

  @Override
  public void features(double[] u, Jet workspace, double[] out, int at) {
    double value = aim(u, workspace);
    Arrays.fill(out, at, at + size(), 0);
    for (int a = 0; a < u.length; a++) {
      out[at + a] = -workspace.vector[a];
      for (int b = a; b < end(a); b++) {
        out[at + place(a, b)] += workspace.vector[a] * u[b];
      }
    }
    out[at + size() - 1] = softness / value;
  }

  @Override
  public void moves(double[] u, Jet workspace, double[][] out, int at) {
    double value = aim(u, workspace);
    double[] heading = workspace.vector;
    for (int i = 0; i < u.length; i++) {
      Arrays.fill(out[i], at, at + size(), 0);
      for (int a = 0; a < u.length; a++) {
        double turn = (root[a][i] - heading[a] * workspace.slope[i]) / value;
        out[i][at + a] = -turn;
        for (int b = a; b < end(a); b++) {
          out[i][at + place(a, b)] += turn * u[b] + (b == i ? heading[a] : 0);
        }
      }
      out[i][at + size() - 1] = -softness * workspace.slope[i] / (value * value);
    }
  }

  /** One past the last free column of the root's row. */
  private int end(int row) {
    return round ? row + 1 : offset.length;
  }

  /** Where a free entry of the root stands among the parameters. */
  private int place(int row, int column) {
    int d = offset.length;
    return round ? d : d + row * d - row * (row + 1) / 2 + column;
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
