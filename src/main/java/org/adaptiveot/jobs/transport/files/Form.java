package org.adaptiveot.jobs.transport.files;

import java.util.Locale;
import org.adaptiveot.core.InputException;

/** What the end of an output's name asks for. */
public enum Form {
  /** One file with a header. */
  CSV,
  /** A folder of Parquet files, as Spark writes it. */
  PARQUET,
  LAS,
  /** LAZ with an octree, which only the copy of such a tile has. */
  COPC,
  LAZ,
  /** A folder of tiles for tiles, and of Parquet files for anything else. */
  FOLDER;

  /** Refuses an ending that promises a format which is not written. */
  public static Form of(String path) {
    String name = path.toLowerCase(Locale.ROOT).replaceFirst("/+$", "");
    if (name.matches("(?s).*\\.(tsv|txt|xyz|ply|e57|pcd|tiff?|asc|json|xlsx?|gz|zip)")) {
      throw new InputException(
          "Cannot write "
              + path
              + " in the format that its name promises. End the name in .csv, .parquet, .las or"
              + " .laz, or name a folder.");
    }
    for (Form form : values()) {
      if (name.endsWith(form.ending())) {
        return form;
      }
    }
    return FOLDER;
  }

  boolean isOneFile() {
    return this != PARQUET && this != FOLDER;
  }

  String ending() {
    return this == COPC ? ".copc.laz" : "." + name().toLowerCase(Locale.ROOT);
  }
}
