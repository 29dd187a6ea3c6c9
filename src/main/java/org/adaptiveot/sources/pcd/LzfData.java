package org.adaptiveot.sources.pcd;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.apache.commons.io.input.UnsynchronizedBufferedInputStream;

/**
 * One LZF stream (Marc Lehmann's liblzf) that can be read from any place. LZF looks back 8 KiB at
 * most, so those bytes at a few marks are all that it takes; libraries unpack a stream only whole.
 *
 * @param end where the stream ends in the file
 * @param spacing there is a mark at or just after each multiple of so many unpacked bytes
 */
record LzfData(InputFile file, long end, long spacing, List<Mark> marks) implements Serializable {
  private static final int WINDOW = 1 << 13;
  private static final int LEAST_SPACING = 1 << 20;
  private static final int MOST_MARKS = 256;

  /** The decoder between two instructions: its places in the file and in the unpacked bytes. */
  record Mark(long packed, long unpacked, byte[] window) implements Serializable {}

  /** Decodes the stream once, and checks that it has the sizes that the file states. */
  static LzfData index(InputFile file, long start, long packed, long unpacked) throws IOException {
    if (packed > file.size() - start) {
      throw Damage.endsAfter(file.size() - start, packed, "compressed bytes");
    }
    long spacing = Math.max(LEAST_SPACING, unpacked / MOST_MARKS);
    List<Mark> marks = new ArrayList<>(List.of(new Mark(start, 0, new byte[WINDOW])));
    LzfData data = new LzfData(file, start + packed, spacing, marks);
    try (Reader reader = data.open()) {
      while (reader.written < unpacked) {
        if (reader.written >= marks.size() * spacing) {
          marks.add(new Mark(reader.position, reader.written, reader.window.clone()));
        }
        reader.step();
      }
      if (reader.written != unpacked || reader.position != data.end) {
        throw damaged();
      }
    }
    return data;
  }

  Reader open() throws IOException {
    Reader reader = new Reader(this, HadoopBytes.open(file));
    reader.resume(marks.get(0));
    return reader;
  }

  private static Damage damaged() {
    return new Damage("has damaged compressed data");
  }

  /** A decoder on the open file. */
  static final class Reader implements Closeable {
    private final LzfData data;
    private final ByteSource source;
    private final byte[] window = new byte[WINDOW];
    private InputStream input = InputStream.nullInputStream();
    private long position;
    private long written;

    private Reader(LzfData data, ByteSource source) {
      this.data = data;
      this.source = source;
    }

    /** Unpacks a range that starts no earlier than the last one ended. */
    void read(long from, byte[] into, int at, int length) throws IOException {
      // A mark's window holds the few bytes by which the mark is late.
      Mark mark = data.marks.get((int) Math.min(from / data.spacing, data.marks.size() - 1));
      if (mark.unpacked > written) {
        resume(mark);
      }
      for (int i = 0; i < length; i++) {
        while (written <= from + i) {
          step();
        }
        into[at + i] = window[(int) (from + i) & (WINDOW - 1)];
      }
    }

    private void resume(Mark mark) throws IOException {
      System.arraycopy(mark.window, 0, window, 0, WINDOW);
      written = mark.unpacked;
      position = mark.packed;
      input =
          new UnsynchronizedBufferedInputStream.Builder()
              .setInputStream(source.stream(position, data.end - position))
              .get();
    }

    /** Carries out one instruction: up to 32 literal bytes, or up to 264 earlier ones again. */
    private void step() throws IOException {
      int control = nextByte();
      int length = control >> 5;
      if (length == 0) {
        for (int i = 0; i <= control; i++) {
          window[(int) written++ & (WINDOW - 1)] = (byte) nextByte();
        }
        return;
      }
      length += length == 7 ? nextByte() + 2 : 2;
      int distance = ((control & 31) << 8) + nextByte() + 1;
      if (distance > written) {
        throw damaged();
      }
      for (int i = 0; i < length; i++, written++) {
        window[(int) written & (WINDOW - 1)] = window[(int) (written - distance) & (WINDOW - 1)];
      }
    }

    private int nextByte() throws IOException {
      if (position++ == data.end) {
        throw damaged();
      }
      return input.read();
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
