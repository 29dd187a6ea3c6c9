package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.raster.RasterGrid;

/** An epoch's points sorted into small squares of raster cells, without its noise points. */
final class PlanBinned {
  /** Small, so that a block's margin brings few points from its neighbours. */
  private static final int SIDE = RasterGrid.BLOCK / 8;

  /** Takes a point and the index of its cell. */
  interface Visitor {
    void visit(int point, int cell);
  }

  private static final class Bin {
    final PlanCellBox box;
    int[] points = new int[64];
    int size;

    Bin(PlanCellBox box) {
      this.box = box;
    }

    void add(int point) {
      if (size == points.length) {
        points = Arrays.copyOf(points, 2 * size);
      }
      points[size++] = point;
    }
  }

  private final Map<PlanCellBox, Bin> bins = new HashMap<>();
  private final int[] columns;
  private final int[] rows;

  PlanBinned(Places places, double cell) {
    columns = new int[places.size()];
    rows = new int[places.size()];
    Bin bin = new Bin(new PlanCellBox(0, 0, 0, 0));
    for (int p = 0; p < places.size(); p++) {
      if (!Double.isNaN(places.z()[p])) {
        columns[p] = (int) Math.floor(places.x()[p] / cell);
        rows[p] = (int) Math.floor(places.y()[p] / cell);
        if (!bin.box.holds(columns[p], rows[p])) {
          bin = bins.computeIfAbsent(PlanCellBox.squareAt(columns[p], rows[p], SIDE), Bin::new);
        }
        bin.add(p);
      }
    }
  }

  /** The squares that hold points. */
  Collection<PlanCellBox> occupied() {
    return List.copyOf(bins.keySet());
  }

  void forEach(PlanCellBox box, Visitor visitor) {
    PlanCellBox first = PlanCellBox.squareAt(box.west(), box.south(), SIDE);
    for (int row = first.south(); row < box.north(); row += SIDE) {
      for (int column = first.west(); column < box.east(); column += SIDE) {
        Bin bin = bins.get(PlanCellBox.squareAt(column, row, SIDE));
        for (int n = 0; bin != null && n < bin.size; n++) {
          int p = bin.points[n];
          if (box.holds(columns[p], rows[p])) {
            visitor.visit(p, box.index(columns[p], rows[p]));
          }
        }
      }
    }
  }
}
