package org.adaptiveot.sources.e57;

import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.u16;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.points.PointRows;

/**
 * The binary records of one scan: packets, each with the next bytes of every field's stream. The
 * streams need not keep step with each other.
 *
 * @param end the logical position after its last packet
 */
record E57Section(List<E57Field> fields, long records, long start, long end)
    implements Serializable {
  private static final int HEAD_SIZE = 32;
  private static final int PACKET_HEAD_SIZE = 4;
  private static final int LENGTHS_AT = 6;
  private static final int DATA_PACKET = 1;
  private static final int LAST_PACKET_TYPE = 2;
  private static final int MOST_RUN_BYTES = 16 << 20;

  /**
   * Consecutive records.
   *
   * @param packet the position of the first packet that holds any of their bytes
   * @param before the bytes of each stream in the packets before that
   */
  record Run(long first, int count, long packet, long[] before) implements Serializable {}

  /** A packet's length, and that of each stream in it. Index packets and empty ones have none. */
  private record Packet(int length, int[] streams) {}

  static E57Section at(E57Pages pages, long physical, List<E57Field> fields, long records)
      throws IOException {
    if (records == 0) {
      return new E57Section(fields, 0, 0, 0);
    }
    long position = E57Pages.logical(physical);
    byte[] head = pages.read(position, HEAD_SIZE);
    long length = i64(head, 8);
    long start = E57Pages.logical(i64(head, 16));
    if (head[0] != 1 || length < 0 || length > pages.size() - position || start < position) {
      throw E57File.fault("a scan whose points are not where it says");
    }
    if (records < 0 || records / Byte.SIZE > length) {
      throw tooFew(records);
    }
    return new E57Section(fields, records, start, position + length);
  }

  /** Reads the head of each packet, and checks that the streams are long enough. */
  List<Run> runs(E57Pages pages) throws IOException {
    int bits = fields.stream().mapToInt(E57Field::bits).sum();
    int size = (int) Math.min(PointRows.USUAL_PART, MOST_RUN_BYTES * 8L / Math.max(1, bits));
    List<Run> runs = new ArrayList<>();
    long[] before = new long[fields.size()];
    long first = 0;
    for (long at = start; at < end && (first < records || !holdAll(before)); ) {
      Packet packet = packet(pages, at);
      long[] after = before.clone();
      for (int i = 0; i < packet.streams.length; i++) {
        after[i] += packet.streams[i];
      }
      for (; first < records && reach(after, first); first += size) {
        runs.add(new Run(first, (int) Math.min(size, records - first), at, before));
      }
      before = after;
      at += packet.length;
    }
    if (first < records || !holdAll(before)) {
      throw tooFew(records);
    }
    return runs;
  }

  /** The bytes of each stream that hold a run, from {@link E57Field#firstByte} on. */
  byte[][] streams(E57Pages pages, Run run) throws IOException {
    byte[][] streams = new byte[fields.size()][];
    long[] from = fields.stream().mapToLong(field -> field.firstByte(run.first)).toArray();
    long[] to = fields.stream().mapToLong(field -> field.bytes(run.first + run.count)).toArray();
    Arrays.setAll(streams, i -> new byte[(int) (to[i] - from[i]) + E57Field.SLACK]);
    long[] seen = run.before.clone();
    for (long at = run.packet; IntStream.range(0, to.length).anyMatch(i -> seen[i] < to[i]); ) {
      Packet packet = packet(pages, at);
      byte[] bytes = null;
      int offset = LENGTHS_AT + 2 * fields.size();
      for (int i = 0; i < packet.streams.length; i++) {
        long low = Math.max(from[i], seen[i]);
        long high = Math.min(to[i], seen[i] + packet.streams[i]);
        if (low < high) {
          bytes = bytes == null ? pages.read(at, packet.length) : bytes;
          int source = offset + (int) (low - seen[i]);
          System.arraycopy(bytes, source, streams[i], (int) (low - from[i]), (int) (high - low));
        }
        offset += packet.streams[i];
        seen[i] += packet.streams[i];
      }
      at += packet.length;
    }
    return streams;
  }

  /** Whether streams of these lengths hold any of a record. */
  private boolean reach(long[] lengths, long record) {
    return IntStream.range(0, lengths.length)
            .anyMatch(i -> fields.get(i).bits() > 0 && lengths[i] > fields.get(i).firstByte(record))
        || fields.stream().allMatch(field -> field.bits() == 0);
  }

  private boolean holdAll(long[] lengths) {
    return IntStream.range(0, lengths.length)
        .allMatch(i -> lengths[i] >= fields.get(i).bytes(records));
  }

  private Packet packet(E57Pages pages, long at) throws IOException {
    int headSize = LENGTHS_AT + 2 * fields.size();
    byte[] head = pages.read(at, (int) Math.max(PACKET_HEAD_SIZE, Math.min(headSize, end - at)));
    int length = u16(head, 2) + 1;
    boolean sound = head[0] >= 0 && head[0] <= LAST_PACKET_TYPE && length <= end - at;
    if (sound && head[0] != DATA_PACKET) {
      return new Packet(length, new int[0]);
    }
    if (sound && length >= headSize && u16(head, PACKET_HEAD_SIZE) == fields.size()) {
      int[] streams = new int[fields.size()];
      Arrays.setAll(streams, i -> u16(head, LENGTHS_AT + 2 * i));
      if (headSize + IntStream.of(streams).sum() <= length) {
        return new Packet(length, streams);
      }
    }
    throw E57File.fault("a packet of points that does not fit its scan");
  }

  private static Damage tooFew(long records) {
    return E57File.fault("too few bytes for a scan of " + Damage.number(records) + " points");
  }
}
