package org.adaptiveot.math;

/** The kernel in plain loops. */
final class ScalarKernel implements Kernel {
  static final Kernel INSTANCE = new ScalarKernel();

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void exp(double factor, double[] a, int from, double[] out, int to, int n) {
    for (int i = 0; i < n; i++) {
      out[to + i] = Math.exp(factor * a[from + i]);
    }
  }

  @Override
  public double dot(double[] a, int fromA, double[] b, int fromB, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += a[fromA + i] * b[fromB + i];
    }
    return sum;
  }

  @Override
  public void affine(
      double factor, double[] a, int from, double offset, double[] out, int to, int n) {
    for (int i = 0; i < n; i++) {
      out[to + i] = factor * a[from + i] + offset;
    }
  }

  @Override
  public void scaleAdd(double factor, double[] a, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = factor * a[i] + b[i];
    }
  }

  @Override
  public void multiply(double[] a, int fromA, double[] b, int fromB, double[] out, int to, int n) {
    for (int i = 0; i < n; i++) {
      out[to + i] = a[fromA + i] * b[fromB + i];
    }
  }

  @Override
  public void sqrt(double[] memory, int a, int out, int n) {
    for (int i = 0; i < n; i++) {
      memory[out + i] = Math.sqrt(memory[a + i]);
    }
  }

  @Override
  public void multiplyAdd(double[] memory, int a, int b, double factor, int c, int out, int n) {
    for (int i = 0; i < n; i++) {
      memory[out + i] = memory[a + i] * memory[b + i] + factor * memory[c + i];
    }
  }

  @Override
  public void combineThree(
      double[] memory, double[] factors, int[] rows, int from, double offset, int out, int n) {
    double f0 = factors[from];
    double f1 = factors[from + 1];
    double f2 = factors[from + 2];
    int a0 = rows[from];
    int a1 = rows[from + 1];
    int a2 = rows[from + 2];
    for (int i = 0; i < n; i++) {
      memory[out + i] = offset + f0 * memory[a0 + i] + f1 * memory[a1 + i] + f2 * memory[a2 + i];
    }
  }

  @Override
  public void twoProducts(double[] memory, int a, int b, int c, int d, int out, int n) {
    for (int i = 0; i < n; i++) {
      memory[out + i] = memory[a + i] * memory[b + i] + memory[c + i] * memory[d + i];
    }
  }

  @Override
  public void threeProducts(double[] memory, int[] a, int[] b, int from, int out, int n) {
    int a0 = a[from];
    int a1 = a[from + 1];
    int a2 = a[from + 2];
    int b0 = b[from];
    int b1 = b[from + 1];
    int b2 = b[from + 2];
    for (int i = 0; i < n; i++) {
      memory[out + i] =
          memory[a0 + i] * memory[b0 + i]
              + memory[a1 + i] * memory[b1 + i]
              + memory[a2 + i] * memory[b2 + i];
    }
  }

  @Override
  public void addTwelveDots(
      double[] memory, int[] left, int row, int[] right, int column, int[] sums, int n) {
    int a0 = left[row];
    int a1 = left[row + 1];
    int a2 = left[row + 2];
    int b0 = right[column];
    int b1 = right[column + 1];
    int b2 = right[column + 2];
    int b3 = right[column + 3];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    double s23 = 0;
    for (int i = 0; i < n; i++) {
      s00 += memory[a0 + i] * memory[b0 + i];
      s01 += memory[a0 + i] * memory[b1 + i];
      s02 += memory[a0 + i] * memory[b2 + i];
      s03 += memory[a0 + i] * memory[b3 + i];
      s10 += memory[a1 + i] * memory[b0 + i];
      s11 += memory[a1 + i] * memory[b1 + i];
      s12 += memory[a1 + i] * memory[b2 + i];
      s13 += memory[a1 + i] * memory[b3 + i];
      s20 += memory[a2 + i] * memory[b0 + i];
      s21 += memory[a2 + i] * memory[b1 + i];
      s22 += memory[a2 + i] * memory[b2 + i];
      s23 += memory[a2 + i] * memory[b3 + i];
    }
    addFour(memory, sums[row] + column, s00, s01, s02, s03);
    addFour(memory, sums[row + 1] + column, s10, s11, s12, s13);
    addFour(memory, sums[row + 2] + column, s20, s21, s22, s23);
  }

  private static void addFour(double[] memory, int at, double a, double b, double c, double d) {
    memory[at] += a;
    memory[at + 1] += b;
    memory[at + 2] += c;
    memory[at + 3] += d;
  }
}
