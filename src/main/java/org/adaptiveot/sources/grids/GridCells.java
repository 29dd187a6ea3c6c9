package org.adaptiveot.sources.grids;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.grids.Resampling.Repeat;
import org.adaptiveot.sources.points.Gridding;
import org.adaptiveot.sources.points.PointRows;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * How a grid's stored values become points.
 *
 * @param noData the stored value of an empty cell; NaN if the file names none
 * @param given one more, from the user
 */
record GridCells(
    CellPlacement placement,
    double noData,
    @Nullable Double given,
    double scale,
    double offset,
    Crs crs)
    implements Serializable {
  /** Writers put the largest float in empty cells, and state it rounded in many ways. */
  private static final double NO_HEIGHT = 1e30;

  /**
   * Hands over a patch's points.
   *
   * @param fringe the step by which blended cells are known, or NaN if there are none
   */
  private void points(
      GridPatch patch, double fringe, List<Repeat> repeats, IOConsumer<double[]> taker)
      throws IOException {
    if (!Double.isNaN(fringe)) {
      Resampling.trimFringe(patch, fringe);
    }
    double[] point = new double[3];
    double[] across = new double[patch.width()];
    Arrays.setAll(across, column -> repeats.get(0).middleIn(patch.west() + column));
    for (int row = 0; row < patch.rows().size(); row++) {
      double down = repeats.get(1).middleIn(patch.north() + row);
      for (int column = 0; column < across.length; column++) {
        placement.locate(across[column], down, point);
        point[2] = height(patch.at(column, row));
        if (PointRows.isPlaced(point)) {
          taker.accept(point);
        }
      }
    }
  }

  /** Looks at all cells, to learn which of them are measured heights. */
  PointRows rows(List<GridPatch.Source> sources) throws IOException {
    EmptyValues empty =
        pass(sources, List.of(), () -> new EmptyValues(this), EmptyValues::add, EmptyValues::add);
    Map<Double, Long> found = empty.found();
    List<Double> undeclared = List.copyOf(found.keySet());
    double blend = !found.isEmpty() ? undeclared.get(0) : given == null ? noData : given;
    Resampling past =
        pass(
            sources,
            undeclared,
            () -> new Resampling(blend, empty.wall()),
            Resampling::add,
            Resampling::add);
    List<Repeat> repeats = past.repeats();
    List<String> warnings = new ArrayList<>();
    if (!found.isEmpty()) {
      warnings.add(
          "has cells of %s, a no-data value that it does not declare, which are skipped: %s%s"
              .formatted(
                  undeclared.stream()
                      .map(value -> Figures.text("%.0f", value))
                      .collect(Collectors.joining(" and ")),
                  Damage.number(found.values().stream().mapToLong(Long::longValue).sum()),
                  found.containsKey(0.0) ? ". If 0 is a height there, pass --nodata NaN" : ""));
    }
    if (past.hasFringe()) {
      warnings.add(
          "has cells at its rim that were blended with the no-data value, which are skipped");
    }
    Repeat across = repeats.get(0);
    Repeat down = repeats.get(1);
    if (across.cells() > 1) {
      warnings.add(
          Figures.text(
              "repeats each height over %.3g by %.3g cells, which are read as one",
              across.cells(), down.cells()));
    }
    double fringe = past.hasFringe() ? empty.wall() : Double.NaN;
    List<PointRows.Part> parts = new ArrayList<>();
    for (GridPatch.Source source : sources) {
      parts.add(
          taker -> {
            read(source, undeclared, patch -> points(patch, fringe, repeats, taker));
            return 0;
          });
    }
    double[][] corners = new double[3][2];
    placement.locate(across.edge() - 0.5, down.edge() - 0.5, corners[0]);
    placement.locate(across.edge() - 0.5 + across.cells(), down.edge() - 0.5, corners[1]);
    placement.locate(across.edge() - 0.5, down.edge() - 0.5 + down.cells(), corners[2]);
    List<Double> heights = undeclared.stream().map(this::height).toList();
    Gridding gridding = new Gridding(corners, past.step() * Math.abs(scale), heights);
    return new PointRows(PointRows.AXES, parts, crs, warnings, List.of(), gridding, false);
  }

  double height(double stored) {
    return stored * scale + offset;
  }

  double metresPerUnit() {
    return Math.abs(scale) * crs.verticalUnit().metres();
  }

  private <T> T pass(
      List<GridPatch.Source> sources,
      List<Double> undeclared,
      Supplier<T> start,
      BiConsumer<T, GridPatch> add,
      BiConsumer<T, T> merge)
      throws IOException {
    try {
      BiConsumer<T, GridPatch.Source> look =
          (tally, source) ->
              Uncheck.run(() -> read(source, undeclared, patch -> add.accept(tally, patch)));
      return sources.parallelStream().collect(start, look, merge);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void read(GridPatch.Source source, List<Double> undeclared, IOConsumer<GridPatch> taker)
      throws IOException {
    double[] marks =
        Stream.concat(undeclared.stream(), Stream.of(noData, given))
            .filter(Objects::nonNull)
            .mapToDouble(mark -> mark)
            .toArray();
    GridPatch.Builder patches =
        new GridPatch.Builder(
            patch -> {
              patch.empty(stored -> isEmpty(stored, marks));
              taker.accept(patch);
            });
    source.read(patches);
    patches.finish();
  }

  /** The cell or the statement may have passed through a float. */
  private boolean isEmpty(double stored, double[] marks) {
    for (double mark : marks) {
      if (stored == mark || stored == (float) mark || ((float) stored == mark && stored % 1 != 0)) {
        return true;
      }
    }
    return !(Math.abs(height(stored)) < NO_HEIGHT) || Math.abs(stored) >= NO_HEIGHT;
  }
}
