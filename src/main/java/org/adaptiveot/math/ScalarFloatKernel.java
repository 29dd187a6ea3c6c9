package org.adaptiveot.math;

import java.util.Arrays;

/** The single-precision kernel in plain loops. */
final class ScalarFloatKernel implements FloatKernel {
  /** A share below exp of this is left at that, since subnormal numbers are slow. */
  static final float DEEPEST = -30;

  @Override
  public void multiply(float[][] a, float[][] b, float[][] out, int n) {
    for (int i = 0; i < out.length; i++) {
      float[] sum = out[i];
      Arrays.fill(sum, 0, n, 0);
      for (int k = 0; k < b.length; k++) {
        float factor = a[i][k];
        float[] row = b[k];
        for (int p = 0; p < n; p++) {
          sum[p] += factor * row[p];
        }
      }
    }
  }

  @Override
  public void softMaximum(float[][] rows, int from, int to, float factor, float[] value, int n) {
    for (int p = 0; p < n; p++) {
      float top = rows[from][p];
      for (int k = from + 1; k < to; k++) {
        top = Math.max(top, rows[k][p]);
      }
      float total = 0;
      for (int k = from; k < to; k++) {
        rows[k][p] = (float) Math.exp(Math.max(DEEPEST, rows[k][p] - top));
        total += rows[k][p];
      }
      for (int k = from; k < to; k++) {
        rows[k][p] *= factor / total;
      }
      value[p] = top + (float) Math.log(total);
    }
  }
}
