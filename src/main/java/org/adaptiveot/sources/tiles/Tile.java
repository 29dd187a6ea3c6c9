package org.adaptiveot.sources.tiles;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasFile;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointCensus;
import org.adaptiveot.las.PointFile;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.points.Gridding;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.PointScan;
import org.adaptiveot.sources.tables.TableOptions;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * A point file of any format whose header has been checked.
 *
 * @param scan null for LAS and LAZ
 * @param declared the header's count, which holds, and its bounds, which may not
 * @param entryPoints see {@link PointFile#entryPoints}
 * @param scanners see {@link PointRows#scanners}
 * @param gridding null unless it is an elevation grid
 */
public record Tile(
    TileFile file,
    @Nullable PointScan scan,
    PointCensus declared,
    Crs crs,
    int recordLength,
    long[] entryPoints,
    List<double[]> scanners,
    @Nullable Gridding gridding,
    List<String> warnings)
    implements Serializable {
  /** The points of a split whose columns and output fit in some tens of megabytes. */
  public static final int USUAL_SPLIT = 1_000_000;

  /** Very long records make for shorter splits. */
  private static final int MOST_SPLIT_BYTES = 128 << 20;

  /** Checks a file as far as its header goes, or reads it through if it has none. */
  static Tile inspect(Storage storage, TileFile file, TableOptions text) {
    try {
      if (file.isLas()) {
        try (LasFile las = LasFile.open(HadoopBytes.open(storage, file.path()))) {
          return new Tile(
              file,
              null,
              las.census(),
              las.crs(),
              las.header().recordLength(),
              las.entryPoints(),
              List.of(),
              null,
              file.about(las.warnings()));
        }
      }
      PointRows rows = TileKind.of(file.name()).orElseThrow().rows(file.in(storage), text);
      PointScan scan = PointScan.of(rows, text.surveys());
      return new Tile(
          file,
          scan,
          scan.census(),
          rows.crs(),
          scan.header().recordLength(),
          scan.entryPoints(),
          rows.scanners(),
          rows.gridding(),
          file.about(ListUtils.union(rows.warnings(), scan.losses())));
    } catch (Damage e) {
      throw TileKind.otherFormat(storage, file)
          .<RuntimeException>map(refusal -> new InputException(file + " " + refusal, e))
          .orElseGet(() -> file.explained(e));
    } catch (IOException e) {
      throw file.explained(e);
    }
  }

  public long points() {
    return declared.points();
  }

  /** The format for people: "LAZ 1.4, point format 6". This opens the file. */
  public String format(Storage storage) {
    String name = file.name();
    if (!file.isLas()) {
      return name.substring(TileKind.stem(name).length() + 1).toUpperCase(Locale.ROOT);
    }
    LasHeader header = header(storage);
    return "%s 1.%d, point format %d"
        .formatted(
            header.compressed() ? "LAZ" : "LAS", header.minorVersion(), header.format().id());
  }

  /** The file's LAS header, or the one that a copy of it gets. This opens the file. */
  public LasHeader header(Storage storage) {
    return open(storage, PointFile::header);
  }

  /** Whether the file and its copy are COPC. This opens the file. */
  public boolean isCopc(Storage storage) {
    return open(storage, points -> points.trailer().hasIndex());
  }

  /** The numbers that each point has, x, y and z first. This opens the file. */
  public List<Attribute> attributes(Storage storage) {
    return header(storage).attributes();
  }

  /**
   * Cuts the points into ranges of at most {@code most}, at chunk boundaries unless a chunk is
   * larger than that. An empty tile has one empty split.
   */
  public List<TileSplit> splits(int most) {
    List<TileSplit> splits = new ArrayList<>();
    int size = Math.min(most, MOST_SPLIT_BYTES / recordLength);
    long first = 0;
    do {
      long end = points() - first <= size ? points() : cut(first, first + size);
      splits.add(new TileSplit(this, first, (int) (end - first)));
      first = end;
    } while (first < points());
    return splits;
  }

  /** The last good place to end a split after {@code first} and up to {@code limit}. */
  private long cut(long first, long limit) {
    int index = Arrays.binarySearch(entryPoints, limit);
    int before = index >= 0 ? index : -index - 2;
    return before >= 0 && entryPoints[before] > first ? entryPoints[before] : limit;
  }

  <T> T open(Storage storage, IOFunction<PointFile, T> work) {
    try (PointFile points =
        scan != null ? scan : LasFile.open(HadoopBytes.open(storage, file.path()))) {
      if (points.census().points() != points()) {
        throw file.changed();
      }
      return work.apply(points);
    } catch (IOException e) {
      throw file.explained(e);
    }
  }
}
