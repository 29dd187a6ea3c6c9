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
  public void combine(double p, double[] a, double q, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = p * a[i] + q * b[i];
    }
  }

  @Override
  public void multiplyAdd(double[] a, double[] b, double factor, double[] c, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i] + factor * c[i];
    }
  }

  @Override
  public void addFourDots(double[] left, double[][] rights, int first, double[] sums) {
    for (int j = first; j < Math.min(first + 4, rights.length); j++) {
      sums[j] += Dense.dot(left, rights[j]);
    }
  }
}
