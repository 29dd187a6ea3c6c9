package org.adaptiveot.sources;

import static org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils.DEFAULT_PARTITION_NAME;
import static org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils.unescapePathName;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The files that a user's file, folder or glob stands for. It opens none of them. */
public final class FileWalk {
  /** Deeper than this, a link has led back into its own folder. */
  private static final int DEEPEST = 30;

  private static final Pattern NOTES =
      Pattern.compile(
          "(?is)(.*/)?(read_?me|licen[cs]e|copyright|notes?|meta_?data|checksums?|(md5|sha\\d+)sums?)\\W.*");

  private final NavigableMap<String, InputFile> found = new TreeMap<>();
  private final Set<String> unread = new TreeSet<>();
  private final Storage storage;
  private final List<String> warnings = new ArrayList<>();
  private final FileSystem system;
  private final Predicate<String> wanted;
  private boolean named;

  private FileWalk(Storage storage, FileSystem system, Predicate<String> wanted) {
    this.storage = storage;
    this.system = system;
    this.wanted = wanted;
  }

  /** Takes a file that the path names, and else the visible files whose own name is wanted. */
  public static FileWalk of(Storage storage, String path, Predicate<String> wanted) {
    Path root = storage.qualified(path);
    FileWalk walk = new FileWalk(storage, storage.fileSystem(root), wanted);
    try {
      walk.start(root);
    } catch (IOException e) {
      throw new InputException("Cannot list " + path + ": " + e.getMessage(), e);
    }
    return walk;
  }

  /** Whether a name is that of a readme, a licence or another note that comes with a delivery. */
  public static boolean isNote(String name) {
    return NOTES.matcher(name).matches();
  }

  /** The start of a sentence about some files: "a.txt is", or "a.txt and 2 more are". */
  public static String are(List<String> names) {
    return Figures.firstOf(names) + (names.size() == 1 ? " is" : " are");
  }

  /** A new map of the files, by their paths below the user's folder. */
  public NavigableMap<String, InputFile> files() {
    return new TreeMap<>(found);
  }

  /** Whether the path is that of one file. */
  public boolean isOneNamedFile() {
    return named;
  }

  /** Sentences about the files that may hold data, in a format that is not read. */
  public List<String> unread() {
    return KnownFormat.passedOver(unread);
  }

  /** The columns that folders named key=value state, as Hive writes them. Null is empty. */
  public static Map<String, String> partitions(String folders) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder : folders.split("/", -1)) {
      String[] pair = folder.split("=", 2);
      if (pair.length == 2 && !pair[0].isEmpty()) {
        values.put(
            unescapePathName(pair[0]),
            pair[1].equals(DEFAULT_PARTITION_NAME()) ? "" : unescapePathName(pair[1]));
      }
    }
    return values;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void start(Path root) throws IOException {
    // A name with brackets or braces is a glob only if nothing has that very name.
    if (!system.exists(root)) {
      expand(root);
    } else if (system.getFileStatus(root).isDirectory()) {
      enter(root, "", 0);
    } else {
      keep(root.getName(), system.getFileStatus(root));
      named = true;
    }
  }

  private void expand(Path glob) throws IOException {
    Path base = glob;
    while (hasWildcard(base) && !system.exists(base)) {
      base = base.getParent();
    }
    FileStatus[] matches = base.equals(glob) ? null : system.globStatus(escaped(base, glob));
    if (matches == null || matches.length == 0) {
      String cause = base.equals(glob) ? " does not exist." : " matches no file.";
      throw new InputException(Storage.shown(glob) + cause + " Check the path.");
    }
    for (FileStatus match : matches) {
      visit(match, below(base, match.getPath()), 0);
    }
  }

  private void enter(Path folder, String prefix, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException("folders nest more than " + DEEPEST + " deep, as if in a loop");
    }
    FileStatus[] entries = system.listStatus(folder);
    if ("file".equals(folder.toUri().getScheme())) {
      requireAllSeen(folder, entries);
    }
    for (FileStatus entry : entries) {
      visit(entry, prefix + entry.getPath().getName(), depth);
    }
  }

  private void visit(FileStatus entry, String name, int depth) throws IOException {
    String own = entry.getPath().getName();
    if (own.startsWith(".")) {
      return;
    }
    if (entry.isDirectory() && own.startsWith("_")) {
      warnings.add(
          "The folder " + Storage.shown(entry.getPath()) + " is not read, as it starts with _.");
    } else if (entry.isDirectory()) {
      enter(entry.getPath(), name + "/", depth + 1);
    } else if (wanted.test(own)) {
      keep(name, entry);
    } else if (KnownFormat.unread(own).isPresent()) {
      unread.add(name);
    }
  }

  private void keep(String name, FileStatus file) {
    found.put(
        name, new InputFile(storage, file.getPath(), file.getLen(), file.getModificationTime()));
  }

  /** Hadoop passes over a local file that it cannot find again, which would lose data. */
  private void requireAllSeen(Path folder, FileStatus[] entries) throws IOException {
    Set<String> seen =
        Arrays.stream(entries).map(one -> one.getPath().getName()).collect(Collectors.toSet());
    String[] names = new File(folder.toUri().getPath()).list();
    for (String name : names == null ? new String[0] : names) {
      boolean matters = wanted.test(name) || name.indexOf('\uFFFD') >= 0;
      if (matters && !name.startsWith(".") && !seen.contains(name)) {
        throw new FileNotFoundException(
            name + " is a broken link, or has a name that needs a UTF-8 locale (LC_ALL=C.UTF-8)");
      }
    }
  }

  private static boolean hasWildcard(Path path) {
    return path.toUri().getPath().matches("(?s).*[*?\\[{].*");
  }

  /** The glob, with the special characters of the folder that it starts from made plain. */
  private static Path escaped(Path base, Path glob) {
    String folder = base.toUri().getPath().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0");
    return new Path(
        base.toUri().getScheme(), base.toUri().getAuthority(), folder + "/" + below(base, glob));
  }

  private static String below(Path base, Path path) {
    return path.toUri().getPath().substring(base.toUri().getPath().length()).replaceFirst("^/", "");
  }
}
