package org.adaptiveot.math;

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

  /** out = p·a + q·b. */
  void combine(double p, double[] a, double q, double[] b, double[] out);

  /** out = a·b + factor·c. */
  void multiplyAdd(double[] a, double[] b, double factor, double[] c, double[] out);

  /**
   * Adds the dot product of {@code left} with each of four rights, or as many as remain, to running
   * sums. Each lane keeps a sum of its own, and those of {@code rights[j]} start at j times the
   * lanes. The length must be a multiple of the lanes, and the sums have room for three more
   * rights.
   */
  void addFourDots(double[] left, double[][] rights, int first, double[] sums);
}
