package org.adaptiveot.math;

import static jdk.incubator.vector.VectorOperators.ADD;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The lens sums on the Vector API. Only a JVM that has the module may load this class. */
final class VectorLensKernel implements LensKernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > PADDING
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Ones and then zeros: a load from it silences the lanes past a run's end, with no mask. */
  private static final float[] LIVE = new float[2 * LANES];

  static {
    Arrays.fill(LIVE, 0, LANES, 1);
  }

  @Override
  public void sum(
      float[][] voxels, int[] runs, int length, float[] centre, float radius, float[] sums) {
    float[] xs = voxels[0];
    float[] ys = voxels[1];
    float[] zs = voxels[2];
    float[] counts = voxels[3];
    float curvature = -1 / (radius * radius);
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector mass = zero;
    FloatVector squares = zero;
    FloatVector sx = zero;
    FloatVector sy = zero;
    FloatVector sz = zero;
    FloatVector xx = zero;
    FloatVector xy = zero;
    FloatVector xz = zero;
    FloatVector yy = zero;
    FloatVector yz = zero;
    FloatVector zz = zero;
    // One flat loop over all the runs: the compiler boxes vectors that cross nested loops.
    int run = 0;
    int i = runs[0];
    while (run < length) {
      int left = runs[run + 1] - i;
      FloatVector x = FloatVector.fromArray(SPECIES, xs, i).sub(centre[0]);
      FloatVector y = FloatVector.fromArray(SPECIES, ys, i).sub(centre[1]);
      FloatVector z = FloatVector.fromArray(SPECIES, zs, i).sub(centre[2]);
      FloatVector inside = x.fma(x, y.fma(y, z.mul(z))).mul(curvature).add(1);
      inside = inside.add(inside.abs()).mul(0.5f);
      FloatVector live = FloatVector.fromArray(SPECIES, LIVE, Math.max(0, LANES - left));
      FloatVector bell = inside.mul(inside).mul(inside.mul(live));
      FloatVector weight = bell.mul(FloatVector.fromArray(SPECIES, counts, i));
      FloatVector wx = weight.mul(x);
      FloatVector wy = weight.mul(y);
      FloatVector wz = weight.mul(z);
      mass = mass.add(weight);
      squares = weight.fma(bell, squares);
      sx = sx.add(wx);
      sy = sy.add(wy);
      sz = sz.add(wz);
      xx = wx.fma(x, xx);
      xy = wx.fma(y, xy);
      xz = wx.fma(z, xz);
      yy = wy.fma(y, yy);
      yz = wy.fma(z, yz);
      zz = wz.fma(z, zz);
      i += LANES;
      if (left <= LANES) {
        run += 2;
        i = run < length ? runs[run] : 0;
      }
    }
    sums[MASS] = mass.reduceLanes(ADD);
    sums[SQUARES] = squares.reduceLanes(ADD);
    sums[FIRST] = sx.reduceLanes(ADD);
    sums[FIRST + 1] = sy.reduceLanes(ADD);
    sums[FIRST + 2] = sz.reduceLanes(ADD);
    sums[SECOND + Symmetric.XX] = xx.reduceLanes(ADD);
    sums[SECOND + Symmetric.XY] = xy.reduceLanes(ADD);
    sums[SECOND + Symmetric.XZ] = xz.reduceLanes(ADD);
    sums[SECOND + Symmetric.YY] = yy.reduceLanes(ADD);
    sums[SECOND + Symmetric.YZ] = yz.reduceLanes(ADD);
    sums[SECOND + Symmetric.ZZ] = zz.reduceLanes(ADD);
  }
}
