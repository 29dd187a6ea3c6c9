package org.adaptiveot.las.laz;

import static org.adaptiveot.las.bytes.LittleEndian.put32;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compresses records into one chunk. */
public final class ChunkEncoder {
  /** The layers of x, y and z are written even when nothing in them varies. */
  private static final int OBLIGATORY_LAYERS = 2;

  private ChunkEncoder() {}

  /** The chunk of the first {@code count} records, of which there is at least one. */
  public static byte[] encode(LazFormat format, byte[] records, int count) throws IOException {
    byte[] first = Arrays.copyOf(records, format.recordLength());
    ByteArrayOutputStream chunk = new ByteArrayOutputStream();
    chunk.write(first);
    if (format.isLayered()) {
      writeLayers(format, first, records, count, chunk);
    } else {
      Encoder encoder = new Encoder();
      feed(RecordModel.interleaved(format.items(), encoder, first), records, count, first.length);
      chunk.write(encoder.finish());
    }
    return chunk.toByteArray();
  }

  private static void writeLayers(
      LazFormat format, byte[] first, byte[] records, int count, ByteArrayOutputStream chunk)
      throws IOException {
    List<LayerBytes> layers = format.layers();
    @Nullable Encoder[] encoders = new Encoder[layers.size()];
    for (int i = 0; i < encoders.length; i++) {
      if (i < OBLIGATORY_LAYERS || layers.get(i).varies(records, count, first.length)) {
        encoders[i] = new Encoder();
      }
    }
    feed(new LayeredModel(format.items(), encoders, first), records, count, first.length);

    byte[] sizes = new byte[4 + 4 * encoders.length];
    put32(sizes, 0, count);
    ByteArrayOutputStream streams = new ByteArrayOutputStream();
    for (int i = 0; i < encoders.length; i++) {
      Encoder encoder = encoders[i];
      if (encoder != null) {
        byte[] stream = encoder.finish();
        put32(sizes, 4 + 4 * i, stream.length);
        streams.write(stream);
      }
    }
    chunk.write(sizes);
    streams.writeTo(chunk);
  }

  private static void feed(RecordModel model, byte[] records, int count, int length)
      throws IOException {
    byte[] point = new byte[length];
    for (int i = 1; i < count; i++) {
      System.arraycopy(records, i * length, point, 0, length);
      model.code(point);
    }
  }
}
