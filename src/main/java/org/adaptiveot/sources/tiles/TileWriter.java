package org.adaptiveot.sources.tiles;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.PointFile;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.Widening;
import org.adaptiveot.las.Widening.Values;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.Storage;
import org.apache.commons.io.function.IORunnable;

/**
 * Copies tiles with added dimensions: COPC for COPC, LAZ for LAZ, LAS for the rest. The same input
 * gives the same bytes, and memory is bounded by one split. A large tile is written in parallel as
 * one part for each split, and the parts are then joined without being decoded.
 *
 * <p>Values count the points of their split from 0. No method closes the stream that it is given.
 */
public record TileWriter(Storage storage, List<ExtraDimension> dimensions) implements Serializable {
  public TileWriter {
    dimensions = List.copyOf(dimensions);
  }

  /** Writes one split: the finished copy if it is its tile's only one, and else a part to join. */
  public void write(TileSplit split, Values values, OutputStream out) {
    split
        .tile()
        .open(
            storage,
            points -> {
              Widening widening = widening(split.tile(), points);
              Trailer trailer = points.trailer();
              LasWriter writer = new LasWriter(widening.header(), trailer, split.first());
              split.forEachBatch(
                  points,
                  points.header().everyByte(),
                  (records, size, done) ->
                      writer.add(widening.apply(records, size, values, done), size));
              boolean whole = split.count() == split.tile().points();
              return writing(
                  split.tile(), () -> writer.writeTo(out, whole ? trailer : Trailer.NONE));
            });
  }

  /** Writes a tile's copy from the parts of all its splits, named in order. */
  public void join(Tile tile, Folder folder, List<String> names, OutputStream out) {
    List<LasWriter.Part> parts = new ArrayList<>();
    names.forEach(name -> parts.add(() -> HadoopBytes.open(storage, folder.path(name))));
    tile.open(
        storage,
        points -> {
          Trailer trailer = points.trailer();
          return writing(
              tile, () -> LasWriter.join(widening(tile, points).header(), parts, trailer, out));
        });
  }

  private Widening widening(Tile tile, PointFile points) {
    try {
      return new Widening(points.header(), dimensions);
    } catch (InputException e) {
      throw new InputException(
          "Cannot add dimensions to " + tile.file() + ". " + e.getMessage(), e);
    }
  }

  /** Keeps a failure of the output from being blamed on the input. */
  private static Tile writing(Tile tile, IORunnable writing) {
    try {
      writing.run();
      return tile;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write " + tile.file().outputName() + ": " + e.getMessage(), e);
    }
  }
}
