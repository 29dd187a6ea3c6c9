package org.adaptiveot.sources.tiles;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;

/**
 * The checked tiles of a path, in the order of their names.
 *
 * @param skipped the damaged files that were left out
 * @param warnings about the folder and the files, but not about their coordinate systems
 */
public record Catalogue(List<Tile> tiles, List<Skipped> skipped, List<String> warnings) {
  private static final int FAULTS_SHOWN = 10;

  /** What is done about a damaged tile. */
  public enum BadTiles {
    /** Stops at once if a header shows the damage, and else when the points are read. */
    REFUSE,
    /** Decodes every compressed point first, so that no tile is ever used in part. */
    SKIP
  }

  /** A file that was left out: its name below the user's folder, and a sentence that says why. */
  public record Skipped(String name, String reason) implements Serializable {}

  /** The sound tiles of a path. It refuses if there are none. */
  public static Catalogue of(
      Storage storage, String path, TableOptions text, BadTiles policy, Workers workers) {
    return of(storage, Listing.of(storage, path), text, policy, workers);
  }

  /** The same for the files of a listing. */
  public static Catalogue of(
      Storage storage, Listing listing, TableOptions text, BadTiles policy, Workers workers) {
    List<TileFile> files = listing.files();
    long scanned =
        files.stream()
            .filter(file -> policy == BadTiles.SKIP || !file.isLas())
            .mapToLong(TileFile::bytes)
            .sum();
    List<Serializable> outcomes =
        workers.map(files, scanned, file -> inspect(storage, file, text, policy));
    List<Tile> tiles = new ArrayList<>();
    List<Skipped> skipped = new ArrayList<>();
    List<String> warnings = new ArrayList<>(listing.warnings());
    boolean damaged = false;
    for (Serializable outcome : outcomes) {
      if (outcome instanceof Tile tile) {
        tiles.add(tile);
        warnings.addAll(tile.warnings());
      } else if (outcome instanceof Skipped bad) {
        skipped.add(new Skipped(bad.name, bad.reason.replace(TileFile.WAY_OUT, "")));
        damaged |= bad.reason.endsWith(TileFile.WAY_OUT);
      }
    }
    if (!skipped.isEmpty() && (policy == BadTiles.REFUSE || tiles.isEmpty())) {
      // Other faults than damage come with a way out of their own.
      String copy = skipped.size() == 1 ? " Copy it again" : "\nCopy them again";
      String wayOut = copy + (tiles.isEmpty() ? "." : ", or pass --skip-bad-tiles.");
      throw new InputException(listed(skipped) + (damaged ? wayOut : ""));
    }
    skipped.forEach(one -> warnings.add("Skipped: " + one.reason()));
    dropEmptyGrids(tiles, warnings);
    return new Catalogue(List.copyOf(tiles), List.copyOf(skipped), List.copyOf(warnings));
  }

  /** Changes with any of the files and their sidecars. */
  public String fingerprint(Storage storage) {
    return InputFile.fingerprint(tiles.stream().map(tile -> tile.file().in(storage)).toList())
        + tiles.stream().map(tile -> tile.file().stamp(storage)).toList().hashCode();
  }

  public boolean isGrids() {
    return tiles.stream().allMatch(tile -> tile.gridding() != null);
  }

  public long points() {
    return tiles.stream().mapToLong(Tile::points).sum();
  }

  /** The splits of all tiles, in order. */
  public List<TileSplit> splits(int most) {
    return tiles.stream().flatMap(tile -> tile.splits(most).stream()).toList();
  }

  /**
   * A sound {@link Tile}, or why it is {@link Skipped}. Only chunks hide damage from a first look.
   */
  private static Serializable inspect(
      Storage storage, TileFile file, TableOptions text, BadTiles policy) {
    try {
      Tile tile = Tile.inspect(storage, file, text);
      if (policy == BadTiles.SKIP && file.isLas() && tile.entryPoints().length > 0) {
        tile.splits(Tile.USUAL_SPLIT).parallelStream()
            .forEach(split -> split.readVerified(storage));
      }
      return tile;
    } catch (InputException e) {
      return new Skipped(file.name(), String.valueOf(e.getMessage()));
    }
  }

  /** Names several bad tiles at once, so that the user need not find them one run at a time. */
  private static String listed(List<Skipped> bad) {
    List<String> lines = new ArrayList<>();
    bad.stream().limit(FAULTS_SHOWN).forEach(one -> lines.add(one.reason()));
    if (bad.size() > FAULTS_SHOWN) {
      lines.add(bad.size() - FAULTS_SHOWN + " more tiles cannot be read either.");
    }
    return String.join("\n", lines);
  }

  /** A tile that holds one value alone cannot show that this is no height, but its fellows can. */
  private static void dropEmptyGrids(List<Tile> tiles, List<String> warnings) {
    Set<Double> empty = new HashSet<>();
    tiles.stream()
        .map(Tile::gridding)
        .filter(Objects::nonNull)
        .forEach(grid -> empty.addAll(grid.undeclared()));
    for (Tile tile : List.copyOf(tiles)) {
      double low = tile.declared().min()[2];
      if (tile.gridding() != null
          && tile.points() > 0
          && low == tile.declared().max()[2]
          && empty.contains(low)) {
        tiles.remove(tile);
        warnings.add(tile.file() + " holds nothing but the other tiles' no-data value.");
      }
    }
  }
}
