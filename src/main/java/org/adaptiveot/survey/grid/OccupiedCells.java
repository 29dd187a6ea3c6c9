package org.adaptiveot.survey.grid;

/**
 * Numbers the occupied cells of an unbounded grid in plan. Cells are kept as bit masks of eight by
 * eight, so memory follows the points and not their extent, and neighbours get nearby numbers.
 */
public final class OccupiedCells {
  public static final int EMPTY = -1;

  private long[] keys = new long[64];
  private long[] masks = new long[64];
  private int[] firsts = new int[0];
  private int pages;

  /** Marks a cell as occupied. All cells must be added before {@link #number} is called. */
  public void add(int i, int j) {
    long key = key(i, j);
    int slot = slot(key);
    if (masks[slot] == 0) {
      keys[slot] = key;
      pages++;
    }
    masks[slot] |= bit(i, j);
    if (3 * pages > keys.length) {
      grow();
    }
  }

  /** Gives each cell its number, and returns how many there are. */
  public int number() {
    firsts = new int[keys.length];
    int count = 0;
    for (int slot = 0; slot < keys.length; slot++) {
      firsts[slot] = count;
      count += Long.bitCount(masks[slot]);
    }
    return count;
  }

  /** The cell's number, or {@link #EMPTY}. */
  public int find(int i, int j) {
    int slot = slot(key(i, j));
    long mask = masks[slot];
    long bit = bit(i, j);
    return (mask & bit) == 0 ? EMPTY : firsts[slot] + Long.bitCount(mask & (bit - 1));
  }

  private static long key(int i, int j) {
    return ((long) (j >> 3) << 32) + (i >> 3);
  }

  private static long bit(int i, int j) {
    return 1L << (((j & 7) << 3) | (i & 7));
  }

  /** Pages of one row take consecutive slots, which keeps neighbours close in memory. */
  private int slot(long key) {
    int last = keys.length - 1;
    int slot = ((int) (((key >> 3) * 0x9E3779B97F4A7C15L) >>> 40) * 8 + (int) (key & 7)) & last;
    while (keys[slot] != key && masks[slot] != 0) {
      slot = (slot + 9) & last;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldMasks = masks;
    keys = new long[2 * oldKeys.length];
    masks = new long[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldMasks[old] != 0) {
        int slot = slot(oldKeys[old]);
        keys[slot] = oldKeys[old];
        masks[slot] = oldMasks[old];
      }
    }
  }
}
