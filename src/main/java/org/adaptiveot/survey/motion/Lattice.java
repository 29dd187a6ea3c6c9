package org.adaptiveot.survey.motion;

import org.adaptiveot.survey.Box;

/**
 * A rectangle of nodes in plan, at whole multiples of the pitch so that neighbouring windows share
 * theirs. Nodes are numbered row by row, and a field keeps each node's values side by side.
 */
public record Lattice(double pitch, double west, double south, int columns, int rows) {
  /** The least lattice that covers a box. */
  static Lattice over(Box box, double pitch) {
    double column = Math.floor(box.west() / pitch);
    double row = Math.floor(box.south() / pitch);
    return new Lattice(
        pitch,
        column * pitch,
        row * pitch,
        (int) (box.east() / pitch - column) + 2,
        (int) (box.north() / pitch - row) + 2);
  }

  public int size() {
    return columns * rows;
  }

  double x(int node) {
    return west + pitch * (node % columns);
  }

  double y(int node) {
    int row = node / columns;
    return south + pitch * row;
  }

  /** Replaces each value of a field by a bell-shaped mean, reaching {@code 2 · reach} nodes. */
  void blur(double[] field, int values, int reach) {
    double[] other = new double[field.length];
    for (int pass = 0; pass < 2; pass++) {
      for (int row = 0; row < rows; row++) {
        boxMean(field, other, values * row * columns, values, columns, reach);
      }
      boxMean(other, field, 0, values * columns, rows, reach);
    }
  }

  /** Running means over {@code length} consecutive groups of {@code stride} values. */
  private static void boxMean(
      double[] in, double[] out, int start, int stride, int length, int reach) {
    double[] sums = new double[stride];
    for (int i = -reach; i < length; i++) {
      if (i + reach < length) {
        for (int k = 0, at = start + (i + reach) * stride; k < stride; k++) {
          sums[k] += in[at + k];
        }
      }
      if (i > reach) {
        for (int k = 0, at = start + (i - reach - 1) * stride; k < stride; k++) {
          sums[k] -= in[at + k];
        }
      }
      if (i >= 0) {
        double share = 1.0 / (Math.min(length - 1, i + reach) - Math.max(0, i - reach) + 1);
        for (int k = 0, at = start + i * stride; k < stride; k++) {
          out[at + k] = share * sums[k];
        }
      }
    }
  }

  /** The four nodes around a place and their bilinear weights. Beyond the edge, the edge holds. */
  public static final class Corners {
    public static final int COUNT = 4;

    private final Lattice lattice;
    private final double perPitch;
    private final double[] weights = new double[COUNT];
    private int first;

    public Corners(Lattice lattice) {
      this.lattice = lattice;
      perPitch = 1 / lattice.pitch;
    }

    public void around(double x, double y) {
      double east = clamp((x - lattice.west) * perPitch, lattice.columns);
      double north = clamp((y - lattice.south) * perPitch, lattice.rows);
      int column = (int) east;
      int row = (int) north;
      east -= column;
      north -= row;
      first = row * lattice.columns + column;
      weights[0] = (1 - east) * (1 - north);
      weights[1] = east * (1 - north);
      weights[2] = (1 - east) * north;
      weights[3] = east * north;
    }

    public int node(int corner) {
      return first + (corner & 1) + (corner >> 1) * lattice.columns;
    }

    public double weight(int corner) {
      return weights[corner];
    }

    /** Interpolates value {@code k} of a field with three values a node. */
    double of(double[] field, int k) {
      int low = 3 * first + k;
      int high = low + 3 * lattice.columns;
      return weights[0] * field[low]
          + weights[1] * field[low + 3]
          + weights[2] * field[high]
          + weights[3] * field[high + 3];
    }

    private static double clamp(double position, int nodes) {
      double last = nodes - 1.000001;
      return position > last ? last : position > 0 ? position : 0;
    }
  }
}
