package org.adaptiveot.las;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adaptiveot.las.bytes.LittleEndian;

/** The kinds of number that a point record can hold, in the order of LAS's codes for them. */
public enum DataType {
  UINT8(1),
  INT8(1),
  UINT16(2),
  INT16(2),
  UINT32(4),
  INT32(4),
  UINT64(8),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int size;

  DataType(int size) {
    this.size = size;
  }

  /** The type of so many bits whose name starts with a letter: U, I or F. */
  public static Optional<DataType> of(String initial, long bits) {
    return Stream.of(values())
        .filter(type -> type.name().substring(0, 1).equals(initial) && 8L * type.size == bits)
        .findAny();
  }

  /** The type with a number from 1 to 10 in an extra-bytes descriptor. */
  public static DataType withCode(int code) {
    return values()[code - 1];
  }

  int code() {
    return List.of(values()).indexOf(this) + 1;
  }

  public int size() {
    return size;
  }

  public boolean isInteger() {
    return this != FLOAT32 && this != FLOAT64;
  }

  /** An integer's value, or the bits of a float. A UINT64 from 2^63 up comes out negative. */
  public long bits(byte[] bytes, int at) {
    return switch (this) {
      case UINT8 -> LittleEndian.u8(bytes, at);
      case INT8 -> bytes[at];
      case UINT16 -> LittleEndian.u16(bytes, at);
      case INT16 -> (short) LittleEndian.u16(bytes, at);
      case UINT32 -> LittleEndian.u32(bytes, at);
      case INT32, FLOAT32 -> LittleEndian.i32(bytes, at);
      case UINT64, INT64, FLOAT64 -> LittleEndian.i64(bytes, at);
    };
  }

  void putBits(byte[] bytes, int at, long bits) {
    switch (size) {
      case 1 -> bytes[at] = (byte) bits;
      case 2 -> LittleEndian.put16(bytes, at, (int) bits);
      case 4 -> LittleEndian.put32(bytes, at, (int) bits);
      default -> LittleEndian.put64(bytes, at, bits);
    }
  }

  public double valueOf(long bits) {
    return switch (this) {
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
      case UINT64 -> bits < 0 ? bits + 0x1p64 : (double) bits;
      default -> (double) bits;
    };
  }

  /** The bits of the nearest number of this type, if it has one that near. */
  long bitsOf(double value) {
    return switch (this) {
      case FLOAT32 -> Float.floatToRawIntBits((float) value);
      case FLOAT64 -> Double.doubleToRawLongBits(value);
      default -> Math.round(value >= 0x1p63 ? value - 0x1p64 : value);
    };
  }
}
