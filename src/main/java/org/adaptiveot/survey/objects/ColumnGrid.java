package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import org.adaptiveot.survey.detect.Places;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Square columns along a facet's direction, over its points and a margin. They are numbered in
 * rows, and their lattice depends only on the direction and the side.
 */
final class ColumnGrid {
  /** Empty columns on each side, so that no step to a neighbour leaves the grid. */
  static final int MARGIN = ObjectTuning.RIM + 4;

  final double side;
  final int width;
  final int size;

  /** The steps to the four neighbours that share an edge, and then to the other four. */
  final int[] around;

  /** How many of the facet's points each column holds. */
  final int[] counts;

  private final Vector3D across;
  private final Vector3D along;
  private final Vector3D direction;
  private final int west;
  private final int south;

  ColumnGrid(Places places, Facet facet, double side) {
    this.side = side;
    direction = facet.direction();
    boolean vertical = direction.getX() == 0 && direction.getY() == 0;
    across = vertical ? Vector3D.PLUS_I : Vector3D.PLUS_K.crossProduct(direction).normalize();
    along = direction.crossProduct(across);
    IntSummaryStatistics columns =
        Arrays.stream(facet.points()).map(p -> step(across, places, p)).summaryStatistics();
    IntSummaryStatistics rows =
        Arrays.stream(facet.points()).map(p -> step(along, places, p)).summaryStatistics();
    west = columns.getMin() - MARGIN;
    south = rows.getMin() - MARGIN;
    width = columns.getMax() + MARGIN + 1 - west;
    size = Math.multiplyExact(width, rows.getMax() + MARGIN + 1 - south);
    around = new int[] {1, width, -1, -width, width + 1, width - 1, 1 - width, -1 - width};
    counts = new int[size];
    for (int p : facet.points()) {
      counts[columnOf(places, p)]++;
    }
  }

  /** Columns that suit the survey's spacing, or twice as wide where the scan is much thinner. */
  static ColumnGrid fitting(Places places, Facet facet, double spacing) {
    ColumnGrid grid = new ColumnGrid(places, facet, ObjectTuning.COLUMN * spacing);
    long occupied = Arrays.stream(grid.counts).filter(count -> count > 0).count();
    return facet.points().length < ObjectTuning.THIN_COLUMNS * occupied
        ? new ColumnGrid(places, facet, 2 * grid.side)
        : grid;
  }

  /** The column that holds a point, or -1. */
  int columnOf(Places places, int p) {
    int column = step(across, places, p) - west;
    int row = step(along, places, p) - south;
    return column < 0 || column >= width || row < 0 || row >= size / width
        ? -1
        : row * width + column;
  }

  /** A point's coordinate along the direction. */
  double heightOf(Places places, int p) {
    return along(direction, places, p);
  }

  /** The place at a height in the middle of a column. */
  Vector3D place(int column, double height) {
    double u = (lineOf(column) + 0.5) * side;
    double v = (rowOf(column) + 0.5) * side;
    return new Vector3D(
        u * across.getX() + v * along.getX() + height * direction.getX(),
        u * across.getY() + v * along.getY() + height * direction.getY(),
        u * across.getZ() + v * along.getZ() + height * direction.getZ());
  }

  /** With {@link #rowOf}, a column's place in the unbounded lattice. */
  int lineOf(int column) {
    return west + column % width;
  }

  int rowOf(int column) {
    return south + column / width;
  }

  /** The columns that hold points, with the gaps closed that are up to two columns wide. */
  BitSet footprint() {
    BitSet grown = new BitSet(size);
    for (int column = 0; column < size; column++) {
      if (counts[column] > 0) {
        grown.set(column);
        for (int step : around) {
          grown.set(column + step);
        }
      }
    }
    BitSet closed = new BitSet(size);
    grown.stream().filter(column -> isSurrounded(grown, column, 8)).forEach(closed::set);
    return closed;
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

  private int step(Vector3D axis, Places places, int p) {
    return (int) Math.floor(along(axis, places, p) / side);
  }

  private static double along(Vector3D axis, Places places, int p) {
    return axis.getX() * places.x()[p] + axis.getY() * places.y()[p] + axis.getZ() * places.z()[p];
  }
}
