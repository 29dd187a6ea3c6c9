package org.adaptiveot.sources;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Where the user wants an output, and the checks that keep it from harming anything else. */
record Destination(Storage storage, Path path) {
  static Destination of(Storage storage, String path) {
    return new Destination(storage, storage.qualified(path));
  }

  Optional<FileStatus> existing() {
    try {
      return Optional.of(storage.fileSystem(path).getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new InputException("Cannot reach " + this + ": " + e.getMessage(), e);
    }
  }

  /** Refuses to cover an input, or to lie where the next run would read it as one. */
  void keepApartFrom(List<String> inputs) {
    String ours = canonical(path);
    for (String input : inputs) {
      for (Path match : matches(storage.qualified(input))) {
        String theirs = canonical(match);
        if (theirs.startsWith(ours) || ours.startsWith(theirs)) {
          String harm =
              theirs.startsWith(ours)
                  ? "would replace the input " + Storage.shown(match)
                  : "lies inside the input "
                      + Storage.shown(match)
                      + ", where it would be read as data";
          throw new InputException(
              "The output " + this + " " + harm + ". Choose another place for it.");
        }
      }
    }
  }

  InputException taken() {
    return new InputException(
        this + " exists. Pass --overwrite to replace it, or choose another place.");
  }

  @Override
  public String toString() {
    return Storage.shown(path);
  }

  /** A missing input matches nothing here: its reader has the better message. */
  private List<Path> matches(Path input) {
    try {
      if (storage.fileSystem(input).exists(input)) {
        return List.of(input);
      }
      FileStatus[] found = storage.fileSystem(input).globStatus(input);
      return found == null ? List.of() : List.of(found).stream().map(FileStatus::getPath).toList();
    } catch (IOException | IllegalArgumentException e) {
      return List.of();
    }
  }

  /** The path with local links resolved, ending in a slash so that prefixes are ancestors. */
  private static String canonical(Path path) {
    String text =
        "file".equals(path.toUri().getScheme())
            ? Uncheck.get(new File(path.toUri().getPath())::getCanonicalPath)
            : path.toString();
    return text.endsWith("/") ? text : text + "/";
  }
}
