package org.adaptiveot.math;

import java.util.Arrays;

/**
 * The inner loops of the solvers, on arrays of one length. An output may be one of the inputs. The
 * scalar and the vector implementation agree to rounding, and each always gives the same bits.
 */
public interface Kernel {
  /** The kernel of this JVM, chosen once: the vector one wherever it can run well. */
  static Kernel chosen() {
    return KernelChoice.CHOSEN.kernel();
  }

  /** Why {@link #chosen} is what it is, as a sentence. */
  static String reason() {
    return KernelChoice.CHOSEN.reason();
  }

  /** "vector" or "scalar". */
  default String name() {
    return isVector() ? "vector" : "scalar";
  }

  /** The numbers that one instruction works on. */
  int lanes();

  /** Whether this JVM may load classes that use the Vector API, and gains by it. */
  default boolean isVector() {
    return lanes() > 1;
  }

  /** out = exp(factor·a), within 2 ulp. Below −708 it may give zero, and above 709 infinity. */
  void exp(double factor, double[] a, double[] out);

  /** out = p·a + q·b. The JIT vectorises this and {@link #multiplyAdd} by itself. */
  default void combine(double p, double[] a, double q, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = p * a[i] + q * b[i];
    }
  }

  /**
   * The product of matrices out = a·b, on as many rows of b as a has columns. Zeros in a are free.
   */
  default void multiply(double[][] a, double[][] b, double[][] out) {
    for (int i = 0; i < a.length; i++) {
      Arrays.fill(out[i], 0);
      for (int k = 0; k < a[i].length; k++) {
        if (a[i][k] != 0) {
          combine(a[i][k], b[k], 1, out[i], out[i]);
        }
      }
    }
  }

  /** Replaces some rows by their exponentials' shares of each column, times a factor. */
  default void softMaximum(double[][] rows, int from, int to, double factor, double[] scratch) {
    System.arraycopy(rows[from], 0, scratch, 0, scratch.length);
    for (int k = from + 1; k < to; k++) {
      for (int i = 0; i < scratch.length; i++) {
        scratch[i] = Math.max(scratch[i], rows[k][i]);
      }
    }
    for (int k = from; k < to; k++) {
      combine(-1, scratch, 1, rows[k], rows[k]);
      exp(1, rows[k], rows[k]);
    }
    System.arraycopy(rows[from], 0, scratch, 0, scratch.length);
    for (int k = from + 1; k < to; k++) {
      combine(1, rows[k], 1, scratch, scratch);
    }
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] = factor / scratch[i];
    }
    for (int k = from; k < to; k++) {
      multiplyAdd(rows[k], scratch, 0, scratch, rows[k]);
    }
  }

  /** out = a·b + factor·c. */
  default void multiplyAdd(double[] a, double[] b, double factor, double[] c, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i] + factor * c[i];
    }
  }

  /**
   * Adds the dot products of two lefts with each of four rights, or as many as remain, to their
   * running sums. Each lane keeps a sum of its own, and those of {@code rights[j]} start at j times
   * the lanes. The length must be a multiple of the lanes, and the sums have room for three more
   * rights. A left that is given twice, with the same sums, is added once.
   */
  void addDots(
      double[] left, double[] next, double[][] rights, int first, double[] sums, double[] nextSums);
}
