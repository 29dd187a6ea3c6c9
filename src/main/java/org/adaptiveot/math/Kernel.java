package org.adaptiveot.math;

/**
 * The inner loops of the solvers, on n entries of arrays. An output may be one of the inputs. The
 * scalar and the vector implementation agree to rounding, and each always gives the same bits.
 *
 * <p>The methods that take one {@code memory} work on rows that start at the given indices of it,
 * and need n to be a multiple of the lanes. The others take any n.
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

  /** The kernel that needs no Vector API. */
  static Kernel scalar() {
    return ScalarKernel.INSTANCE;
  }

  /** "vector" or "scalar". */
  String name();

  /** The numbers that one instruction works on. */
  int lanes();

  /** Whether this JVM may load classes that use the Vector API, and gains by it. */
  default boolean isVector() {
    return lanes() > 1;
  }

  /** out = exp(factor·a), within 2 ulp. Below −708 it may give zero, and above 709 infinity. */
  void exp(double factor, double[] a, int from, double[] out, int to, int n);

  /** Σ a·b. */
  double dot(double[] a, int fromA, double[] b, int fromB, int n);

  /** out = factor·a + offset. */
  void affine(double factor, double[] a, int from, double offset, double[] out, int to, int n);

  /** out = a·b. */
  void multiply(double[] a, int fromA, double[] b, int fromB, double[] out, int to, int n);

  /** out = factor·a + b. */
  void scaleAdd(double factor, double[] a, double[] b, double[] out, int n);

  /** out = √a. */
  void sqrt(double[] memory, int a, int out, int n);

  /** out = a·b + factor·c. */
  void multiplyAdd(double[] memory, int a, int b, double factor, int c, int out, int n);

  /** out = offset + Σ factors[k]·rows[k], over the three k that start at {@code from}. */
  void combineThree(
      double[] memory, double[] factors, int[] rows, int from, double offset, int out, int n);

  /** out = a·b + c·d. */
  void twoProducts(double[] memory, int a, int b, int c, int d, int out, int n);

  /** out = Σ a[k]·b[k], over the three k that start at {@code from}. */
  void threeProducts(double[] memory, int[] a, int[] b, int from, int out, int n);

  /**
   * Adds the dot products of three left rows with four right rows to running sums, all in
   * registers. Each lane keeps a sum of its own: those of {@code left[row + i]} and {@code
   * right[column + j]} start at {@code sums[row + i] + (column + j) * lanes}.
   */
  void addTwelveDots(
      double[] memory, int[] left, int row, int[] right, int column, int[] sums, int n);
}
