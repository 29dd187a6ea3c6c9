package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;

/**
 * A grid of nodes, each tied to its rest place and to its neighbours by springs whose stiffness is
 * a 3 by 3 matrix. The springs differ by many orders of magnitude, so the balance is found by
 * conjugate gradients with a multigrid cycle as the preconditioner.
 */
public final class Springs {
  private final int columns;
  private final int rows;
  private final double[] own;
  private final double[] east;
  private final double[] north;

  public Springs(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    own = new double[SIZE * columns * rows];
    east = new double[own.length];
    north = new double[own.length];
  }

  /** The springs to the rest places, for the caller to fill. Each must be positive definite. */
  public double[] own() {
    return own;
  }

  /** The springs to each node's eastern neighbour, for the caller to fill. */
  public double[] east() {
    return east;
  }

  /** The springs to each node's northern neighbour, for the caller to fill. */
  public double[] north() {
    return north;
  }

  /** Brings {@code moves} nearer to the balance of the springs with these forces. */
  public void relax(double[] forces, double[] moves, int steps) {
    Level[] levels = levels();
    double[] residual = levels[0].forces;
    double[] hint = levels[0].moves;
    double[] heading = new double[moves.length];
    double[] pull = new double[moves.length];
    pull(moves, pull);
    Arrays.setAll(residual, i -> forces[i] - pull[i]);
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < steps; step++) {
      cycle(levels, 0);
      double energy = dot(residual, hint);
      if (!(energy > 1e-12)) {
        return;
      }
      double kept = energy / previous;
      previous = energy;
      for (int i = 0; i < moves.length; i++) {
        heading[i] = hint[i] + kept * heading[i];
      }
      pull(heading, pull);
      double length = energy / dot(heading, pull);
      for (int i = 0; i < moves.length; i++) {
        moves[i] += length * heading[i];
        residual[i] -= length * pull[i];
      }
    }
  }

  /** The forces that hold the nodes at these moves. */
  public void pull(double[] moves, double[] out) {
    Arrays.fill(out, 0);
    for (int row = 0, node = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, node++) {
        add(own, node, moves, node, out, 3 * node);
        if (column + 1 < columns) {
          stretch(east, node, node + 1, moves, out);
        }
        if (row + 1 < rows) {
          stretch(north, node, node + columns, moves, out);
        }
      }
    }
  }

  private static void stretch(double[] springs, int node, int other, double[] moves, double[] out) {
    double x = moves[3 * node] - moves[3 * other];
    double y = moves[3 * node + 1] - moves[3 * other + 1];
    double z = moves[3 * node + 2] - moves[3 * other + 2];
    Symmetric.addProduct(springs, SIZE * node, x, y, z, out, 3 * node);
    Symmetric.addProduct(springs, SIZE * node, -x, -y, -z, out, 3 * other);
  }

  private static void add(
      double[] springs, int spring, double[] moves, int node, double[] out, int to) {
    int at = 3 * node;
    Symmetric.addProduct(springs, SIZE * spring, moves[at], moves[at + 1], moves[at + 2], out, to);
  }

  private Level[] levels() {
    int depth = 33 - Integer.numberOfLeadingZeros(Math.max(columns, rows) - 1);
    Level[] levels = new Level[depth];
    levels[0] = new Level(this);
    for (int k = 1; k < depth; k++) {
      levels[k] = new Level(levels[k - 1].springs.coarser());
    }
    return levels;
  }

  /** Two by two nodes as one. Its neighbours are twice as far, so their springs are halved. */
  private Springs coarser() {
    Springs coarse = new Springs((columns + 1) / 2, (rows + 1) / 2);
    for (int row = 0, node = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, node++) {
        int at = SIZE * (row / 2 * coarse.columns + column / 2);
        Symmetric.addScaled(coarse.own, at, 1, own, SIZE * node);
        if (column % 2 == 1) {
          Symmetric.addScaled(coarse.east, at, 0.5, east, SIZE * node);
        }
        if (row % 2 == 1) {
          Symmetric.addScaled(coarse.north, at, 0.5, north, SIZE * node);
        }
      }
    }
    return coarse;
  }

  private static void cycle(Level[] levels, int k) {
    Level fine = levels[k];
    fine.sweepUp();
    if (k + 1 < levels.length) {
      fine.restrictTo(levels[k + 1]);
      cycle(levels, k + 1);
      fine.correctFrom(levels[k + 1]);
      fine.sweepDown();
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** One grid of the cycle, smoothed by block Gauss-Seidel. */
  private static final class Level {
    private final Springs springs;
    private final int columns;
    private final int rows;
    private final double[] compliance;
    private final double[] forces;
    private final double[] moves;
    private final double[] force = new double[3];

    Level(Springs springs) {
      this.springs = springs;
      columns = springs.columns;
      rows = springs.rows;
      compliance = springs.own.clone();
      forces = new double[3 * columns * rows];
      moves = new double[forces.length];
      for (int row = 0, node = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++, node++) {
          if (column + 1 < columns) {
            Symmetric.addScaled(compliance, SIZE * node, 1, springs.east, SIZE * node);
            Symmetric.addScaled(compliance, SIZE * (node + 1), 1, springs.east, SIZE * node);
          }
          if (row + 1 < rows) {
            Symmetric.addScaled(compliance, SIZE * node, 1, springs.north, SIZE * node);
            Symmetric.addScaled(compliance, SIZE * (node + columns), 1, springs.north, SIZE * node);
          }
          Symmetric.invert(compliance, SIZE * node);
        }
      }
    }

    /** From rest, so the nodes still ahead pull nothing. */
    void sweepUp() {
      for (int row = 0, node = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++, node++) {
          startFromBehind(row, column, node);
          settle(node);
        }
      }
    }

    void sweepDown() {
      for (int row = rows - 1, node = rows * columns - 1; row >= 0; row--) {
        for (int column = columns - 1; column >= 0; column--, node--) {
          startFromBehind(row, column, node);
          addFromAhead(row, column, node, force, 0);
          settle(node);
        }
      }
    }

    /** After a sweep from rest, what is out of balance is the pull of the nodes ahead. */
    void restrictTo(Level coarse) {
      Arrays.fill(coarse.forces, 0);
      for (int row = 0, node = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++, node++) {
          int parent = row / 2 * coarse.columns + column / 2;
          addFromAhead(row, column, node, coarse.forces, 3 * parent);
        }
      }
    }

    void correctFrom(Level coarse) {
      for (int row = 0, node = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++, node++) {
          int parent = row / 2 * coarse.columns + column / 2;
          for (int k = 0; k < 3; k++) {
            moves[3 * node + k] += coarse.moves[3 * parent + k];
          }
        }
      }
    }

    private void startFromBehind(int row, int column, int node) {
      for (int k = 0; k < 3; k++) {
        force[k] = forces[3 * node + k];
      }
      if (row > 0) {
        add(springs.north, node - columns, moves, node - columns, force, 0);
      }
      if (column > 0) {
        add(springs.east, node - 1, moves, node - 1, force, 0);
      }
    }

    private void addFromAhead(int row, int column, int node, double[] out, int to) {
      if (row + 1 < rows) {
        add(springs.north, node, moves, node + columns, out, to);
      }
      if (column + 1 < columns) {
        add(springs.east, node, moves, node + 1, out, to);
      }
    }

    private void settle(int node) {
      for (int k = 0; k < 3; k++) {
        moves[3 * node + k] = 0;
      }
      Symmetric.addProduct(compliance, SIZE * node, force[0], force[1], force[2], moves, 3 * node);
    }
  }
}
