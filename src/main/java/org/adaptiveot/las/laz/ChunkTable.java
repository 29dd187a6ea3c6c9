package org.adaptiveot.las.laz;

import static org.adaptiveot.las.bytes.Damage.number;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.u32;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;

/**
 * Where the chunks of a file are. The point data starts with the table's position, the chunks
 * follow one another, and the table comes last.
 *
 * @param start the position of the first chunk
 */
public record ChunkTable(long start, List<Chunk> chunks) {
  /** The bytes before the first chunk, which hold the table's position. */
  public static final int POINTER_SIZE = 8;

  private static final int HEAD_SIZE = 8;

  /** A writer that cannot seek puts this for the position, and the position at the file's end. */
  private static final long AT_THE_END = -1;

  /** Even a point that repeats the last one costs more than 1/256 of a bit. */
  private static final int MOST_POINTS_PER_BYTE = 2048;

  /**
   * Reads the table and checks it against the header.
   *
   * @param from where the point data starts
   * @param to where the extended records start, or the file ends
   */
  public static ChunkTable read(
      LazFormat format, ByteSource source, long from, long to, long points) throws IOException {
    ChunkTable table;
    if (points == 0 && to - from < POINTER_SIZE + format.recordLength()) {
      table = new ChunkTable(from, List.of());
    } else if (format.isPointwise()) {
      table = new ChunkTable(from, List.of(new Chunk(points, to - from)));
    } else {
      long start = from + POINTER_SIZE;
      long position = position(source, from, to);
      table = new ChunkTable(start, decode(format, source, start, position, to, points));
    }
    table.check(format, source, points);
    return table;
  }

  private static long position(ByteSource source, long from, long to) throws IOException {
    if (to - from < POINTER_SIZE) {
      throw new Damage("ends before its first point");
    }
    long position = i64(source.read(from, POINTER_SIZE), 0);
    if (position == AT_THE_END) {
      position = i64(source.read(source.size() - POINTER_SIZE, POINTER_SIZE), 0);
    } else if (position > to - HEAD_SIZE) {
      throw new Damage(
          "ends after " + number(to) + " bytes, but its points run to byte " + number(position));
    }
    if (position < from + POINTER_SIZE || position > to - HEAD_SIZE) {
      throw new Damage("has no chunk table: it was cut short or never finished");
    }
    return position;
  }

  private static List<Chunk> decode(
      LazFormat format, ByteSource source, long start, long position, long to, long points)
      throws IOException {
    byte[] head = source.read(position, HEAD_SIZE);
    long count = u32(head, 4);
    if (u32(head, 0) != 0 || count > (position - start) / format.recordLength() + 1) {
      throw new Damage("has a damaged chunk table at byte " + number(position));
    }
    List<Chunk> chunks = new ArrayList<>();
    if (count == 0) {
      return chunks;
    }
    Entries entries = new Entries(format, new Decoder(source, position + HEAD_SIZE, to));
    long left = points;
    long at = start;
    for (long i = 0; i < count; i++) {
      Chunk chunk = entries.code(new Chunk(Math.min(left, format.chunkPoints()), 0));
      left -= chunk.points();
      at += chunk.bytes();
      chunks.add(chunk);
    }
    if (at > position) {
      throw new Damage("has a damaged chunk table at byte " + number(position));
    }
    return chunks;
  }

  private void check(LazFormat format, ByteSource source, long points) throws IOException {
    long found = 0;
    long at = start;
    long head = format.recordLength() + 4L * format.layers().size();
    for (Chunk chunk : chunks) {
      // Some writers close a file with an empty chunk, which has no raw first record.
      boolean empty = chunk.points() == 0;
      if (empty && chunk.bytes() > head) {
        throw new Damage("holds more than the " + number(points) + " points in its header");
      }
      if (!empty
          && (chunk.bytes() < (format.isLayered() ? head + 4 : format.recordLength())
              || chunk.points() / MOST_POINTS_PER_BYTE > chunk.bytes())) {
        throw new Damage("has too few bytes for the " + number(points) + " points in its header");
      }
      // Of chunks of one size only the last can differ, and a layered one says by how much.
      boolean counted = !empty && format.isLayered() && found + chunk.points() == points;
      found += counted ? u32(source.read(at + format.recordLength(), 4), 0) : chunk.points();
      at += chunk.bytes();
    }
    if (found != points) {
      throw new Damage(
          "promises " + number(points) + " points, but its chunks hold " + number(found));
    }
  }

  /** The bytes that follow these chunks in a file. */
  public static byte[] encode(LazFormat format, List<Chunk> chunks) throws IOException {
    Encoder encoder = new Encoder();
    Entries entries = new Entries(format, encoder);
    for (Chunk chunk : chunks) {
      entries.code(chunk);
    }
    byte[] stream = chunks.isEmpty() ? new byte[0] : encoder.finish();
    byte[] table = new byte[HEAD_SIZE + stream.length];
    put32(table, 4, chunks.size());
    System.arraycopy(stream, 0, table, HEAD_SIZE, stream.length);
    return table;
  }

  /** Codes each entry against the one before. Counts of points are stored only if they vary. */
  private static final class Entries {
    private final boolean variable;
    private final Residuals residuals;
    private Chunk last = new Chunk(0, 0);

    Entries(LazFormat format, Coder coder) {
      variable = format.hasVariableChunks();
      residuals = new Residuals(coder, 32, 2);
    }

    Chunk code(Chunk chunk) throws IOException {
      long points = variable ? code(chunk.points(), last.points(), 0) : chunk.points();
      last = new Chunk(points, code(chunk.bytes(), last.bytes(), 1));
      return last;
    }

    private long code(long value, long before, int context) throws IOException {
      return Integer.toUnsignedLong(residuals.code((int) value, (int) before, context));
    }
  }
}
