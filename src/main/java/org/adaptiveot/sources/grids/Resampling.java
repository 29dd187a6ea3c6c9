package org.adaptiveot.sources.grids;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Finds what was done to a grid since it was measured: whether its cells were repeated, its heights
 * rounded, or its rim blended with the no-data value.
 */
final class Resampling {
  /** The steps to which heights are rounded, in stored units. */
  private static final double[] STEPS = {1, 0.5, 0.3048, 0.25, 0.1, 0.05, 0.01, 0.001};

  /** A fringe is this share of the rim at least, and reaches this share of the way to no-data. */
  private static final double FRINGE = 0.03;

  /** Fewer edges than these may be evenly spaced by design. */
  private static final int FEWEST_EDGES = 8;

  /** Along one axis, the true cells are so many stored ones wide, and one starts at this edge. */
  record Repeat(double cells, double edge) implements Serializable {
    static final Repeat NONE = new Repeat(1, 0);

    /** Where the middle of a true cell lies, if it is in this stored cell; else NaN. */
    double middleIn(long cell) {
      double middle = edge + cells * (Math.floor((cell + 0.5 - edge) / cells) + 0.5);
      return Math.floor(middle) == cell ? middle - 0.5 : Double.NaN;
    }
  }

  private final double noData;
  private final double wall;
  private final boolean[] broken = new boolean[STEPS.length];

  /** By axis: the cells that differ from the one before, somewhere. */
  private final BitSet[] edges = {new BitSet(), new BitSet()};

  private long filled;
  private long changes;
  private long rim;
  private long blended;

  /** Takes the stored value of empty cells, and the least step that is a wall. */
  Resampling(double noData, double wall) {
    this.noData = noData;
    this.wall = wall;
  }

  void add(GridPatch patch) {
    for (int row = 0; row < patch.rows().size(); row++) {
      for (int column = 0; column < patch.width(); column++) {
        double value = patch.at(column, row);
        if (!Double.isNaN(value)) {
          filled++;
          for (int k = 0; k < STEPS.length; k++) {
            broken[k] =
                broken[k]
                    || Math.abs(Math.IEEEremainder(value, STEPS[k])) > Math.ulp((float) value) / 2;
          }
          along(patch, column, row, 1, 0);
          along(patch, column, row, 0, 1);
        }
      }
    }
  }

  private void along(GridPatch patch, int column, int row, int east, int south) {
    double value = patch.at(column, row);
    double back = patch.at(column - east, row - south);
    double ahead = patch.at(column + east, row + south);
    if (Math.abs(value - back) > 0) {
      changes++;
      edges[south].set((int) (south == 0 ? patch.west() + column : patch.north() + row));
    }
    if (Double.isNaN(back) != Double.isNaN(ahead)
        && patch.holds(column - east, row - south)
        && patch.holds(column + east, row + south)) {
      double inner = Double.isNaN(back) ? ahead : back;
      rim++;
      blended +=
          Math.abs(value - inner) > wall && (value - inner) / (noData - inner) > FRINGE ? 1 : 0;
    }
  }

  void add(Resampling other) {
    for (int k = 0; k < STEPS.length; k++) {
      broken[k] |= other.broken[k];
    }
    edges[0].or(other.edges[0]);
    edges[1].or(other.edges[1]);
    filled += other.filled;
    changes += other.changes;
    rim += other.rim;
    blended += other.blended;
  }

  /** In stored units; 0 if heights are not rounded. */
  double step() {
    int k = ArrayUtils.indexOf(broken, false);
    return k < 0 ? 0 : STEPS[k];
  }

  boolean hasFringe() {
    return blended >= FEWEST_EDGES && blended > FRINGE * rim;
  }

  /** Empties, from each side of the filled cells inwards, those that stand before a wall. */
  static void trimFringe(GridPatch patch, double wall) {
    for (int[] way : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      for (int j = 0; j < patch.rows().size(); j++) {
        int row = way[1] < 0 ? patch.rows().size() - 1 - j : j;
        for (int i = 0; i < patch.width(); i++) {
          int column = way[0] < 0 ? patch.width() - 1 - i : i;
          double step = Math.abs(patch.at(column + way[0], row + way[1]) - patch.at(column, row));
          boolean alone = Double.isNaN(step) && patch.holds(column - way[0], row - way[1]);
          if (Double.isNaN(patch.at(column - way[0], row - way[1])) && (step > wall || alone)) {
            patch.rows().get(row)[column] = Double.NaN;
          }
        }
      }
    }
  }

  /** Across and down. Cells are repeated if heights change only at, and at most, even intervals. */
  List<Repeat> repeats() {
    Repeat across = repeat(edges[0].stream().toArray());
    Repeat down = repeat(edges[1].stream().toArray());
    double possible = filled / across.cells + filled / down.cells;
    return across.cells > 1 && down.cells > 1 && changes > possible / 8
        ? List.of(across, down)
        : List.of(Repeat.NONE, Repeat.NONE);
  }

  /** The factor need not be whole, and an edge between two patches is not seen. */
  private static Repeat repeat(int[] edges) {
    if (edges.length < FEWEST_EDGES) {
      return Repeat.NONE;
    }
    int[] gaps =
        IntStream.range(1, edges.length).map(k -> edges[k] - edges[k - 1]).sorted().toArray();
    double usual = Arrays.stream(gaps).filter(gap -> gap <= gaps[0] + 1).average().orElseThrow();
    long[] numbers = new long[edges.length];
    SimpleRegression line = new SimpleRegression();
    for (int k = 0; k < edges.length; k++) {
      numbers[k] = k == 0 ? 0 : numbers[k - 1] + Math.round((edges[k] - edges[k - 1]) / usual);
      line.addData((double) numbers[k], edges[k]);
    }
    boolean even =
        IntStream.range(0, edges.length)
            .allMatch(k -> Math.abs(line.predict((double) numbers[k]) - edges[k]) < 0.6);
    return even && gaps[0] > 1
        ? new Repeat(Figures.rounded(line.getSlope(), 9), Figures.rounded(line.getIntercept(), 6))
        : Repeat.NONE;
  }
}
