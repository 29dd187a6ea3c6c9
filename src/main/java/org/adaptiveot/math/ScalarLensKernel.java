package org.adaptiveot.math;

import java.util.Arrays;

/** The lens sums in a plain loop. */
final class ScalarLensKernel implements LensKernel {
  @Override
  public void sum(
      float[][] voxels, int[] runs, int length, float[] centre, float radius, float[] sums) {
    Arrays.fill(sums, 0);
    float curvature = 1 / (radius * radius);
    for (int run = 0; run < length; run += 2) {
      for (int i = runs[run]; i < runs[run + 1]; i++) {
        float x = voxels[0][i] - centre[0];
        float y = voxels[1][i] - centre[1];
        float z = voxels[2][i] - centre[2];
        float inside = 1 - curvature * (x * x + y * y + z * z);
        if (inside > 0) {
          float bell = inside * inside * inside;
          float weight = bell * voxels[3][i];
          sums[MASS] += weight;
          sums[SQUARES] += weight * bell;
          sums[FIRST] += weight * x;
          sums[FIRST + 1] += weight * y;
          sums[FIRST + 2] += weight * z;
          sums[SECOND + Symmetric.XX] += weight * x * x;
          sums[SECOND + Symmetric.XY] += weight * x * y;
          sums[SECOND + Symmetric.XZ] += weight * x * z;
          sums[SECOND + Symmetric.YY] += weight * y * y;
          sums[SECOND + Symmetric.YZ] += weight * y * z;
          sums[SECOND + Symmetric.ZZ] += weight * z * z;
        }
      }
    }
  }
}
