package org.adaptiveot.math;

/**
 * The inner loops of stochastic descent, in single precision, on matrices held as rows. The scalar
 * and the vector implementation agree to rounding, and each always gives the same bits.
 */
public interface FloatKernel {
  /** Every count of columns must be a multiple of this. */
  int WIDTH = 32;

  /** The counterpart of {@link Kernel#chosen}. */
  static FloatKernel chosen() {
    return Kernel.chosen().isVector() ? new VectorFloatKernel() : new ScalarFloatKernel();
  }

  /** The least multiple of {@link #WIDTH} that holds so many columns. */
  static int padded(int columns) {
    return (columns + WIDTH - 1) / WIDTH * WIDTH;
  }

  /** out = a·b, in the first n columns. It has out's rows, and sums over b's. */
  void multiply(float[][] a, float[][] b, float[][] out, int n);

  /**
   * In each of n columns, writes log Σ exp of some rows to {@code value}, and replaces those rows
   * by their shares of that sum times a factor.
   */
  void softMaximum(float[][] rows, int from, int to, float factor, float[] value, int n);
}
