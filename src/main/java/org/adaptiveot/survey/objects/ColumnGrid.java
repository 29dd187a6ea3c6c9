package org.adaptiveot.survey.objects;

import java.util.BitSet;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.HeightField;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Square columns along a facet's direction, over its points and a margin. They are numbered in
 * rows, and their lattice depends only on the direction and the side.
 */
final class ColumnGrid {
  /** Empty columns on each side, so that no step to a neighbour leaves the grid. */
  private static final int MARGIN = ObjectTuning.RIM + 4;

  final Basis basis;
  final double side;
  final int width;
  final int size;

  /** The steps to the four neighbours that share an edge, and then to the other four. */
  final int[] around;

  /** How many of the facet's points each column holds. */
  final int[] counts;

  /** The box in the basis that holds the columns, and the facet along them. */
  final double[] low = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};

  final double[] high = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};
  private final int west;
  private final int south;

  ColumnGrid(Findings own, Facet facet, double side) {
    this.side = side;
    basis = new Basis(facet.direction());
    for (int p : facet.points()) {
      for (int axis = 0; axis < 3; axis++) {
        double along = own.along(basis, axis, p, 0);
        low[axis] = along < low[axis] ? along : low[axis];
        high[axis] = along > high[axis] ? along : high[axis];
      }
    }
    west = step(low[0]) - MARGIN;
    south = step(low[1]) - MARGIN;
    width = step(high[0]) + MARGIN + 1 - west;
    size = Math.multiplyExact(width, step(high[1]) + MARGIN + 1 - south);
    low[0] = west * side;
    low[1] = south * side;
    high[0] += (MARGIN + 1) * side;
    high[1] += (MARGIN + 1) * side;
    around = new int[] {1, width, -1, -width, width + 1, width - 1, 1 - width, -1 - width};
    counts = new int[size];
    for (int p : facet.points()) {
      counts[columnOf(own, p, 0)]++;
    }
  }

  /** The column that holds a point after so much of its motion, or -1. */
  int columnOf(Findings epoch, int p, int lead) {
    int column = step(epoch.along(basis, 0, p, lead)) - west;
    int row = step(epoch.along(basis, 1, p, lead)) - south;
    return column < 0 || column >= width || row < 0 || row >= size / width
        ? -1
        : row * width + column;
  }

  /** Adds such a point to the heights over these columns. */
  void add(HeightField field, int column, Findings epoch, int p, int lead) {
    field.add(
        column % width,
        column / width,
        epoch.along(basis, 0, p, lead) / side - west,
        epoch.along(basis, 1, p, lead) / side - south,
        epoch.along(basis, 2, p, lead) / side);
  }

  /** The place at a height in the middle of a column. */
  Vector3D place(int column, double height) {
    return basis.place((lineOf(column) + 0.5) * side, (rowOf(column) + 0.5) * side, height);
  }

  /** With {@link #rowOf}, a column's place in the unbounded lattice. */
  int lineOf(int column) {
    return west + column % width;
  }

  int rowOf(int column) {
    return south + column / width;
  }

  /** The columns that hold points, with the gaps closed that are up to twice a radius wide. */
  BitSet footprint(int radius) {
    BitSet columns = new BitSet(size);
    for (int column = 0; column < size; column++) {
      if (counts[column] > 0) {
        columns.set(column);
      }
    }
    int rounds = Math.min(radius, MARGIN - 2);
    for (int round = 0; round < 2 * rounds; round++) {
      BitSet last = (BitSet) columns.clone();
      for (int column = last.nextSetBit(0); column >= 0; column = last.nextSetBit(column + 1)) {
        for (int step : isSurrounded(last, column, 8) ? new int[0] : around) {
          columns.set(round < rounds ? column + step : column, round < rounds);
        }
      }
    }
    return columns;
  }

  /** Whether a set holds a column's first four neighbours, or all eight. */
  boolean isSurrounded(BitSet set, int column, int neighbours) {
    for (int n = 0; n < neighbours; n++) {
      if (!set.get(column + around[n])) {
        return false;
      }
    }
    return true;
  }

  private int step(double coordinate) {
    return (int) Math.floor(coordinate / side);
  }
}
