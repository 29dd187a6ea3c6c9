package org.adaptiveot.solver.map;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * The soft maximum of some planes, softness·log Σ exp((slope·u + offset) / softness). Its gradient
 * cuts space into cells and moves each by its plane's slope. Two planes make a ridge. With one
 * plane for each target point it would be the entropic map, so the family can approach any map.
 */
public record SoftMaximum(double[][] slopes, double[] offsets, double softness)
    implements ConvexTerm {
  public static final int MAX_PLANES = 64;

  /** A plane this many softnesses below the highest is lost in rounding. */
  static final double NEGLIGIBLE = 37;

  public SoftMaximum {
    if (slopes.length < 2
        || slopes.length > MAX_PLANES
        || offsets.length != slopes.length
        || Arrays.stream(slopes).anyMatch(slope -> slope.length != slopes[0].length)
        || !(softness > 0)) {
      throw new IllegalArgumentException(
          "A soft maximum needs 2 to " + MAX_PLANES + " matching planes and a positive softness");
    }
  }

  public SoftMaximum withPlane(double[] slope, double offset) {
    double[][] moreSlopes = Arrays.copyOf(slopes, slopes.length + 1);
    double[] moreOffsets = Arrays.copyOf(offsets, offsets.length + 1);
    moreSlopes[slopes.length] = slope;
    moreOffsets[slopes.length] = offset;
    return new SoftMaximum(moreSlopes, moreOffsets, softness);
  }

  @Override
  public int dimension() {
    return slopes[0].length;
  }

  @Override
  public int size() {
    return slopes.length * (dimension() + 1) + 1;
  }

  /** Each plane's slope and offset, then the softness. */
  @Override
  public double[] parameters() {
    int d = dimension();
    double[] parameters = new double[size()];
    for (int k = 0; k < slopes.length; k++) {
      System.arraycopy(slopes[k], 0, parameters, k * (d + 1), d);
      parameters[k * (d + 1) + d] = offsets[k];
    }
    parameters[size() - 1] = softness;
    return parameters;
  }

  @Override
  public int axisOf(int parameter) {
    int axis = parameter % (dimension() + 1);
    return axis == dimension() || parameter == size() - 1 ? -1 : axis;
  }

  @Override
  public SoftMaximum withParameters(double[] parameters, int from) {
    int d = dimension();
    double[][] newSlopes = new double[slopes.length][];
    double[] newOffsets = new double[slopes.length];
    for (int k = 0; k < slopes.length; k++) {
      int at = from + k * (d + 1);
      newSlopes[k] = Arrays.copyOfRange(parameters, at, at + d);
      newOffsets[k] = parameters[at + d];
    }
    return new SoftMaximum(newSlopes, newOffsets, parameters[from + size() - 1]);
  }

  @Override
  public void addTo(Jet jet, double[] u) {
    jet.value += share(u, jet.shares);
    addSlope(jet);
    if (slopes.length == 2) {
      // A ridge, the commonest term, bends along one direction only.
      for (int i = 0; i < u.length; i++) {
        jet.vector[i] = slopes[1][i] - slopes[0][i];
      }
      jet.bend(jet.shares[0] * jet.shares[1] / softness, jet.vector);
      return;
    }
    for (int k = 0; k < slopes.length; k++) {
      if (jet.shares[k] > 0) {
        for (int i = 0; i < u.length; i++) {
          jet.vector[i] = slopes[k][i] - jet.slope[i];
        }
        jet.bend(jet.shares[k] / softness, jet.vector);
      }
    }
  }

  @Override
  public void addGradientTo(Jet jet, double[] u) {
    share(u, jet.shares);
    addSlope(jet);
  }

  @Override
  public void features(double[] u, Jet workspace, double[] out, int at) {
    int d = u.length;
    double excess = share(u, workspace.shares);
    for (int k = 0; k < slopes.length; k++) {
      double share = workspace.shares[k];
      for (int j = 0; j < d; j++) {
        out[at + k * (d + 1) + j] = share * u[j];
      }
      out[at + k * (d + 1) + d] = share;
      excess -= share * height(k, u);
    }
    out[at + size() - 1] = excess / softness;
  }

  @Override
  public void moves(double[] u, Jet workspace, double[][] out, int at) {
    int d = u.length;
    int last = at + size() - 1;
    double value = share(u, workspace.shares);
    average(workspace);
    for (int i = 0; i < d; i++) {
      out[i][last] = 0;
    }
    for (int k = 0; k < slopes.length; k++) {
      double share = workspace.shares[k];
      double depth = (value - height(k, u)) / softness;
      int first = at + k * (d + 1);
      for (int i = 0; i < d; i++) {
        double shareSlope = share * (slopes[k][i] - workspace.slope[i]) / softness;
        for (int j = 0; j < d; j++) {
          out[i][first + j] = shareSlope * u[j];
        }
        out[i][first + i] += share;
        out[i][first + d] = shareSlope;
        out[i][last] += shareSlope * depth;
      }
    }
  }

  private double height(int plane, double[] u) {
    return Dense.dot(slopes[plane], u) + offsets[plane];
  }

  /** Writes each plane's share of the point, and returns the value. */
  private double share(double[] u, double[] shares) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < slopes.length; k++) {
      shares[k] = height(k, u);
      highest = shares[k] > highest ? shares[k] : highest;
    }
    double sharpness = 1 / softness;
    double total = 0;
    for (int k = 0; k < slopes.length; k++) {
      double depth = (highest - shares[k]) * sharpness;
      shares[k] = depth == 0 ? 1 : depth > NEGLIGIBLE ? 0 : Math.exp(-depth);
      total += shares[k];
    }
    double scale = 1 / total;
    for (int k = 0; k < slopes.length; k++) {
      shares[k] *= scale;
    }
    return highest + softness * Math.log(total);
  }

  /** Writes the slopes' average under the shares, which is the gradient. */
  private void average(Jet jet) {
    for (int i = 0; i < jet.slope.length; i++) {
      double sum = 0;
      for (int k = 0; k < slopes.length; k++) {
        sum += jet.shares[k] * slopes[k][i];
      }
      jet.slope[i] = sum;
    }
  }

  private void addSlope(Jet jet) {
    average(jet);
    for (int i = 0; i < jet.slope.length; i++) {
      jet.gradient[i] += jet.slope[i];
    }
  }
}
