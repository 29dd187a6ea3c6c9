package org.adaptiveot.sources;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.zip.ZipException;
import org.adaptiveot.core.InputException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/**
 * A file that the user gave us, as it was when it was listed.
 *
 * @param modified in milliseconds since 1970
 */
public record InputFile(Storage storage, Path path, long size, long modified)
    implements Serializable {
  private static final int BUFFER_BYTES = 1 << 16;

  /** A short digest that changes when a file is added, removed, renamed or written to. */
  public static String fingerprint(List<InputFile> files) {
    String text =
        files.stream()
            .map(file -> List.of(file.path, file.size, file.modified))
            .toList()
            .toString();
    return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
  }

  public FSDataInputStream open() throws IOException {
    return storage.fileSystem(path).open(path, BUFFER_BYTES);
  }

  /** The bytes from {@code start} up to {@code end}. */
  public InputStream open(long start, long end) throws IOException {
    HadoopBytes bytes = HadoopBytes.open(this);
    return new FilterInputStream(bytes.stream(start, end - start)) {
      @Override
      public void close() throws IOException {
        bytes.close();
      }
    };
  }

  /** What to tell the user when reading fails. */
  public InputException unreadable(IOException cause) {
    String reason =
        cause instanceof EOFException || cause instanceof ZipException
            ? " is truncated or damaged. Copy it again."
            : cause instanceof FileNotFoundException
                ? " cannot be opened. Check that it is still there and that you may read it."
                : " cannot be read: " + cause.getMessage();
    return new InputException(this + reason, cause);
  }

  @Override
  public String toString() {
    return Storage.shown(path);
  }
}
