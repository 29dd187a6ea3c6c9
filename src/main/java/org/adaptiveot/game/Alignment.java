package org.adaptiveot.game;

import org.adaptiveot.math.Kernel;

/**
 * Finds the index of an array at which whole vectors start in memory. Vectors that straddle cache
 * lines take twice as long, and Java neither says where an array lies nor keeps it there, so this
 * times a short loop at each index now and then. The answer changes speed alone, never a result.
 */
final class Alignment {
  private static final int PROBE_LENGTH = 512;
  private static final int PROBE_ROUNDS = 3;

  /** A probe takes some microseconds, and the garbage collector moves an array only rarely. */
  private static final long TRUSTED_NANOS = 5_000_000;

  private int first;
  private long measuredAt = System.nanoTime();

  /** The index, which is below the kernel's lanes. The start of the array is overwritten. */
  int firstIndex(double[] memory, Kernel kernel) {
    if (System.nanoTime() - measuredAt > TRUSTED_NANOS) {
      long least = Long.MAX_VALUE;
      for (int probe = 0; probe < PROBE_ROUNDS * kernel.lanes(); probe++) {
        int index = probe % kernel.lanes();
        long began = System.nanoTime();
        for (int repeat = 0; repeat < 4; repeat++) {
          kernel.affine(0, memory, index + PROBE_LENGTH, 1, memory, index, PROBE_LENGTH);
        }
        measuredAt = System.nanoTime();
        if (measuredAt - began < least) {
          least = measuredAt - began;
          first = index;
        }
      }
    }
    return first;
  }

  /** The array has been replaced. */
  void forget() {
    measuredAt -= TRUSTED_NANOS;
  }
}
