package org.adaptiveot.math;

/**
 * The sums under one lens. Its weight is (1 − r²/R²)³, a bell close to a Gaussian that needs no
 * exponential and ends at R.
 */
public interface LensKernel {
  /** R over the bell's standard deviation on a plane. */
  double RADIUS_PER_WIDTH = Math.sqrt(10);

  /** Columns must be readable this far past the end of a run. */
  int PADDING = 16;

  /** Where the sum of weights is. */
  int MASS = 0;

  /** Where the sum of squared weights is. */
  int SQUARES = 1;

  /** Where the three first moments about the centre start. */
  int FIRST = 2;

  /** Where the second moments about the centre start, packed as in {@link Symmetric}. */
  int SECOND = 5;

  int SUMS = SECOND + Symmetric.SIZE;

  /** The vector kernel where this JVM has one. */
  static LensKernel chosen() {
    return Kernel.chosen().isVector() ? new VectorLensKernel() : scalar();
  }

  static LensKernel scalar() {
    return new ScalarLensKernel();
  }

  /**
   * Writes the sums over some runs of voxels.
   *
   * @param voxels the columns x, y, z and count
   * @param runs the start and end of each run, in its first {@code length} values
   */
  void sum(float[][] voxels, int[] runs, int length, float[] centre, float radius, float[] sums);
}
