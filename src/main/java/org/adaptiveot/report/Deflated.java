package org.adaptiveot.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.function.IntUnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Arrays as a page carries them, deflated and in Base64. deflated.js reads them. */
final class Deflated {
  private Deflated() {}

  static String bytes(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }

  /** The low {@code width} bytes of some integers: every lowest byte first, which packs better. */
  static String integers(int count, int width, IntUnaryOperator value) {
    byte[] planes = new byte[count * width];
    for (int i = 0; i < count; i++) {
      int bits = value.applyAsInt(i);
      for (int plane = 0; plane < width; plane++) {
        planes[plane * count + i] = (byte) (bits >> (8 * plane));
      }
    }
    return bytes(planes);
  }
}
