package org.adaptiveot.sources.tiles;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.KnownFormat;
import org.adaptiveot.sources.Storage;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FileStatus;

/** The point files that a user's file, folder or glob stands for, in the order of their names. */
public record Listing(List<TileFile> files, List<String> warnings) {

  static final String ENDINGS =
      "Tiles end in .las, .laz, .e57, .pcd, .ply, .xyz, .pts, .tif, .asc, .txt, .csv or .parquet.";

  private static final Set<TileKind> BINARY_CLOUDS =
      EnumSet.of(TileKind.LAS, TileKind.PLY, TileKind.E57, TileKind.PCD);

  /** A binary cloud is at most so many times smaller than the grids that are made of it. */
  private static final int MOST_COMPRESSED = 20;

  /** Lists the path. One that holds no point file is refused. */
  public static Listing of(Storage storage, String path) {
    FileWalk walk =
        FileWalk.of(
            storage,
            path,
            name -> TileKind.of(name).isPresent() || KnownFormat.unread(name).isPresent());
    NavigableMap<String, FileStatus> found = walk.files();
    List<String> warnings = new ArrayList<>(walk.warnings());
    if (!walk.isOneNamedFile()) {
      List<String> unread = KnownFormat.passedOver(found.keySet());
      warnings.addAll(unread);
      found.keySet().removeIf(name -> TileKind.of(name).isEmpty());
      dropCompanions(storage, found, warnings);
      if (found.isEmpty()) {
        throw new InputException(
            path
                + " holds no point files. "
                + (unread.isEmpty() ? ENDINGS : String.join("\n", unread)));
      }
    }
    return new Listing(named(found), List.copyOf(warnings));
  }

  /** Whether a path holds clouds or grids, which cannot be read as one table. */
  public static boolean holdsTiles(Storage storage, String path) {
    NavigableMap<String, FileStatus> found =
        FileWalk.of(storage, path, name -> TileKind.of(name).isPresent()).files();
    found.keySet().removeIf(name -> TileKind.of(name).isEmpty());
    List<String> tables = names(found, EnumSet.of(TileKind.XYZ, TileKind.TABLE));
    return !names(found, BINARY_CLOUDS).isEmpty()
        || (tables.isEmpty() && !found.isEmpty())
        || Stream.concat(
                tables.stream().filter(name -> !FileWalk.isNote(name)).limit(1),
                names(found, Set.of(TileKind.TIFF)).stream())
            .anyMatch(name -> isGrid(storage, found, name));
  }

  /** Gives each file an output name that differs from all others in more than letter case. */
  private static List<TileFile> named(NavigableMap<String, FileStatus> found) {
    Set<String> taken = new HashSet<>();
    found.keySet().stream().filter(TileKind::isLas).forEach(name -> taken.add(folded(name)));
    List<TileFile> files = new ArrayList<>();
    for (Map.Entry<String, FileStatus> entry : found.entrySet()) {
      String name = entry.getKey();
      String output = name;
      if (!TileKind.isLas(name)) {
        output = TileKind.stem(name) + ".las";
        for (int copy = 1; !taken.add(folded(output)); copy++) {
          output = name + (copy == 1 ? "" : "." + copy) + ".las";
        }
      }
      FileStatus file = entry.getValue();
      files.add(
          new TileFile(file.getPath(), name, output, file.getLen(), file.getModificationTime()));
    }
    return List.copyOf(files);
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /**
   * Leaves the survey itself. Beside clouds, grids are products of them; beside either, tables are
   * notes and indexes. But a cloud that is too small to have given the grids is a file of control
   * points.
   */
  private static void dropCompanions(
      Storage storage, Map<String, FileStatus> found, List<String> warnings) {
    List<String> tiffs = names(found, Set.of(TileKind.TIFF));
    List<String> tables = names(found, Set.of(TileKind.TABLE));
    List<String> binary = names(found, BINARY_CLOUDS);
    List<String> points = ListUtils.union(binary, names(found, Set.of(TileKind.XYZ)));
    long pointBytes = bytes(found, points) + MOST_COMPRESSED * bytes(found, binary);
    List<String> others = ListUtils.union(tiffs, binary.isEmpty() ? tables : List.of());
    // Files are opened only where their endings leave a doubt.
    List<String> heights =
        pointBytes >= bytes(found, others)
                || found.keySet().stream().map(FilenameUtils::getExtension).distinct().count() == 1
            ? List.of()
            : others.stream().filter(name -> isGrid(storage, found, name)).toList();
    boolean grids =
        bytes(found, heights) > pointBytes
            || tiffs.size() + tables.stream().filter(FileWalk::isNote).count() == found.size();
    boolean clouds = !points.isEmpty() && !grids;
    drop(
        grids ? points : List.of(),
        "taken for control points beside the grids, and not read.",
        found,
        warnings);
    List<String> data = tables.stream().filter(name -> !FileWalk.isNote(name)).toList();
    if (clouds && binary.isEmpty() && bytes(found, data) > pointBytes) {
      throw new InputException(
          "%s stands beside the smaller %s, and either may be the survey. Name its files by a glob."
              .formatted(data.get(0), points.get(0)));
    }
    List<String> notes =
        tables.stream()
            .filter(
                name -> clouds || FileWalk.isNote(name) || (grids && !isGrid(storage, found, name)))
            .toList();
    drop(notes, "taken for notes and not read as points.", found, warnings);
    drop(
        grids ? List.of() : tiffs,
        "not read, as the folder has points. Name a grid itself to read it.",
        found,
        warnings);
    drop(
        heights.isEmpty() || !grids ? List.of() : ListUtils.removeAll(tiffs, heights),
        "taken for pictures beside the grids, and not read.",
        found,
        warnings);
    drop(
        secondCopies(found, grids),
        "not read, as there is a file of the same name in another format.",
        found,
        warnings);
  }

  /** A scan beside its export as LAS or PLY, or an ASCII grid beside its GeoTIFF. */
  private static List<String> secondCopies(Map<String, FileStatus> found, boolean grids) {
    Set<TileKind> first = grids ? Set.of(TileKind.TIFF) : Set.of(TileKind.LAS, TileKind.PLY);
    Set<TileKind> second = grids ? Set.of(TileKind.TABLE) : Set.of(TileKind.E57, TileKind.PCD);
    Set<String> stems = new HashSet<>();
    names(found, first).forEach(name -> stems.add(TileKind.stem(name)));
    return names(found, second).stream()
        .filter(name -> stems.contains(TileKind.stem(name)))
        .toList();
  }

  private static void drop(
      List<String> names, String why, Map<String, FileStatus> found, List<String> warnings) {
    if (!names.isEmpty()) {
      warnings.add(FileWalk.are(names) + " " + why);
      names.forEach(found::remove);
    }
  }

  private static List<String> names(Map<String, FileStatus> found, Set<TileKind> kinds) {
    return found.keySet().stream()
        .filter(name -> kinds.contains(TileKind.of(name).orElseThrow()))
        .toList();
  }

  private static boolean isGrid(Storage storage, Map<String, FileStatus> found, String name) {
    FileStatus file = Objects.requireNonNull(found.get(name));
    return TileKind.of(name)
        .orElseThrow()
        .isGrid(new InputFile(storage, file.getPath(), file.getLen(), file.getModificationTime()));
  }

  private static long bytes(Map<String, FileStatus> found, List<String> names) {
    return names.stream().mapToLong(name -> Objects.requireNonNull(found.get(name)).getLen()).sum();
  }
}
