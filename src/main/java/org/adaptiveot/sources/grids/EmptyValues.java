package org.adaptiveot.sources.grids;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.adaptiveot.sources.points.Gridding;

/**
 * Finds the no-data values that a grid does not declare. Such a value is the grid's lowest, its
 * highest or zero, and where ground would meet its neighbours it stands behind a wall.
 */
final class EmptyValues {
  /** A step of so many typical ones between two neighbours is a wall. */
  private static final double WALL = 10;

  /** In metres: no level floor is walled in so deeply, and no level roof stands so high. */
  private static final double DEEPEST_FLOOR = 90;

  private static final double HIGHEST_ROOF = 900;

  /** The geometric mean of the steps that are not 0, which a few huge ones hardly move. */
  private static final class Steps {
    long count;
    double logs;

    void add(double step) {
      if (Math.abs(step) > 0) {
        count++;
        logs += Math.log(Math.abs(step));
      }
    }

    void add(Steps other, int sign) {
      count += sign * other.count;
      logs += sign * other.logs;
    }

    double typical() {
      return count > 0 ? Math.exp(logs / count) : Double.NaN;
    }
  }

  private final GridCells cells;
  private final Steps all = new Steps();

  /** Of each suspect value: the steps to its other neighbours, and how many cells hold it. */
  private final NavigableMap<Double, Steps> borders = new TreeMap<>();

  private final NavigableMap<Double, Long> counts = new TreeMap<>();

  EmptyValues(GridCells cells) {
    this.cells = cells;
  }

  void add(GridPatch patch) {
    patch.empty(this::countsAsUsual);
    DoubleSummaryStatistics range =
        patch.rows().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    for (int row = 0; row < patch.rows().size(); row++) {
      for (int column = 0; column < patch.width(); column++) {
        double value = patch.at(column, row);
        all.add(value - patch.at(column - 1, row));
        all.add(value - patch.at(column, row - 1));
        if (value == range.getMin() || value == range.getMax() || value == 0) {
          counts.merge(value + 0.0, 1L, Long::sum);
          Steps border = borders.computeIfAbsent(value + 0.0, key -> new Steps());
          for (int side = -1; side <= 1; side += 2) {
            border.add(value - patch.at(column + side, row));
            border.add(value - patch.at(column, row + side));
          }
        }
      }
    }
  }

  void add(EmptyValues other) {
    all.add(other.all, 1);
    other.counts.forEach((value, count) -> counts.merge(value, count, Long::sum));
    other.borders.forEach(
        (value, steps) -> borders.computeIfAbsent(value, key -> new Steps()).add(steps, 1));
  }

  /** The values, each with the number of its cells. */
  NavigableMap<Double, Long> found() {
    NavigableMap<Double, Long> found = new TreeMap<>(counts);
    found.keySet().removeIf(value -> borders.containsKey(value) && !isWalledIn(value));
    return found;
  }

  /** The least step, in stored units, that is a wall in this grid. NaN if it is level. */
  double wall() {
    return WALL * all.typical();
  }

  private boolean isWalledIn(double value) {
    Steps border = Objects.requireNonNull(borders.get(value));
    Steps rest = new Steps();
    rest.add(all, 1);
    rest.add(border, -1);
    double metres = border.typical() * cells.metresPerUnit();
    boolean beyondAnySite =
        (value == borders.firstKey() && metres > DEEPEST_FLOOR)
            || (value == borders.lastKey() && metres > HIGHEST_ROOF);
    if (value == 0) {
      boolean inAreas = counts.getOrDefault(value, 0L) > border.count;
      return cells.given() == null
          && border.typical() > WALL * rest.typical()
          && (inAreas || beyondAnySite);
    }
    return value % 1 == 0 && beyondAnySite && !(border.typical() < WALL * rest.typical());
  }

  /** A scale may put real heights at any stored value. */
  private boolean countsAsUsual(double stored) {
    double height = cells.height(stored);
    double value = cells.scale() == 1 ? stored : height;
    boolean usual = Math.abs(height) >= 9999 && Gridding.isUsualNoData(value);
    if (usual) {
      counts.merge(stored, 1L, Long::sum);
    }
    return usual;
  }
}
