package org.adaptiveot.jobs.info;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Extent;
import org.adaptiveot.sources.tiles.PointBlock;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileFile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;

/**
 * What the point files of a path hold, from their decoded points and in their own units.
 *
 * @param classes the number of points in each ASPRS class
 * @param step the finest step of the stored x, y and z
 * @param crs the system of the first tile; a warning names any that differs
 */
public record Inventory(
    int tiles,
    List<String> formats,
    List<String> attributes,
    Extent extent,
    long[] classes,
    double[] step,
    Crs crs,
    List<String> warnings) {
  private static final int CLASSES = 256;

  /** Headers round their bounds: by a step of the grid, or to fewer digits. */
  private static final double BOUNDS_TOLERANCE = 1e-3;

  private record Tally(Extent extent, long[] classes) implements Serializable {

    Tally plus(Tally other) {
      long[] sums =
          IntStream.range(0, CLASSES).mapToLong(i -> classes[i] + other.classes[i]).toArray();
      return new Tally(extent.plus(other.extent), sums);
    }
  }

  private record Look(String format, List<String> attributes, double[] step)
      implements Serializable {}

  public static Inventory of(Storage storage, Catalogue catalogue, Workers workers) {
    List<Tile> tiles = catalogue.tiles();
    List<Tally> tallies = workers.reduce(tiles, split -> tally(storage, split), Tally::plus);
    List<Look> looks = workers.map(tiles, 0, tile -> look(storage, tile));
    double[] step = looks.get(0).step().clone();
    Map<String, List<TileFile>> doubts = new LinkedHashMap<>();
    Crs crs = tiles.get(0).crs();
    for (int k = 0; k < tiles.size(); k++) {
      double[] own = looks.get(k).step();
      Arrays.setAll(step, axis -> Math.min(Math.abs(step[axis]), Math.abs(own[axis])));
      for (String doubt : doubts(tiles.get(k), tallies.get(k).extent(), own, crs)) {
        doubts.computeIfAbsent(doubt, text -> new ArrayList<>()).add(tiles.get(k).file());
      }
    }
    List<String> warnings = new ArrayList<>(catalogue.warnings());
    doubts.forEach((doubt, where) -> warnings.add(Figures.firstOf(where) + ": " + doubt));
    Tally all = tallies.stream().reduce(Tally::plus).orElseThrow();
    return new Inventory(
        tiles.size(),
        looks.stream().map(Look::format).distinct().toList(),
        looks.stream().flatMap(look -> look.attributes().stream()).distinct().toList(),
        all.extent(),
        all.classes(),
        step,
        crs,
        warnings);
  }

  private static Tally tally(Storage storage, TileSplit split) {
    PointBlock block = split.readVerified(storage);
    long[] classes = new long[CLASSES];
    for (byte one : block.classes()) {
      classes[one & 0xFF]++;
    }
    return new Tally(Extent.of(block.x(), block.y(), block.z()), classes);
  }

  private static Look look(Storage storage, Tile tile) {
    LasHeader header = tile.header(storage);
    List<String> names = header.attributes().stream().map(Attribute::name).toList();
    return new Look(tile.format(storage), names, header.grid().scale());
  }

  private static List<String> doubts(Tile tile, Extent extent, double[] step, Crs first) {
    List<String> doubts = new ArrayList<>();
    if (extent.points() == 0) {
      doubts.add("There are no points.");
      doubts.addAll(tile.crs().warnings());
      return doubts;
    }
    Crs checked = tile.crs().checkedAgainst(extent.min(), extent.max());
    doubts.addAll(checked.warnings());
    checked.refusal(extent.min(), extent.max(), CrsOverride.NONE).ifPresent(doubts::add);
    if (!tile.crs().describe().equals(first.describe())) {
      doubts.add(
          "The coordinate system (%s) is not the first tile's, so the bounds and the mean may mix systems."
              .formatted(tile.crs().describe()));
    }
    for (int axis = 0; axis < 3; axis++) {
      double error =
          Math.max(
              Math.abs(tile.declared().min()[axis] - extent.min()[axis]),
              Math.abs(tile.declared().max()[axis] - extent.max()[axis]));
      double size = extent.max()[axis] - extent.min()[axis];
      if (!(error <= 1.5 * Math.abs(step[axis]) + BOUNDS_TOLERANCE * size)) {
        doubts.add("The bounds in the header are not those of the points, and are ignored.");
        break;
      }
    }
    return doubts;
  }
}
