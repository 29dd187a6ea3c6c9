package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Box;

/**
 * A growing list of one epoch's points. Coordinates are whole {@linkplain Packing#steps steps} in
 * the common frame, so that a point is the same number whichever tile brought it.
 */
public final class Points {
  private static final int COLUMNS = 5;

  /** The bit of a kind that marks a point which the ground filter chose. */
  static final int FILTERED_GROUND = 1 << Short.SIZE;

  private long[] rows;
  private int size;

  public Points(int expected) {
    rows = new long[COLUMNS * Math.max(expected, 1)];
  }

  /** Appends points to a block, each as its difference from the one before. */
  public static final class Packer {
    private final Packing.Writer out = new Packing.Writer();
    private final long[] last = new long[COLUMNS];

    public void add(Points points, int i) {
      for (int column = 0; column < COLUMNS; column++) {
        long value = points.rows[COLUMNS * i + column];
        out.put(value - last[column]);
        last[column] = value;
      }
      out.endRow();
    }

    public byte[] toBytes() {
      return out.toBytes();
    }
  }

  public static Points unpacked(Iterable<byte[]> blocks) {
    long total = 0;
    for (byte[] block : blocks) {
      total += Packing.rows(block);
    }
    Points points = new Points(Math.toIntExact(total));
    int at = 0;
    for (byte[] block : blocks) {
      Packing.Reader in = new Packing.Reader(block);
      long[] last = new long[COLUMNS];
      for (int left = Packing.rows(block); left > 0; left--) {
        for (int column = 0; column < COLUMNS; column++) {
          last[column] += in.next();
          points.rows[at++] = last[column];
        }
      }
    }
    points.size = (int) total;
    return points;
  }

  public byte[] packed() {
    Packer packer = new Packer();
    for (int i = 0; i < size; i++) {
      packer.add(this, i);
    }
    return packer.toBytes();
  }

  /** The points whose {@linkplain #lot lots} are below a share. */
  public byte[] packedShare(double share) {
    Packer packer = new Packer();
    for (int i = 0; i < size; i++) {
      if (lot(i) < share) {
        packer.add(this, i);
      }
    }
    return packer.toBytes();
  }

  /** The points in a box of the frame. */
  public byte[] packedWithin(Box box) {
    long west = Packing.steps(box.west());
    long south = Packing.steps(box.south());
    long east = Packing.steps(box.east());
    long north = Packing.steps(box.north());
    Packer packer = new Packer();
    for (int i = 0; i < size; i++) {
      if (x(i) >= west && x(i) < east && y(i) >= south && y(i) < north) {
        packer.add(this, i);
      }
    }
    return packer.toBytes();
  }

  /** The points at the so many places with the lowest {@linkplain #lot lots}. */
  public byte[] packedLowest(int places) {
    return packedShare(lotAfter(places));
  }

  /** The lowest lot but so many, or 1 if there are no more places than that. */
  double lotAfter(int places) {
    if (size <= places) {
      return 1;
    }
    double[] lots = new double[size];
    Arrays.setAll(lots, this::lot);
    Arrays.sort(lots);
    int passed = 0;
    for (int k = 1; k < lots.length; k++) {
      if (lots[k] > lots[k - 1] && ++passed == places) {
        return lots[k];
      }
    }
    return 1;
  }

