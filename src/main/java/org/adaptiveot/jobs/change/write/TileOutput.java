package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Format;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Dimension;
import org.adaptiveot.las.Widening.Values;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.TileWriter;

/**
 * Writes the input tiles with their new dimensions. Several tasks write the parts of a large tile.
 * One more joins them into LAS or LAZ; Parquet stays in parts, as its readers expect.
 */
record TileOutput(Format format, Folder result, Folder parts) implements Serializable {
  void write(Batch batch, Values results) {
    int start = 0;
    for (TileSplit split : batch.splits()) {
      int first = start;
      start += split.count();
      Values values = (dimension, point) -> results.get(dimension, first + point);
      String name = name(batch.epoch(), split.tile());
      if (format == Format.PARQUET) {
        String part = isLarge(split.tile()) ? "." + padded(split.first()) : "";
        once(
            result,
            name + part + ".parquet",
            out -> ParquetTiles.write(result.storage(), split, values, out));
      } else if (isLarge(split.tile())) {
        once(parts, partName(name, split), out -> writer().write(split, values, out));
      } else {
        once(result, name, out -> writer().write(split, values, out));
      }
    }
  }

  boolean needsJoining(Tile tile) {
    return format == Format.LAS && isLarge(tile);
  }

  /** Returns the name of the whole. */
  String join(Side epoch, Tile tile) {
    String name = name(epoch, tile);
    List<String> names =
        tile.splits(Tile.USUAL_SPLIT).stream().map(split -> partName(name, split)).toList();
    once(result, name, out -> writer().join(tile, parts, names, out));
    return name;
  }

  /** A file that is there is whole: an earlier attempt or an interrupted run wrote it. */
  private static void once(Folder folder, String name, Folder.Content content) {
    if (!folder.has(name)) {
      folder.write(name, content);
    }
  }

  private TileWriter writer() {
    return new TileWriter(result.storage(), Dimension.extras());
  }

  private static boolean isLarge(Tile tile) {
    return tile.points() > Tile.USUAL_SPLIT;
  }

  private static String name(Side epoch, Tile tile) {
    return epoch.label() + "/" + tile.file().outputName();
  }

  private static String partName(String name, TileSplit split) {
    return name + "/" + split.first();
  }

  private static String padded(long first) {
    return String.format(Locale.ROOT, "%011d", first);
  }
}
