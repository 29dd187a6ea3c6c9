package org.adaptiveot.las;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * One named number of a point record. Its value is what is stored, times the scale, plus the
 * offset.
 *
 * @param at the first byte within the record
 * @param mask the bits that it takes of a shared byte, or 0 if it takes its whole type
 */
public record Attribute(String name, DataType type, int at, int mask, double scale, double offset)
    implements Serializable {
  static Attribute plain(String name, DataType type, int at) {
    return new Attribute(name, type, at, 0, 1, 0);
  }

  static Attribute packed(String name, int at, int mask) {
    return new Attribute(name, DataType.UINT8, at, mask, 1, 0);
  }

  /** The bytes of a record that hold these attributes. */
  public static BitSet bytesOf(List<Attribute> attributes) {
    BitSet bytes = new BitSet();
    attributes.forEach(one -> bytes.set(one.at, one.at + one.type.size()));
    return bytes;
  }

  public boolean isScaled() {
    return scale != 1 || offset != 0;
  }

  /** The stored integer of the record that starts at {@code record}. */
  public long stored(byte[] records, int record) {
    return mask == 0
        ? type.bits(records, record + at)
        : (records[record + at] & mask) >> Integer.numberOfTrailingZeros(mask);
  }

  /** The value in the record that starts at {@code record}. */
  public double get(byte[] records, int record) {
    double stored = type.valueOf(stored(records, record));
    return isScaled() ? stored * scale + offset : stored;
  }

  /** Stores a value, rounded to the type. An integer that does not fit is refused, not wrapped. */
  public void set(byte[] records, int record, double value) {

    double unscaled = isScaled() ? (value - offset) / scale : value;
    long bits = type.bitsOf(unscaled);
    if (mask != 0) {
      bits =
          (records[record + at] & ~mask) | ((bits << Integer.numberOfTrailingZeros(mask)) & mask);
    }
    type.putBits(records, record + at, bits);
    if (type.isInteger() && !(Math.abs(type.valueOf(stored(records, record)) - unscaled) <= 0.5)) {
      throw new IllegalArgumentException(name + " cannot hold " + value);
    }
  }
}
