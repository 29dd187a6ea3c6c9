package org.adaptiveot.sources;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.adaptiveot.core.Text;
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

  public Path path(String name) {
    return name.isEmpty() ? root : new Path(root, new Path(null, null, "./" + name));
  }

  public Folder child(String name) {
    return new Folder(storage, path(name), drafts);
  }

  /** Writes a file. Two attempts of one task must write the same bytes: either may win. */
  public void write(String name, Content content) {
    FileSystem files = files();
    Path draft = new Path(drafts, "." + UUID.randomUUID() + ".part");
    Path target = path(name);
    try {
      try {
        try (FSDataOutputStream out = files.create(draft, true, BUFFER_BYTES)) {
          content.writeTo(out);
        }
        files.mkdirs(target.getParent());
        replace(draft, target);
      } finally {
        files.delete(draft, false);
      }
    } catch (IOException e) {
      throw failure("write", target, e);
    } catch (FSError e) { // how Hadoop reports a full local disk
      throw failure(
          "write", target, e.getCause() instanceof IOException io ? io : new IOException(e));
    }
  }

  public void writeText(String name, String text) {
    write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public FSDataInputStream open(String name) {
    try {
      return files().open(path(name), BUFFER_BYTES);
    } catch (IOException e) {
      throw failure("read", path(name), e);
    }
  }

  public String readText(String name) {
    try (FSDataInputStream in = open(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw failure("read", path(name), e);
    }
  }

  public boolean has(String name) {
    try {
      return files().exists(path(name));
    } catch (IOException e) {
      throw failure("read", path(name), e);
    }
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
    try {
      files().delete(path(name), true);
    } catch (IOException e) {
      throw failure("delete", path(name), e);
    }
  }

  /** Moves everything into another folder. After an interruption, a second call moves the rest. */
  void moveInto(Folder other) {
    for (FileStatus entry : entries()) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && other.has(name)) {
        child(name).moveInto(other.child(name));
        continue;
      }
      try {
        files().mkdirs(other.root);
        replace(path(name), other.path(name));
      } catch (IOException e) {
        throw failure("write", other.path(name), e);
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

  FileSystem files() {
    return storage.fileSystem(root);
  }

  private void replace(Path from, Path to) throws IOException {
    FileSystem files = files();
    boolean renameReplaces = "file".equals(files.getUri().getScheme());
    if (!renameReplaces && files.exists(to)) {
      if (TaskContext.get() != null) {
        return; // another attempt has won, and someone may be reading its file
      }
      files.delete(to, false);
    }
    if (!files.rename(from, to) && (renameReplaces || !files.exists(to))) {
      throw new IOException("the file system refused to rename " + Storage.shown(from));
    }
  }

  private static UncheckedIOException failure(String verb, Path path, IOException cause) {
    return new UncheckedIOException(
        "Cannot "
            + verb
            + " "
            + Storage.shown(path)
            + ": "
            + Text.redacted("" + cause.getMessage()),
        cause);
  }
}
