package org.adaptiveot.las.bytes;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A file that can be read at any position. One thread uses it at a time. */
public interface ByteSource extends Closeable {
  long size();

  /**
   * Fills the start of the array with {@code length} bytes, or throws {@link java.io.EOFException}.
   */
  void read(long position, byte[] into, int length) throws IOException;

  /** The bytes of a range, which the caller has checked against {@link #size}. */
  default byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, length);
    return bytes;
  }

  /** A range as a stream, which needs no closing. It reads what is asked for and no more. */
  default InputStream stream(long position, long length) {
    return new InputStream() {
      private long done;

      @Override
      public int read() throws IOException {
        return done < length ? ByteSource.this.read(position + done++, 1)[0] & 0xFF : -1;
      }

      @Override
      public int read(byte[] into, int offset, int wanted) throws IOException {
        int count = (int) Math.min(wanted, length - done);
        System.arraycopy(ByteSource.this.read(position + done, count), 0, into, offset, count);
        done += count;
        return count == 0 && wanted > 0 ? -1 : count;
      }

      @Override
      public int available() {
        return (int) Math.min(length - done, Integer.MAX_VALUE);
      }

      @Override
      public long skip(long wanted) {
        long count = Math.min(wanted, length - done);
        done += count;
        return count;
      }
    };
  }

  /** Streams a range of any length. */
  default void copy(long position, long length, OutputStream out) throws IOException {
    byte[] buffer = new byte[(int) Math.min(length, 1 << 20)];
    for (long done = 0; done < length; done += buffer.length) {
      int step = (int) Math.min(buffer.length, length - done);
      read(position + done, buffer, step);
      out.write(buffer, 0, step);
    }
  }
}
