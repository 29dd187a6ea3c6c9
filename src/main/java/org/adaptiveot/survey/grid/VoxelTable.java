package org.adaptiveot.survey.grid;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** Numbers the occupied cells of an unbounded grid in the order in which they are first met. */
public final class VoxelTable {
  public static final int ABSENT = -1;

  private static final int BITS = 21;
  private static final long MASK = (1L << BITS) - 1;

  /** The bits of a key that tell a cell's place in its square of four by four. */
  private static final long IN_SQUARE = key(3L, 3L, 0L);

  /** Odd, so that probing visits every slot, and past the slots of one square. */
  private static final int PROBE = 17;

  private long[] keys;
  private int[] slots;
  private int size;
  private int latest;

  public VoxelTable(int expected) {
    keys = new long[Integer.highestOneBit(Math.max(expected, 8)) * 2];
    slots = new int[2 * keys.length];
    Arrays.fill(slots, ABSENT);
  }

  /** The key of the unit cell that holds a place. Keys repeat every two million cells. */
  public static long key(double x, double y, double z) {
    return key((long) Math.floor(x), (long) Math.floor(y), (long) Math.floor(z));
  }

  public static long key(long i, long j, long k) {
    return ((i & MASK) << (2 * BITS)) | ((j & MASK) << BITS) | (k & MASK);
  }

  /** How many points share a cell with the median one of so many, whose keys are given by index. */
  public static int medianCrowd(int points, IntToLongFunction keyOf) {
    VoxelTable cells = new VoxelTable(points / 8);
    int[] counts = new int[points];
    for (int i = 0; i < points; i++) {
      counts[cells.add(keyOf.applyAsLong(i))]++;
    }
    Arrays.sort(counts, 0, cells.size());
    int cell = 0;
    for (int passed = counts[0]; passed < points / 2; passed += counts[cell]) {
      cell++;
    }
    return counts[cell];
  }

  public int size() {
    return size;
  }

  /** The cells' keys, by number. */
  public long[] keys() {
    return Arrays.copyOf(keys, size);
  }

  /** The cell's number, which is new if the cell is. */
  public int add(long key) {
    // Points mostly come in the order of their places.
    if (keys[latest] == key && size > 0) {
      return latest;
    }
    int slot = slot(key);
    latest = slots[slot];
    if (latest == ABSENT) {
      latest = size;
      keys[size] = key;
      slots[slot] = size++;
      if (size == keys.length) {
        grow();
      }
    }
    return latest;
  }

  /** The cell's number, or {@link #ABSENT}. */
  public int find(long key) {
    return slots[slot(key)];
  }

  /** The cells of a square take consecutive slots, which keeps neighbours close in memory. */
  private int slot(long key) {
    int last = slots.length - 1;
    long square = ((key & ~IN_SQUARE) * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(last);
    int slot = (int) (square + ((key >>> (2 * BITS)) & 3) + 4 * ((key >>> BITS) & 3)) & last;
    while (slots[slot] != ABSENT && keys[slots[slot]] != key) {
      slot = (slot + PROBE) & last;
    }
    return slot;
  }

  private void grow() {
    keys = Arrays.copyOf(keys, 2 * size);
    slots = new int[4 * size];
    Arrays.fill(slots, ABSENT);
    for (int cell = 0; cell < size; cell++) {
      slots[slot(keys[cell])] = cell;
    }
  }
}
