package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Traces the edges of a set of plumb columns, keeping the columns on its left. */
final class Outline {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** For the headings east, north, west and south: where a cell's edge of that heading ends. */
  private static final int[] END_X = {1, 1, 0, 0};

  private static final int[] END_Y = {0, 1, 1, 0};

  private final ColumnGrid grid;

  /** Connected by shared edges, and sorted. */
  private final int[] cells;

  /** The cells whose southern edge has been traced. Every ring has such an edge. */
  private final BitSet traced = new BitSet();

  private Outline(ColumnGrid grid, int[] cells) {
    this.grid = grid;
    this.cells = cells;
  }

  /** The polygons, in whole numbers of columns, so that those of two windows meet exactly. */
  static Geometry of(ColumnGrid grid, BitSet columns) {
    BitSet left = (BitSet) columns.clone();
    int[] queue = new int[left.cardinality()];
    List<Polygon> polygons = new ArrayList<>();
    for (int first = left.nextSetBit(0); first >= 0; first = left.nextSetBit(first)) {
      left.clear(first);
      queue[0] = first;
      int size = 1;
      for (int next = 0; next < size; next++) {
        for (int heading = 0; heading < 4; heading++) {
          int neighbour = queue[next] + grid.around[heading];
          if (left.get(neighbour)) {
            left.clear(neighbour);
            queue[size++] = neighbour;
          }
        }
      }
      polygons.add(new Outline(grid, Arrays.stream(queue, 0, size).sorted().toArray()).polygon());
    }
    return FACTORY.createMultiPolygon(polygons.toArray(Polygon[]::new));
  }

  private Polygon polygon() {
    List<LinearRing> rings = new ArrayList<>();
    for (int cell : cells) {
      if (!traced.get(cell - cells[0]) && !has(cell - grid.width)) {
        rings.add(ring(cell));
      }
    }
    // The first cell is the southernmost, so its ring is the shell.
    return FACTORY.createPolygon(
        rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
  }

  private LinearRing ring(int first) {
    CoordinateList corners = new CoordinateList();
    int cell = first;
    int heading = 0;
    do {
      if (heading == 0) {
        traced.set(cell - cells[0]);
      }
      int ahead = cell + grid.around[heading];
      int right = (heading + 3) % 4;
      // Turning right where two cells meet at a corner keeps a ring from touching itself.
      if (has(ahead + grid.around[right])) {
        corners.add(end(cell, heading), true);
        cell = ahead + grid.around[right];
        heading = right;
      } else if (has(ahead)) {
        cell = ahead;
      } else {
        corners.add(end(cell, heading), true);
        heading = (heading + 1) % 4;
      }
    } while (cell != first || heading != 0);
    corners.closeRing();
    return FACTORY.createLinearRing(corners.toCoordinateArray());
  }

  private Coordinate end(int cell, int heading) {
    return new Coordinate(grid.lineOf(cell) + END_X[heading], grid.rowOf(cell) + END_Y[heading]);
  }

  private boolean has(int cell) {
    return Arrays.binarySearch(cells, cell) >= 0;
  }
}
