package org.adaptiveot.las;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkEncoder;
import org.adaptiveot.las.laz.ChunkTable;
import org.adaptiveot.las.laz.LazFormat;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IORunnable;

/**
 * Writes LAS or LAZ to a stream that need not seek. The header must count the points, so they wait
 * in memory, encoded. A file too large for that is written as several and then {@link #join}ed.
 */
public final class LasWriter {
  /** One of the files to join. */
  @FunctionalInterface
  public interface Part {
    ByteSource open() throws IOException;
  }

  private final LasHeader header;
  private final List<Chunk> chunks = new ArrayList<>();
  private final List<byte[]> encoded = new ArrayList<>();

  /** The points that the next chunks must have. */
  private final Queue<Integer> nodes = new ArrayDeque<>();

  private PointCensus census = PointCensus.empty();
  private byte[] waiting = new byte[0];
  private int waitingCount;

  public LasWriter(LasHeader header) {
    this(header, Trailer.NONE, 0);
  }

  /** For a copy of a file's points from the first on, whose chunks end with the nodes of COPC. */
  public LasWriter(LasHeader header, Trailer source, long first) {
    this.header = header;
    long end = -first;
    for (int points : source.nodePoints()) {
      long start = Math.max(0, end);
      end += points;
      if (end > 0) {
        nodes.add((int) (end - start));
      }
    }
  }

  /** Adds the first {@code count} records of the array. */
  public void add(byte[] records, int count) throws IOException {
    int length = header.recordLength();
    for (int done = 0; done < count; ) {
      int size = nodes.isEmpty() ? LazFormat.USUAL_CHUNK : nodes.element();
      int step = Math.min(count - done, size - waitingCount);
      int needed = (waitingCount + step) * length;
      if (waiting.length < needed) {
        waiting = Arrays.copyOf(waiting, (int) Math.min(2L * needed, (long) size * length));
      }
      System.arraycopy(records, done * length, waiting, waitingCount * length, step * length);
      waitingCount += step;
      done += step;
      if (waitingCount == size) {
        nodes.poll();
        endChunk();
      }
    }
  }

  /** Adds points from equally long columns, named as attributes. Other attributes are zero. */
  public void add(Map<String, double[]> columns) throws IOException {
    int count = columns.values().iterator().next().length;
    int length = header.recordLength();
    byte[] records = new byte[Math.multiplyExact(count, length)];
    columns.forEach(
        (name, values) -> {
          Attribute attribute = header.attribute(name).orElseThrow();
          for (int i = 0; i < count; i++) {
            attribute.set(records, i * length, values[i]);
          }
        });
    add(records, count);
  }

  /** Writes the whole file, and leaves the stream open. */
  public void writeTo(OutputStream out, Trailer trailer) throws IOException {
    endChunk();
    write(header, census, chunks, () -> IOConsumer.forEach(encoded, out::write), trailer, out);
  }

  /** Writes one file with the points of several that were written with this header. */
  public static void join(LasHeader header, List<Part> parts, Trailer trailer, OutputStream out)
      throws IOException {
    JoinedPoints points = new JoinedPoints(header, parts, trailer.nodePoints());
    write(header, points.census(), points.chunks(), () -> points.copyTo(out), trailer, out);
  }

  private void endChunk() throws IOException {
    if (waitingCount > 0) {
      byte[] bytes =
          header.compressed()
              ? ChunkEncoder.encode(lazFormat(header), waiting, waitingCount)
              : Arrays.copyOf(waiting, waitingCount * header.recordLength());
      encoded.add(bytes);
      chunks.add(new Chunk(waitingCount, bytes.length));
      census = census.plus(PointCensus.of(header, waiting, waitingCount));
      waitingCount = 0;
    }
  }

  private static void write(
      LasHeader header,
      PointCensus census,
      List<Chunk> chunks,
      IORunnable body,
      Trailer trailer,
      OutputStream out)
      throws IOException {
    CopcIndex index = trailer.index();
    LasHeader full = header;
    byte[] pointer = new byte[0];
    byte[] table = new byte[0];
    if (header.compressed()) {
      LazFormat format =
          index != null
              ? lazFormat(header).withVariableChunks()
              : lazFormat(header).fittedTo(chunks);
      full = header.with(Vlr.of(Vlr.Id.LASZIP, "LAZ compression", format.toBytes()));
      pointer = new byte[ChunkTable.POINTER_SIZE];
      table = ChunkTable.encode(format, chunks);
    }
    long pointsAt = HeaderBlock.size(index != null ? full.with(index.info(0)) : full);
    long tableAt = pointsAt + pointer.length + chunks.stream().mapToLong(Chunk::bytes).sum();
    if (header.compressed()) {
      LittleEndian.put64(pointer, 0, tableAt);
    }
    long pointsEnd = tableAt + table.length;
    byte[] hierarchy = new byte[0];
    if (index != null) {
      List<Vlr> records = new ArrayList<>(full.vlrs());
      records.add(0, index.info(pointsEnd));
      full = full.with(records, full.recordLength());
      hierarchy = index.hierarchy(pointsEnd, chunks, pointsAt + pointer.length);
    }
    Layout layout = trailer.placed(pointsAt, pointsEnd, hierarchy.length);
    out.write(new HeaderBlock(full, census, layout).toBytes());
    out.write(pointer);
    body.run();
    out.write(table);
    out.write(hierarchy);
    trailer.copyTo(out);
  }

  private static LazFormat lazFormat(LasHeader header) {
    return LazFormat.of(header.format().id(), header.recordLength());
  }
}
