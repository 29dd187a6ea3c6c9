package org.adaptiveot.sources;

import java.io.IOException;
import org.adaptiveot.las.bytes.ByteSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file on any Hadoop file system. */
public record HadoopBytes(FSDataInputStream in, long size) implements ByteSource {
  private static final int BUFFER_BYTES = 1 << 12;

  /** Trusts the size that the file was listed with. */
  public static HadoopBytes open(InputFile file) throws IOException {
    return new HadoopBytes(file.open(), file.size());
  }

  public static HadoopBytes open(Storage storage, Path path) throws IOException {
    FileSystem files = storage.fileSystem(path);
    long size = files.getFileStatus(path).getLen();
    return new HadoopBytes(files.open(path, BUFFER_BYTES), size);
  }

  @Override
  public void read(long position, byte[] into, int length) throws IOException {
    // An object store serves a seek forward from the open request; a positioned read starts anew.
    in.seek(position);
    in.readFully(into, 0, length);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