  /**
   * Appends a point.
   *
   * @param id the point's place in the run: see {@link Batch#id}
   * @param kind the returns in the low byte, the class in the next, and then flags
   */
  public void add(long x, long y, long z, int kind, long id) {
    if (COLUMNS * size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * rows.length);
    }
    set(size++, x, y, z, kind, id);
  }

  public void set(int i, long x, long y, long z, int kind, long id) {
    int at = COLUMNS * i;
    rows[at] = x;
    rows[at + 1] = y;
    rows[at + 2] = z;
    rows[at + 3] = kind;
    rows[at + 4] = id;
  }

  /** Forgets all but the first so many. */
  void truncate(int count) {
    size = count;
  }

  static int classOf(int kind) {
    return kind >> Byte.SIZE & 0xFF;
  }

  public int size() {
    return size;
  }

  public long x(int i) {
    return rows[COLUMNS * i];
  }

  public long y(int i) {
    return rows[COLUMNS * i + 1];
  }

  public long z(int i) {
    return rows[COLUMNS * i + 2];
  }

  public int kind(int i) {
    return (int) rows[COLUMNS * i + 3];
  }

  public long id(int i) {
    return rows[COLUMNS * i + 4];
  }

  /** The smallest box that touches every point, in the frame's metres. */
  public Box bounds() {
    if (size == 0) {
      return Box.NOWHERE;
    }
    long west = Long.MAX_VALUE;
    long south = Long.MAX_VALUE;
    long east = Long.MIN_VALUE;
    long north = Long.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      west = Math.min(west, x(i));
      south = Math.min(south, y(i));
      east = Math.max(east, x(i));
      north = Math.max(north, y(i));
    }
    return new Box(
        Packing.metres(west), Packing.metres(south), Packing.metres(east), Packing.metres(north));
  }

  /** A number from 0 to 1 that looks random and depends only on where the point is. */
  public double lot(int i) {
    return lot(x(i), y(i), z(i));
  }

  public static double lot(long x, long y, long z) {
    long mixed = x * 0x9E3779B97F4A7C15L + y * 0xC2B2AE3D27D4EB4FL + z + 1;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return ((mixed ^ (mixed >>> 31)) >>> 11) * 0x1p-53;
  }

  boolean samePlace(int i, int j) {
    return x(i) == x(j) && y(i) == y(j) && z(i) == z(j);
  }

  /**
   * The points' indices in an order that their places alone decide. It follows a Z curve in plan,
   * so that neighbours on the ground are mostly neighbours in memory.
   */
  int[] spatialOrder() {
    Box bounds = bounds();
    long west = Packing.steps(bounds.west());
    long south = Packing.steps(bounds.south());
    long spread = Packing.steps(Math.max(bounds.width(), bounds.height())) + 1;
    int coarser = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(spread) - Short.SIZE);
    long[] keys = new long[size];
    for (int i = 0; i < size; i++) {
      long cell = spaced((x(i) - west) >>> coarser) | spaced((y(i) - south) >>> coarser) << 1;
      keys[i] = cell << Integer.SIZE | i;
    }
    keys = sortedByHighHalf(keys);
    int[] order = new int[size];
    int start = 0;
    for (int i = 0; i < size; i++) {
      order[i] = (int) keys[i];
      if (i + 1 == size || (keys[i + 1] ^ keys[i]) >>> Integer.SIZE != 0) {
        sortCell(order, start, i + 1);
        start = i + 1;
      }
    }
    return order;
  }

  private void sortCell(int[] order, int from, int to) {
    if (to - from > 16) {
      int[] sorted =
          IntStream.range(from, to)
              .mapToObj(k -> order[k])
              .sorted(this::compare)
              .mapToInt(Integer::intValue)
              .toArray();
      System.arraycopy(sorted, 0, order, from, sorted.length);
      return;
    }
    for (int k = from + 1; k < to; k++) {
      int point = order[k];
      int at = k;
      for (; at > from && compare(order[at - 1], point) > 0; at--) {
        order[at] = order[at - 1];
      }
      order[at] = point;
    }
  }

  private int compare(int i, int j) {
    return Arrays.compare(
        rows, COLUMNS * i, COLUMNS * (i + 1), rows, COLUMNS * j, COLUMNS * (j + 1));
  }

  /** A radix sort: several times as fast as comparing, at a window's size. */
  private static long[] sortedByHighHalf(long[] keys) {
    final int bits = 11;
    final int mask = (1 << bits) - 1;
    long[] from = keys;
    long[] to = new long[keys.length];
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += bits) {
      int[] starts = new int[mask + 2];
      for (long key : from) {
        starts[((int) (key >>> shift) & mask) + 1]++;
      }
      for (int digit = 0; digit <= mask; digit++) {
        starts[digit + 1] += starts[digit];
      }
      for (long key : from) {
        to[starts[(int) (key >>> shift) & mask]++] = key;
      }
      long[] free = from;
      from = to;
      to = free;
    }
    return from;
  }

  /** Sixteen bits with a zero between each two. */
  private static long spaced(long value) {
    long bits = (value | value << 8) & 0x00FF00FFL;
    bits = (bits | bits << 4) & 0x0F0F0F0FL;
    bits = (bits | bits << 2) & 0x33333333L;
    return (bits | bits << 1) & 0x55555555L;
  }
}
