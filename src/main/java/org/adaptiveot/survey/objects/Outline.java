package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Traces the edge of a connected set of cells, keeping the cells on its left. */
final class Outline {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** For the headings east, north, west and south: where a cell's edge of that heading ends. */
  private static final int[] END_X = {1, 1, 0, 0};

  private static final int[] END_Y = {0, 1, 1, 0};

  private final PlanCellBox box;
  private final int[] cells;
  private final int[] steps;

  /** The cells whose southern edge has been traced. Every ring has such an edge. */
  private final BitSet traced = new BitSet();

  private Outline(PlanCellBox box, int[] cells) {
    this.box = box;
    this.cells = cells;
    steps = new int[] {1, box.columns(), -1, -box.columns()};
  }

  /** The polygon, in cells, of these sorted indices. None may lie in the box's outer ring. */
  static Polygon of(PlanCellBox box, int[] cells) {
    return new Outline(box, cells).polygon();
  }

  private Polygon polygon() {
    List<LinearRing> rings = new ArrayList<>();
    for (int cell : cells) {
      if (!traced.get(cell - cells[0]) && !has(cell - box.columns())) {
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
      int ahead = cell + steps[heading];
      int right = (heading + 3) % 4;
      // Turning right where two cells meet at a corner keeps a ring from touching itself.
      if (has(ahead + steps[right])) {
        corners.add(end(cell, heading), true);
        cell = ahead + steps[right];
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
    return new Coordinate(
        box.west() + cell % box.columns() + END_X[heading],
        box.south() + Math.floorDiv(cell, box.columns()) + END_Y[heading]);
  }

  private boolean has(int cell) {
    return Arrays.binarySearch(cells, cell) >= 0;
  }
}
