package org.adaptiveot.sources.tiles;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.KnownFormat;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.e57.E57File;
import org.adaptiveot.sources.grids.AsciiGrid;
import org.adaptiveot.sources.grids.TiffGrid;
import org.adaptiveot.sources.pcd.PcdFile;
import org.adaptiveot.sources.points.PlyPoints;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.TablePoints;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tables.TextEncoding;
import org.jspecify.annotations.Nullable;

/** What the end of a file's name says about its points. */
enum TileKind {
  LAS("la[sz]", KnownFormat.LAS),
  PLY("ply", KnownFormat.PLY),
  E57("e57", KnownFormat.E57),
  PCD("pcd", KnownFormat.PCD),
  /** Text that holds nothing but points. */
  XYZ("(xyz|pts)(\\.gz)?", null),
  /** Heights, or one of the pictures that come with a delivery. */
  TIFF("tiff?", KnownFormat.TIFF),
  /** Points, an Esri ASCII grid, or one of the notes and indexes that come with a delivery. */
  TABLE("(txt|csv|tsv|asc)(\\.gz)?|parquet", null);

  private final Pattern ending;
  private final @Nullable KnownFormat format;

  TileKind(String endings, @Nullable KnownFormat format) {
    this.ending = Pattern.compile("(?i)\\.(" + endings + ")$");
    this.format = format;
  }

  static Optional<TileKind> of(String name) {
    return Arrays.stream(values()).filter(kind -> kind.ending.matcher(name).find()).findFirst();
  }

  /** The name without the ending that tells its kind. */
  static String stem(String name) {
    return of(name).map(kind -> kind.ending.matcher(name).replaceFirst("")).orElse(name);
  }

  /** Whether a file is read as LAS or LAZ. One that the user names without a known ending is. */
  static boolean isLas(String name) {
    return of(name).orElse(LAS) == LAS;
  }

  /** Whether a file of this kind is an elevation grid. This may open it. */
  boolean isGrid(InputFile file) {
    return this == TIFF
        ? !TiffGrid.isPicture(file)
        : format == null && KnownFormat.ESRI_ASCII.starts(head(file));
  }

  /** Takes the first look at a file that is not LAS. */
  PointRows rows(InputFile file, TableOptions text) throws IOException {
    return switch (this) {
      case PLY -> PlyPoints.open(file, text);
      case E57 -> E57File.open(file);
      case PCD -> PcdFile.open(file, text);
      case TIFF -> TiffGrid.open(file, text);
      default -> isGrid(file) ? AsciiGrid.open(file, text) : TablePoints.open(file, text);
    };
  }

  /** For a file that its reader finds damaged: what it is instead, if it is something else. */
  static Optional<String> otherFormat(Storage storage, TileFile file) {
    Optional<TileKind> kind = of(file.name());
    KnownFormat expected = kind.orElse(LAS).format;
    Optional<KnownFormat> found = KnownFormat.of(file.name(), head(file.in(storage)));
    if (kind.isEmpty() && found.isEmpty()) {
      return Optional.of("is in no format that we know. " + Listing.ENDINGS);
    }
    // The table reader names other formats itself, and the LAS reader a failed download.
    return found
        .filter(other -> expected != null && other != expected)
        .filter(other -> expected != KnownFormat.LAS || other != KnownFormat.WEB_PAGE)
        .map(KnownFormat::refusal);
  }

  /** Empty for a file that cannot be read, which its reader will explain. */
  private static String head(InputFile file) {
    try {
      return TextEncoding.marked(file).head(file);
    } catch (IOException e) {
      return "";
    }
  }
}
