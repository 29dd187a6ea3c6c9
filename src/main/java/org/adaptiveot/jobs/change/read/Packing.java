package org.adaptiveot.jobs.change.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Rows of whole numbers as bytes, by frame-of-reference coding (Goldstein et al., 1998).
 * Neighbouring rows differ little, so in each run of them a column keeps a lower bound, and the
 * differences from that in as many bits as the largest needs.
 */
public final class Packing {
  /** Lengths are whole numbers of these steps: a micrometre, for specimens too. */
  private static final double STEPS_PER_METRE = 1_000_000;

  private static final int RUN = 128;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Packing() {}

  public static long steps(double metres) {
    return (long) Math.rint(metres * STEPS_PER_METRE);
  }

  public static double metres(long steps) {
    return steps / STEPS_PER_METRE;
  }

  /** Appends rows to a growing block, which starts with their count. */
  public static final class Writer {
    private final int columns;
    private final long[] run;
    private byte[] bytes = new byte[0];
    private int end = Long.BYTES;
    private int rows;

    public Writer(int columns) {
      this.columns = columns;
      run = new long[columns * RUN];
    }

    /** Adds the row that starts at an index. */
    public void add(long[] values, int from) {
      for (int column = 0, row = rows % RUN; column < columns; column++) {
        run[column * RUN + row] = values[from + column];
      }
      if (++rows % RUN == 0) {
        endRun(RUN);
      }
    }

    /** Ends the block. It has room at the end, since a reader always loads a whole word. */
    public byte[] toBytes() {
      endRun(rows % RUN);
      WORD.set(bytes, 0, (long) rows);
      return Arrays.copyOf(bytes, end + Long.BYTES);
    }

    private void endRun(int count) {
      int most = end + columns * (count + 3) * Long.BYTES;
      if (most > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(most, 2 * bytes.length));
      }
      for (int column = 0; column < columns && count > 0; column++) {
        end = put(run, column * RUN, column * RUN + count, bytes, end);
      }
    }

    /** Writes one column of a run, and returns where the next starts. */
    private static int put(long[] values, int from, int to, byte[] block, int start) {
      long differs = 0;
      long reach = 0;
      for (int k = from; k < to; k++) {
        long gap = values[k] - values[from];
        differs |= gap;
        reach |= gap ^ (gap >> 63);
      }
      // A number that starts within a byte must still lie in one word.
      int needed = differs == 0 ? 0 : Long.SIZE + 1 - Long.numberOfLeadingZeros(reach);
      int width = needed > Long.SIZE - Byte.SIZE ? Long.SIZE : needed;
      long least = values[from] - (width == 0 ? 0 : 1L << (width - 1));
      WORD.set(block, start, least);
      block[start + Long.BYTES] = (byte) width;
      int at = start + Long.BYTES + 1;
      long pending = 0;
      int bits = 0;
      for (int k = width == 0 ? to : from; k < to; k++) {
        long value = values[k] - least;
        pending |= value << bits;
        bits += width;
        if (bits >= Long.SIZE) {
          WORD.set(block, at, pending);
          at += Long.BYTES;
          bits -= Long.SIZE;
          pending = value >>> 1 >>> (width - bits - 1);
        }
      }
      WORD.set(block, at, pending);
      return at + (bits + 7) / Byte.SIZE;
    }
  }

  /** How many rows a block holds. */
  public static int rows(byte[] block) {
    return (int) (long) WORD.get(block, 0);
  }

  /** The rows of some blocks, one after another. */
  public static long[] unpack(List<byte[]> blocks, int columns) {
    long[] values =
        new long[Math.toIntExact(columns * blocks.stream().mapToLong(Packing::rows).sum())];
    int from = 0;
    for (byte[] block : blocks) {
      int at = Long.BYTES;
      for (int left = rows(block); left > 0; left -= RUN) {
        int count = Math.min(left, RUN);
        for (int column = 0; column < columns; column++) {
          at = get(block, at, values, from + column, count, columns);
        }
        from += count * columns;
      }
    }
    return values;
  }

  /** Reads one column of a run, and returns where the next starts. */
  private static int get(byte[] block, int at, long[] values, int from, int count, int stride) {
    long least = (long) WORD.get(block, at);
    int width = block[at + Long.BYTES];
    long mask = width == 0 ? 0 : -1L >>> -width;
    int start = at + Long.BYTES + 1;
    for (int k = 0; k < count; k++) {
      long word = (long) WORD.get(block, start + ((k * width) >> 3));
      values[from + k * stride] = least + ((word >>> ((k * width) & 7)) & mask);
    }
    return start + (count * width + 7) / Byte.SIZE;
  }
}
