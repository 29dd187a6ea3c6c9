package org.adaptiveot.jobs.series;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.TileFile;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One epoch as a listing shows it, before any file is opened.
 *
 * @param name its path below the folder that holds all epochs
 * @param fingerprint changes with its files' names, sizes and dates, but not with their place
 * @param fault why it has no files, or else empty
 * @param storedDate what an earlier run knew, if its scans are gone
 */
record EpochFiles(
    String path,
    String name,
    List<TileFile> files,
    String fingerprint,
    String fault,
    @Nullable EpochDate storedDate) {
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int LONGEST_NUMBER = 24;

  /** The epochs that {@code --epochs} stands for. */
  static List<EpochFiles> list(Storage storage, List<String> given, Consumer<String> warn) {
    List<String> paths =
        given.size() == 1
            ? matches(storage, given.get(0), warn)
            : given.stream().map(path -> spelled(storage, storage.qualified(path))).toList();
    Set<String> seen = new HashSet<>();
    for (String path : paths) {
      if (!seen.add(path)) {
        throw new InputException("--epochs names " + path + " twice. Name each epoch once.");
      }
    }
    List<EpochFiles> epochs = named(paths.stream().map(path -> of(storage, path)).toList());
    return given.size() == 1 && epochs.size() > 1 ? Timeline.sorted(epochs, storage) : epochs;
  }

  /** An epoch of which only the stored comparison is left. */
  static EpochFiles gone(String path, String fingerprint, @Nullable EpochDate date) {
    return new EpochFiles(path, path, List.of(), fingerprint, "", date);
  }

  Optional<EpochDate> scanned(Storage storage) {
    return isGone() ? Optional.ofNullable(storedDate) : EpochDate.scanned(storage, files);
  }

  /** The path as it may be stored. */
  String shown() {
    return Text.redacted(path);
  }

  boolean isGone() {
    return files.isEmpty() && fault.isEmpty();
  }

  /** The same epochs, each named by its path below the folder that holds them all. */
  static List<EpochFiles> named(List<EpochFiles> epochs) {
    String shared =
        StringUtils.getCommonPrefix(epochs.stream().map(EpochFiles::shown).toArray(String[]::new));
    int start = shared.lastIndexOf('/') + 1;
    return epochs.stream().map(one -> one.named(one.shown().substring(start))).toList();
  }

  private EpochFiles named(String other) {
    return new EpochFiles(path, other, files, fingerprint, fault, storedDate);
  }

  static EpochFiles of(Storage storage, String path) {
    try {
      List<TileFile> files = Listing.of(storage, path).files();
      String text = files.stream().map(file -> file.stamp(storage)).collect(Collectors.joining());
      UUID digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
      return new EpochFiles(path, path, files, digest.toString(), "", null);
    } catch (InputException e) {
      return new EpochFiles(path, path, List.of(), "", String.valueOf(e.getMessage()), null);
    }
  }

  /** A glob's folders and point files by name, with runs of digits read as numbers. */
  private static List<String> matches(Storage storage, String glob, Consumer<String> warn) {
    Path pattern = storage.qualified(glob);
    FileStatus[] found;
    try {
      FileSystem system = storage.fileSystem(pattern);
      if (system.exists(pattern)) {
        return List.of(spelled(storage, pattern));
      }
      found = system.globStatus(pattern);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("Cannot list " + glob + ": " + e.getMessage(), e);
    }
    List<FileStatus> matches = found == null ? List.of() : Arrays.asList(found);
    Set<Path> pointFiles = new HashSet<>();
    if (matches.stream().anyMatch(FileStatus::isFile)) {
      Listing listing = Listing.of(storage, glob);
      listing.files().forEach(file -> pointFiles.add(file.path()));
      listing.warnings().forEach(warn);
    }
    List<String> paths = new ArrayList<>();
    for (FileStatus match : matches) {
      boolean visible = !match.getPath().getName().matches("(?s)[._].*");
      if (match.isDirectory() ? visible : pointFiles.contains(match.getPath())) {
        paths.add(spelled(storage, match.getPath()));
      }
    }
    paths.sort(Comparator.comparing(EpochFiles::padded).thenComparing(path -> path));
    return paths;
  }

  /** A local path keeps its scheme where a bare one would lead to the cluster's file system. */
  private static String spelled(Storage storage, Path path) {
    boolean bareIsLocal = "file".equals(storage.qualified("/").toUri().getScheme());
    return bareIsLocal && "file".equals(path.toUri().getScheme())
        ? Storage.shown(path)
        : path.toString();
  }

  private static String padded(String path) {
    return DIGITS
        .matcher(path)
        .replaceAll(
            run -> "0".repeat(Math.max(0, LONGEST_NUMBER - run.group().length())) + run.group());
  }
}
