package org.adaptiveot.survey.grid;

import java.util.Arrays;

/** A growing list of indices, which may be emptied and used again. */
public final class Indices {
  private int[] values = new int[32];
  private int size;

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  public int get(int n) {
    return values[n];
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /** Turns counts into running totals, in place. */
  public static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }
}
