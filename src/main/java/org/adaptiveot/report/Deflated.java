package org.adaptiveot.report;

import java.io.ByteArrayInputStream;
import java.util.Base64;
import java.util.function.IntUnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.DeflaterInputStream;
import org.apache.commons.io.function.Uncheck;

/** Arrays as a page carries them, deflated and in Base64. deflated.js reads them. */
final class Deflated {
  private Deflated() {}

  static String bytes(byte[] plain) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    var packed = new DeflaterInputStream(new ByteArrayInputStream(plain), deflater, 1 << 16);
    byte[] bytes = Uncheck.get(packed::readAllBytes);
    deflater.end();
    return Base64.getEncoder().encodeToString(bytes);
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
