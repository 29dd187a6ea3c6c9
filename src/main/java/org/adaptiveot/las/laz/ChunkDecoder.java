package org.adaptiveot.las.laz;

import static org.adaptiveot.las.bytes.Damage.number;
import static org.adaptiveot.las.bytes.LittleEndian.u32;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.jspecify.annotations.Nullable;

/** Decodes the records of one chunk in order, and checks that they use up its bytes exactly. */
public final class ChunkDecoder {
  private final long start;
  private final long points;
  private final byte[] point;
  private final List<Decoder> streams = new ArrayList<>();
  private final RecordModel model;
  private long done;

  /**
   * Opens the chunk at {@code start}.
   *
   * @param wanted the bytes of a record that must be right; a layered chunk skips the other layers
   */
  public ChunkDecoder(LazFormat format, ByteSource source, long start, Chunk chunk, BitSet wanted)
      throws IOException {
    this.start = start;
    points = chunk.points();
    point = source.read(start, format.recordLength());
    long end = start + chunk.bytes();
    if (format.isLayered()) {
      model = new LayeredModel(format.items(), openLayers(format, source, end, wanted), point);
    } else {
      streams.add(new Decoder(source, start + point.length, end));
      model = RecordModel.interleaved(format.items(), streams.get(0), point);
    }
  }

  private @Nullable Decoder[] openLayers(
      LazFormat format, ByteSource source, long end, BitSet wanted) throws IOException {
    List<LayerBytes> layers = format.layers();
    byte[] sizes = source.read(start + point.length, 4 + 4 * layers.size());
    long at = start + point.length + sizes.length;
    long total = 0;
    for (int i = 0; i < layers.size(); i++) {
      total += u32(sizes, 4 + 4 * i);
    }
    if (u32(sizes, 0) != points || at + total != end) {
      throw new Damage(
          "has a chunk at byte "
              + number(start)
              + " that disagrees with the header or chunk table");
    }
    @Nullable Decoder[] decoders = new Decoder[layers.size()];
    for (int i = 0; i < decoders.length; i++) {
      long size = u32(sizes, 4 + 4 * i);
      if (i == 0 || (size > 0 && layers.get(i).holdsAnyOf(wanted))) {
        Decoder decoder = new Decoder(source, at, at + size);
        decoders[i] = decoder;
        streams.add(decoder);
      }
      at += size;
    }
    return decoders;
  }

  /** Decodes the next {@code count} records to the start of the array. */
  public void read(byte[] records, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      if (done++ > 0) {
        model.code(point);
      }
      System.arraycopy(point, 0, records, i * point.length, point.length);
    }
    if (done == points && streams.stream().anyMatch(stream -> stream.unread() > 0)) {
      throw new Damage(
          "has a chunk at byte "
              + number(start)
              + " that is damaged or holds more than the "
              + number(points)
              + " points promised");
    }
  }
}
