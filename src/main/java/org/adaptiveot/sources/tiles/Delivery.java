package org.adaptiveot.sources.tiles;

import static org.adaptiveot.sources.tiles.TileKind.E57;
import static org.adaptiveot.sources.tiles.TileKind.LAS;
import static org.adaptiveot.sources.tiles.TileKind.PCD;
import static org.adaptiveot.sources.tiles.TileKind.PLY;
import static org.adaptiveot.sources.tiles.TileKind.TABLE;
import static org.adaptiveot.sources.tiles.TileKind.TIFF;
import static org.adaptiveot.sources.tiles.TileKind.XYZ;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.InputFile;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.ArrayUtils;

/** A folder's point files by name, of which some may only come with the survey. */
record Delivery(Map<String, InputFile> found, List<String> warnings) {
  private static final TileKind[] BINARY_CLOUDS = {LAS, PLY, E57, PCD};

  private static final String NOTES = "taken for notes and not read as points.";

  /** A binary cloud is at most so many times smaller than the grids that are made of it. */
  private static final int MOST_COMPRESSED = 20;

  boolean holdsTiles() {
    List<String> tables = names(XYZ, TABLE);
    return !names(BINARY_CLOUDS).isEmpty()
        || (tables.isEmpty() && !names(TIFF).isEmpty())
        || tables.stream().filter(name -> !FileWalk.isNote(name)).limit(1).anyMatch(this::isGrid)
        || names(TIFF).stream().anyMatch(this::isGrid);
  }

  /**
   * Leaves the survey itself. Beside clouds, grids are products of them; beside either, tables are
   * notes and indexes. But a cloud that is too small to have given the grids is a file of control
   * points.
   */
  void dropCompanions() {
    List<String> tiffs = names(TIFF);
    List<String> tables = names(TABLE);
    List<String> data = tables.stream().filter(name -> !FileWalk.isNote(name)).toList();
    List<String> binary = names(BINARY_CLOUDS);
    List<String> points = ListUtils.union(binary, names(XYZ));
    long pointBytes = bytes(points) + MOST_COMPRESSED * bytes(binary);
    List<String> others = ListUtils.union(tiffs, binary.isEmpty() ? tables : List.of());
    // Files are opened only where their endings leave a doubt.
    boolean doubt =
        pointBytes < bytes(others)
            && found.keySet().stream().map(FilenameUtils::getExtension).distinct().count() > 1;
    List<String> heights = others.stream().filter(name -> doubt && isGrid(name)).toList();
    if (bytes(heights) > pointBytes || (points.isEmpty() && data.isEmpty())) {
      drop(points, "taken for control points beside the grids, and not read.");
      drop(ListUtils.select(tables, name -> FileWalk.isNote(name) || !isGrid(name)), NOTES);
      drop(
          heights.isEmpty() ? heights : ListUtils.removeAll(tiffs, heights),
          "taken for pictures beside the grids, and not read.");
      dropCopies(names(TABLE), names(TIFF));
      return;
    }
    if (!points.isEmpty() && binary.isEmpty() && bytes(data) > pointBytes) {
      throw new InputException(
          "%s stands beside the smaller %s, and either may be the survey. Name its files by a glob."
              .formatted(data.get(0), points.get(0)));
    }
    drop(points.isEmpty() ? ListUtils.select(tables, FileWalk::isNote) : tables, NOTES);
    drop(tiffs, "not read, as the folder has points. Name a grid itself to read it.");
    dropCopies(names(E57, PCD), names(LAS, PLY));
  }

  /** A scan beside its export as LAS or PLY, or an ASCII grid beside its GeoTIFF. */
  private void dropCopies(List<String> copies, List<String> originals) {
    Set<String> stems = originals.stream().map(TileKind::stem).collect(Collectors.toSet());
    drop(
        ListUtils.select(copies, name -> stems.contains(TileKind.stem(name))),
        "not read, as there is a file of the same name in another format.");
  }

  private void drop(List<String> names, String why) {
    if (!names.isEmpty()) {
      warnings.add(FileWalk.are(names) + " " + why);
      names.forEach(found::remove);
    }
  }

  private List<String> names(TileKind... kinds) {
    return ListUtils.select(
        found.keySet(), name -> ArrayUtils.contains(kinds, TileKind.of(name).orElse(null)));
  }

  private boolean isGrid(String name) {
    return TileKind.of(name).orElseThrow().isGrid(Objects.requireNonNull(found.get(name)));
  }

  private long bytes(List<String> names) {
    return names.stream().map(found::get).mapToLong(InputFile::size).sum();
  }
}
