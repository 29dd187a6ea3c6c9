package org.adaptiveot.math;

/** The kernel in plain loops. */
final class ScalarKernel implements Kernel {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void exp(double factor, double[] a, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.exp(factor * a[i]);
    }
  }

  @Override
  public void addDots(
      double[] left,
      double[] next,
      double[][] rights,
      int first,
      double[] sums,
      double[] nextSums) {
    for (int j = first; j < Math.min(first + 4, rights.length); j++) {
      double sum = sums[j] + Dense.dot(left, rights[j]);
      nextSums[j] += Dense.dot(next, rights[j]);
      sums[j] = sum;
    }
  }
}
