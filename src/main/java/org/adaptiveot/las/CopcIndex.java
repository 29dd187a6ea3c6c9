package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.put64;
import static org.adaptiveot.las.bytes.LittleEndian.putText;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkTable;

/**
 * The octree of a Cloud Optimized Point Cloud (COPC 1.0), in which each node is one LAZ chunk. A
 * copy that ends its chunks at the same points has the same octree, at other bytes.
 *
 * @param pages one after another, the root first. In place of a position in the file, an entry has
 *     that of its page in this array, or the number of its node
 * @param nodePoints the count of points in each node that has any, in file order
 */
record CopcIndex(byte[] info, byte[] pages, int[] nodePoints) {
  static final Vlr.Id INFO = new Vlr.Id("copc", 1);

  private static final Vlr.Id HIERARCHY = new Vlr.Id("copc", 1000);
  private static final int INFO_SIZE = 160;
  private static final int ROOT_AT = 40;
  private static final int ROOT_SIZE_AT = 48;

  private static final int ENTRY_SIZE = 32;
  private static final int OFFSET_AT = 16;
  private static final int BYTES_AT = 24;
  private static final int POINTS_AT = 28;
  private static final int CHILD_PAGE = -1;

  private static final int LARGEST_HIERARCHY = 64 << 20;
  private static final int LARGEST_NODE = 128 << 20;

  private record Page(long position, long size) {}

  /**
   * Walks the hierarchy.
   *
   * @throws Damage unless it lists each chunk that has points, once
   */
  static CopcIndex read(byte[] info, ByteSource source, ChunkTable table, int recordLength)
      throws IOException {
    if (info.length != INFO_SIZE) {
      throw misfit();
    }
    List<Integer> points = new ArrayList<>();
    Map<Long, Integer> unlisted = new HashMap<>();
    long position = table.start();
    for (Chunk chunk : table.chunks()) {
      if (chunk.points() * recordLength > LARGEST_NODE) {
        throw new Damage("has a COPC node of more than 128 MiB of points");
      }
      if (chunk.points() > 0) {
        unlisted.put(position, points.size());
        points.add((int) chunk.points());
      }
      position += chunk.bytes();
    }
    ByteArrayOutputStream pages = new ByteArrayOutputStream();
    Queue<Page> waiting = new ArrayDeque<>();
    long planned = plan(new Page(i64(info, ROOT_AT), i64(info, ROOT_SIZE_AT)), 0, source, waiting);
    while (!waiting.isEmpty()) {
      Page next = waiting.remove();
      byte[] page = source.read(next.position, (int) next.size);
      for (int at = 0; at < page.length; at += ENTRY_SIZE) {
        long offset = i64(page, at + OFFSET_AT);
        int count = i32(page, at + POINTS_AT);
        if (count == CHILD_PAGE) {
          put64(page, at + OFFSET_AT, planned);
          planned = plan(new Page(offset, i32(page, at + BYTES_AT)), planned, source, waiting);
        } else if (count != 0) {
          Integer node = unlisted.remove(offset);
          if (node == null || points.get(node) != count) {
            throw misfit();
          }
          put64(page, at + OFFSET_AT, node);
        }
      }
      pages.writeBytes(page);
    }
    if (!unlisted.isEmpty()) {
      throw misfit();
    }
    return new CopcIndex(info, pages.toByteArray(), points.stream().mapToInt(n -> n).toArray());
  }

  /** Queues a page, and adds its size to that of those before it. The limit also ends a loop. */
  private static long plan(Page page, long before, ByteSource source, Queue<Page> waiting)
      throws Damage {
    if (page.size < 0
        || page.size % ENTRY_SIZE != 0
        || page.position < 0
        || page.position > source.size() - page.size
        || before + page.size > source.size()) {
      throw misfit();
    }
    if (before + page.size > LARGEST_HIERARCHY) {
      throw new Damage("has a COPC index of more than 64 MiB");
    }
    waiting.add(page);
    return before + page.size;
  }

  private static Damage misfit() {
    return new Damage("has a COPC index that does not fit its points");
  }

  /** A copy's first record, if its {@link #hierarchy} starts at this byte. */
  Vlr info(long hierarchyAt) {
    byte[] content = info.clone();
    put64(content, ROOT_AT, hierarchyAt + Trailer.HEAD_SIZE);
    return Vlr.of(INFO, "COPC info", content);
  }

  /**
   * A copy's extended record, with its head.
   *
   * @param chunks one for each node, from the byte {@code chunksAt} on
   */
  byte[] hierarchy(long hierarchyAt, List<Chunk> chunks, long chunksAt) {
    long[] positions = new long[chunks.size() + 1];
    positions[0] = chunksAt;
    for (int i = 0; i < chunks.size(); i++) {
      positions[i + 1] = positions[i] + chunks.get(i).bytes();
    }
    byte[] record = new byte[Trailer.HEAD_SIZE + pages.length];
    putText(record, 2, 16, HIERARCHY.user());
    put16(record, 18, HIERARCHY.number());
    put64(record, Vlr.LENGTH_AT, pages.length);
    putText(record, 28, 32, "EPT hierarchy");
    System.arraycopy(pages, 0, record, Trailer.HEAD_SIZE, pages.length);
    for (int at = Trailer.HEAD_SIZE; at < record.length; at += ENTRY_SIZE) {
      long own = i64(record, at + OFFSET_AT);
      int count = i32(record, at + POINTS_AT);
      if (count == CHILD_PAGE) {
        put64(record, at + OFFSET_AT, hierarchyAt + Trailer.HEAD_SIZE + own);
      } else {
        put64(record, at + OFFSET_AT, count == 0 ? 0 : positions[(int) own]);
        put32(record, at + BYTES_AT, count == 0 ? 0 : (int) chunks.get((int) own).bytes());
      }
    }
    return record;
  }
}
