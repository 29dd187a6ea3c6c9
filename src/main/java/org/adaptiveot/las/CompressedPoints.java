package org.adaptiveot.las;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkDecoder;
import org.adaptiveot.las.laz.ChunkTable;
import org.adaptiveot.las.laz.LazFormat;

/** Records in LAZ chunks. A range that starts inside a chunk costs the points before it too. */
record CompressedPoints(ByteSource source, LazFormat format, ChunkTable table, int length)
    implements PointData {
  static CompressedPoints checked(ByteSource source, HeaderBlock block, long end)
      throws IOException {
    LasHeader header = block.header();
    byte[] record =
        header
            .content(Vlr.Id.LASZIP)
            .orElseThrow(() -> new Damage("is compressed, but lacks the LASzip record"));
    LazFormat format = LazFormat.parse(record, header.format().id(), header.recordLength());
    ChunkTable table =
        ChunkTable.read(format, source, block.layout().pointsAt(), end, block.census().points());
    return new CompressedPoints(source, format, table, header.recordLength());
  }

  @Override
  public void read(long first, long count, BitSet wanted, PointFile.Sink sink) throws IOException {
    byte[] records = new byte[BATCH_BYTES];
    long chunkFirst = 0;
    long position = table.start();
    for (Chunk chunk : table.chunks()) {
      long from = Math.max(first, chunkFirst);
      long to = Math.min(first + count, chunkFirst + chunk.points());
      if (from < to) {
        ChunkDecoder decoder = new ChunkDecoder(format, source, position, chunk, wanted);
        decode(decoder, from - chunkFirst, records, (unwanted, size) -> {});
        decode(decoder, to - from, records, sink);
      }
      chunkFirst += chunk.points();
      position += chunk.bytes();
    }
  }

  private void decode(ChunkDecoder decoder, long count, byte[] records, PointFile.Sink sink)
      throws IOException {
    int batch = records.length / length;
    for (long done = 0; done < count; done += batch) {
      int step = (int) Math.min(batch, count - done);
      decoder.read(records, step);
      sink.accept(records, step);
    }
  }

  @Override
  public List<Chunk> chunks() {
    return table.chunks();
  }

  @Override
  public long start() {
    return table.start();
  }
}
