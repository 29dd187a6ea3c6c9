package org.adaptiveot.las;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkEncoder;
import org.adaptiveot.las.laz.ChunkTable;
import org.adaptiveot.las.laz.LazFormat;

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

  /** Writes the stored points. */
  @FunctionalInterface
  private interface Body {
    void write() throws IOException;
  }

  private final LasHeader header;
  private final List<Chunk> chunks = new ArrayList<>();
  private final List<byte[]> encoded = new ArrayList<>();
  private PointCensus census = PointCensus.empty();
  private byte[] waiting = new byte[0];
  private int waitingCount;

  public LasWriter(LasHeader header) {
    this.header = header;
  }

  /** Adds the first {@code count} records of the array. */
  public void add(byte[] records, int count) throws IOException {
    int length = header.recordLength();
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, LazFormat.USUAL_CHUNK - waitingCount);
      int needed = (waitingCount + step) * length;
      if (waiting.length < needed) {
        waiting = Arrays.copyOf(waiting, Math.min(2 * needed, LazFormat.USUAL_CHUNK * length));
      }
      System.arraycopy(records, done * length, waiting, waitingCount * length, step * length);
      waitingCount += step;
      done += step;
      if (waitingCount == LazFormat.USUAL_CHUNK) {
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
    Body body =
        () -> {
          for (byte[] chunk : encoded) {
            out.write(chunk);
          }
        };
    write(header, census, chunks, body, trailer, out);
  }

  /** Writes one file with the points of several that were written with this header, undecoded. */
  public static void join(LasHeader header, List<Part> parts, Trailer trailer, OutputStream out)
      throws IOException {
    PointCensus census = PointCensus.empty();
    List<Chunk> chunks = new ArrayList<>();
    for (Part part : parts) {
      try (LasFile file = LasFile.open(part.open())) {
        census = census.plus(file.census());
        chunks.addAll(file.data().chunks());
      }
    }
    Body body =
        () -> {
          for (Part part : parts) {
            try (LasFile file = LasFile.open(part.open())) {
              file.data().copyTo(out);
            }
          }
        };
    write(header, census, chunks, body, trailer, out);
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
      Body body,
      Trailer trailer,
      OutputStream out)
      throws IOException {
    LasHeader full = header;
    byte[] pointer = new byte[0];
    byte[] table = new byte[0];
    if (header.compressed()) {
      LazFormat format = lazFormat(header).fittedTo(chunks);
      full = header.with(Vlr.of(Vlr.Id.LASZIP, "LAZ compression", format.toBytes()));
      pointer = new byte[ChunkTable.POINTER_SIZE];
      table = ChunkTable.encode(format, chunks);
    }
    long pointsAt = HeaderBlock.size(full);
    long tableAt = pointsAt + pointer.length + chunks.stream().mapToLong(Chunk::bytes).sum();
    if (header.compressed()) {
      LittleEndian.put64(pointer, 0, tableAt);
    }
    Layout layout = trailer.placed(pointsAt, tableAt + table.length);
    out.write(new HeaderBlock(full, census, layout).toBytes());
    out.write(pointer);
    body.write();
    out.write(table);
    trailer.copyTo(out);
  }

  private static LazFormat lazFormat(LasHeader header) {
    return LazFormat.of(header.format().id(), header.recordLength());
  }
}
