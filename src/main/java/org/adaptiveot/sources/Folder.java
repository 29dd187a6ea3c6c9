package org.adaptiveot.sources;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.adaptiveot.core.Text;
import org.apache.commons.io.function.IOFunction;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;

/**
 * A folder whose files appear whole or not at all, so that the driver and any attempt of a task may
 * write to it. Names are relative, with slashes, and never read as URIs.
 *
 * @param drafts where files lie while they are written, on the same file system
 */
public record Folder(Storage storage, Path root, Path drafts) implements Serializable {
  private static final int BUFFER_BYTES = 1 << 16;

  /** What fills a file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(FSDataOutputStream out) throws IOException;
  }

  /** For reading, or for writing where drafts may lie beside the files. */
  public static Folder at(Storage storage, String path) {
    Path root = storage.qualified(path);
    return new Folder(storage, root, root);
  }

  public Path path(String name) {
    return name.isEmpty() ? root : new Path(root, new Path(null, null, "./" + name));
  }

  public Folder child(String name) {
    return new Folder(storage, path(name), drafts);
  }

  /** Writes a file. Two attempts of one task must write the same bytes: either may win. */
  public void write(String name, Content content) {
    Path draft = new Path(drafts, "." + UUID.randomUUID() + ".part");
    trying(
        "write",
        name,
        target -> {
          try {
            try (FSDataOutputStream out = files().create(draft, true, BUFFER_BYTES)) {
              content.writeTo(out);
            }
            return replace(draft, target);
          } finally {
            files().delete(draft, false);
          }
        });
  }

  public void writeText(String name, String text) {
    write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public FSDataInputStream open(String name) {
    return trying("read", name, path -> files().open(path, BUFFER_BYTES));
  }

  public byte[] read(String name) {
    try (FSDataInputStream in = open(name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw failure("read", path(name), e);
    }
  }

  public String readText(String name) {
    return new String(read(name), StandardCharsets.UTF_8);
  }

  public boolean has(String name) {
    return trying("read", name, files()::exists);
  }

  /** The names of all files below, sorted; none if the folder is missing. */
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (FileStatus entry : entries()) {
      String name = entry.getPath().getName();
      if (entry.isDirectory()) {
        child(name).names().forEach(below -> names.add(name + "/" + below));
      } else {
        names.add(name);
      }
    }
    Collections.sort(names);
    return names;
  }

  /** Deletes a file or a folder with all that it holds, if it is there. */
  public void delete(String name) {
    trying("delete", name, path -> files().delete(path, true));
  }

  /** Moves everything into another folder. After an interruption, a second call moves the rest. */
  void moveInto(Folder other) {
    for (FileStatus entry : entries()) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && other.has(name)) {
        child(name).moveInto(other.child(name));
      } else {
        other.trying("write", name, target -> replace(entry.getPath(), target));
      }
    }
  }

  List<FileStatus> entries() {
    try {
      return List.of(files().listStatus(root));
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw failure("read", root, e);
    }
  }

  /** When each file at the top was written. */
  Map<String, Long> dates() {
    return entries().stream()
        .filter(FileStatus::isFile)
        .collect(
            Collectors.toMap(file -> file.getPath().getName(), FileStatus::getModificationTime));
  }

  FileSystem files() {
    return storage.fileSystem(root);
  }

  private Path replace(Path from, Path to) throws IOException {
    FileSystem files = files();
    files.mkdirs(to.getParent());
    boolean renameReplaces = "file".equals(files.getUri().getScheme());
    if (!renameReplaces && files.exists(to)) {
      if (TaskContext.get() != null) {
        return to; // another attempt has won, and someone may be reading its file
      }
      files.delete(to, false);
    }
    if (!files.rename(from, to) && (renameReplaces || !files.exists(to))) {
      throw new IOException("the file system refused to rename " + Storage.shown(from));
    }
    return to;
  }

  private <T> T trying(String verb, String name, IOFunction<Path, T> step) {
    try {
      return step.apply(path(name));
    } catch (IOException e) {
      throw failure(verb, path(name), e);
    } catch (FSError e) { // how Hadoop reports a full local disk
      throw failure(
          verb, path(name), e.getCause() instanceof IOException io ? io : new IOException(e));
    }
  }

  private static UncheckedIOException failure(String verb, Path path, IOException cause) {
    String why = Text.redacted("" + cause.getMessage());
    return new UncheckedIOException(
        "Cannot " + verb + " " + Storage.shown(path) + ": " + why, cause);
  }
}
