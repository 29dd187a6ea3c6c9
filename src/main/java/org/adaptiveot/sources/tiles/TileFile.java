package org.adaptiveot.sources.tiles;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipException;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.points.Sidecars;
import org.apache.hadoop.fs.Path;

/**
 * A point file as a listing shows it.
 *
 * @param name its path below the user's folder, with slashes
 * @param outputName the name of its copy, which no other tile of its catalogue shares
 * @param modified in milliseconds since 1970
 */
public record TileFile(Path path, String name, String outputName, long bytes, long modified)
    implements Serializable {
  static final String WAY_OUT = " Copy it again, or pass --skip-bad-tiles.";

  /** The path as messages show it. */
  @Override
  public String toString() {
    return Storage.shown(path);
  }

  /** Whether its name is that of a LAS or LAZ file. */
  public boolean isLas() {
    return TileKind.isLas(name);
  }

  /** Changes with the file's name, size, date and sidecars, but not with its place. */
  public String stamp(Storage storage) {
    try {
      return List.of(name, bytes, modified, isLas() ? 0 : new Sidecars(in(storage)).stamp())
          .toString();
    } catch (IOException e) {
      throw explained(e);
    }
  }

  /** Sentences that start with the file's name and go on with these. */
  List<String> about(List<String> rests) {
    return rests.stream().map(rest -> this + " " + rest + ".").toList();
  }

  /** A failure to read the file, as the user's fault where it is. */
  RuntimeException explained(IOException failure) {
    if (failure instanceof Damage damage) {
      String wayOut = damage.wayOut().isEmpty() ? WAY_OUT : " " + damage.wayOut();
      return new InputException(this + " " + damage.getMessage() + "." + wayOut, damage);
    }
    boolean gzip = name.toLowerCase(Locale.ROOT).endsWith(".gz");
    if (failure instanceof ZipException || (gzip && failure instanceof EOFException)) {
      return new InputException(this + " is truncated or damaged." + WAY_OUT, failure);
    }
    if (failure instanceof EOFException) {
      return changed();
    }
    String message = "Cannot read " + this + ": " + failure.getMessage();
    return failure instanceof FileNotFoundException || failure instanceof AccessDeniedException
        ? new InputException(message, failure)
        : new UncheckedIOException(message, failure);
  }

  InputFile in(Storage storage) {
    return new InputFile(storage, path, bytes, modified);
  }

  InputException changed() {
    return new InputException(this + " changed while it was being read. Run the command again.");
  }
}
