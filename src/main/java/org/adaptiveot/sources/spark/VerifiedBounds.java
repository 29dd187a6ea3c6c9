package org.adaptiveot.sources.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Extent;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileFile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.spark.sql.sources.Filter;

/**
 * Skips tiles that a query cannot match. A header's bounds may be wrong, so they only nominate a
 * tile: its coordinates are then decoded once, and the driver remembers their true bounds for as
 * long as the file keeps its size and time.
 */
final class VerifiedBounds {
  /** About 100 MB of the driver's memory. */
  private static final int MOST_REMEMBERED = 250_000;

  private static final Map<TileFile, Extent> KNOWN = new ConcurrentHashMap<>();

  private VerifiedBounds() {}

  /** The tiles that may hold a point that passes all the filters. */
  static List<Tile> matching(Storage storage, List<Tile> tiles, Filter[] filters, Workers workers) {
    List<Tile> unverified =
        tiles.stream()
            .filter(
                tile -> !new Bounds(tile.declared().min(), tile.declared().max()).mayPass(filters))
            .filter(tile -> !KNOWN.containsKey(tile.file()))
            .toList();
    Iterator<Extent> extents =
        workers.reduce(unverified, split -> extent(storage, split), Extent::plus).iterator();
    if (KNOWN.size() > MOST_REMEMBERED) {
      KNOWN.clear();
    }
    unverified.forEach(tile -> KNOWN.put(tile.file(), extents.next()));
    return tiles.stream().filter(tile -> mayMatch(tile, filters)).toList();
  }

  private static boolean mayMatch(Tile tile, Filter[] filters) {
    Extent extent = KNOWN.get(tile.file());
    return extent == null || new Bounds(extent.min(), extent.max()).mayPass(filters);
  }

  private static Extent extent(Storage storage, TileSplit split) {
    double[][] columns = split.columns(storage, List.of("x", "y", "z"));
    return Extent.of(columns[0], columns[1], columns[2]);
  }
}
