package org.adaptiveot.jobs.change.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Whole numbers as bytes for the shuffle. Neighbouring points differ little, so callers store
 * differences, and a number takes a byte for every seven of its bits. The first byte's trailing
 * zeros tell how many follow, so that a number moves as one word, with no branch on its length.
 */
public final class Packing {
  /** Lengths are whole numbers of these steps: a micrometre, for specimens too. */
  private static final double STEPS_PER_METRE = 1_000_000;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Packing() {}

  public static long steps(double metres) {
    return (long) Math.rint(metres * STEPS_PER_METRE);
  }

  public static double metres(long steps) {
    return steps / STEPS_PER_METRE;
  }

  /** Appends numbers to a growing block, which starts with the count of its rows. */
  public static final class Writer {
    private byte[] bytes = new byte[64];
    private int end = Long.BYTES;
    private int rows;

    public void put(long value) {
      if (end + 2 * Long.BYTES > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * bytes.length);
      }
      long folded = (value << 1) ^ (value >> 63);
      int length = (Long.SIZE + 6 - Long.numberOfLeadingZeros(folded | 1)) / 7;
      if (length <= Long.BYTES) {
        WORD.set(bytes, end, (2 * folded + 1) << (length - 1));
        end += length;
      } else { // a zero byte, and then the whole word
        WORD.set(bytes, end + 1, folded);
        end += 1 + Long.BYTES;
      }
    }

    public void endRow() {
      rows++;
    }

    /** With room at the end, since a reader always loads a whole word. */
    public byte[] toBytes() {
      WORD.set(bytes, 0, (long) rows);
      return Arrays.copyOf(bytes, end + Long.BYTES);
    }
  }

  /** How many rows a block holds. */
  public static int rows(byte[] block) {
    return (int) (long) WORD.get(block, 0);
  }

  /** Reads a block's numbers in order. */
  public static final class Reader {
    private final byte[] bytes;
    private int at = Long.BYTES;

    public Reader(byte[] bytes) {
      this.bytes = bytes;
    }

    public long next() {
      long word = (long) WORD.get(bytes, at);
      int length = Long.numberOfTrailingZeros(word) + 1;
      long folded;
      if (length <= Long.BYTES) {
        folded = (word >>> length) & ((1L << (7 * length)) - 1);
        at += length;
      } else {
        folded = (long) WORD.get(bytes, at + 1);
        at += 1 + Long.BYTES;
      }
      return (folded >>> 1) ^ -(folded & 1);
    }
  }
}
