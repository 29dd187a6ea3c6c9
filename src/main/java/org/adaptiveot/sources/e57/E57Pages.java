package org.adaptiveot.sources.e57;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;

/**
 * An E57 file without the checksum that ends each of its pages. Positions here are logical: they
 * count no checksums. Every page that is read is checked.
 */
record E57Pages(ByteSource source) implements Closeable {
  static final int PAGE = 1024;

  private static final int PAYLOAD = PAGE - Integer.BYTES;

  /** The logical position of a place in the file, or -1 if there is none. */
  static long logical(long physical) {
    return physical < 0 || physical % PAGE >= PAYLOAD
        ? -1
        : physical / PAGE * PAYLOAD + physical % PAGE;
  }

  long size() {
    return source.size() / PAGE * PAYLOAD;
  }

  byte[] read(long position, int length) throws IOException {
    if (position < 0 || position > size() - length) {
      throw new Damage("refers to data outside the file");
    }
    byte[] bytes = new byte[length];
    CRC32C checksum = new CRC32C();
    long first = position / PAYLOAD * PAGE;
    byte[] pages =
        source.read(first, (int) ((position % PAYLOAD + length + PAYLOAD - 1) / PAYLOAD * PAGE));
    for (int at = 0, done = 0; at < pages.length; at += PAGE) {
      checksum.reset();
      checksum.update(pages, at, PAYLOAD);
      if ((int) checksum.getValue() != ByteBuffer.wrap(pages).getInt(at + PAYLOAD)) {
        throw new Damage("has a wrong checksum in the page at byte " + Damage.number(first + at));
      }
      int skipped = (int) ((position + done) % PAYLOAD);
      int step = Math.min(PAYLOAD - skipped, length - done);
      System.arraycopy(pages, at + skipped, bytes, done, step);
      done += step;
    }

    return bytes;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
