package org.adaptiveot.math;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The single-precision kernel on the Vector API. Like {@link VectorKernel}, it has its own exp and
 * log. Its methods are short and call no helpers, so that the JIT keeps every vector in a register.
 */
final class VectorFloatKernel implements FloatKernel {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** A tile of six rows and two vectors fills the sixteen registers of AVX2. */
  private static final int TILE_ROWS = 6;

  private static final float LN2 = 0.6931472f;
  private static final int MANTISSA_BITS = 23;
  private static final int ROOT_HALF_BITS = Float.floatToIntBits(0.70710677f);

  /** Adding this rounds to a whole number k, and leaves the exponent of 2ᵏ in the low bits. */
  private static final float ROUNDER = 0x1.8p23f + 127;

  @Override
  public void multiply(float[][] a, float[][] b, float[][] out, int n) {
    for (int p = 0; p < n; p += 2 * LANES) {
      for (int i = 0; i < out.length; i += TILE_ROWS) {
        tile(a, b, out, i, p);
      }
    }
  }

  /** Past the last row, it computes that row again. */
  private static void tile(float[][] a, float[][] b, float[][] out, int i, int p) {
    int last = out.length - 1;
    float[] a0 = a[i];
    float[] a1 = a[Math.min(i + 1, last)];
    float[] a2 = a[Math.min(i + 2, last)];
    float[] a3 = a[Math.min(i + 3, last)];
    float[] a4 = a[Math.min(i + 4, last)];
    float[] a5 = a[Math.min(i + 5, last)];
    FloatVector s00 = FloatVector.zero(SPECIES);
    FloatVector s01 = s00;
    FloatVector s10 = s00;
    FloatVector s11 = s00;
    FloatVector s20 = s00;
    FloatVector s21 = s00;
    FloatVector s30 = s00;
    FloatVector s31 = s00;
    FloatVector s40 = s00;
    FloatVector s41 = s00;
    FloatVector s50 = s00;
    FloatVector s51 = s00;
    for (int k = 0; k < b.length; k++) {
      FloatVector left = fromArray(SPECIES, b[k], p);
      FloatVector right = fromArray(SPECIES, b[k], p + LANES);
      FloatVector factor = broadcast(SPECIES, a0[k]);
      s00 = left.fma(factor, s00);
      s01 = right.fma(factor, s01);
      factor = broadcast(SPECIES, a1[k]);
      s10 = left.fma(factor, s10);
      s11 = right.fma(factor, s11);
      factor = broadcast(SPECIES, a2[k]);
      s20 = left.fma(factor, s20);
      s21 = right.fma(factor, s21);
      factor = broadcast(SPECIES, a3[k]);
      s30 = left.fma(factor, s30);
      s31 = right.fma(factor, s31);
      factor = broadcast(SPECIES, a4[k]);
      s40 = left.fma(factor, s40);
      s41 = right.fma(factor, s41);
      factor = broadcast(SPECIES, a5[k]);
      s50 = left.fma(factor, s50);
      s51 = right.fma(factor, s51);
    }
    s00.intoArray(out[i], p);
    s01.intoArray(out[i], p + LANES);
    s10.intoArray(out[Math.min(i + 1, last)], p);
    s11.intoArray(out[Math.min(i + 1, last)], p + LANES);
    s20.intoArray(out[Math.min(i + 2, last)], p);
    s21.intoArray(out[Math.min(i + 2, last)], p + LANES);
    s30.intoArray(out[Math.min(i + 3, last)], p);
    s31.intoArray(out[Math.min(i + 3, last)], p + LANES);
    s40.intoArray(out[Math.min(i + 4, last)], p);
    s41.intoArray(out[Math.min(i + 4, last)], p + LANES);
    s50.intoArray(out[Math.min(i + 5, last)], p);
    s51.intoArray(out[Math.min(i + 5, last)], p + LANES);
  }

  @Override
  public void softMaximum(float[][] rows, int from, int to, float factor, float[] value, int n) {
    float[] total = new float[n];
    System.arraycopy(rows[from], 0, value, 0, n);
    for (int k = from + 1; k < to; k++) {
      raise(value, rows[k], n);
    }
    for (int k = from; k < to; k++) {
      exponentiate(rows[k], value, total, n);
    }
    addLog(total, value, factor, n);
    for (int k = from; k < to; k++) {
      scale(rows[k], total, n);
    }
  }

  private static void raise(float[] top, float[] row, int n) {
    for (int p = 0; p < n; p += LANES) {
      FloatVector old = fromArray(SPECIES, top, p);
      FloatVector next = fromArray(SPECIES, row, p);
      old.blend(next, next.compare(VectorOperators.GT, old)).intoArray(top, p);
    }
  }

  private static void scale(float[] row, float[] factors, int n) {
    for (int p = 0; p < n; p += LANES) {
      fromArray(SPECIES, row, p).mul(fromArray(SPECIES, factors, p)).intoArray(row, p);
    }
  }

  /** row = exp(row − top), as 2ᵏ·exp(r) with |r| ≤ ln(2)/2, which is added to the total. */
  private static void exponentiate(float[] row, float[] top, float[] total, int n) {
    for (int p = 0; p < n; p += LANES) {
      FloatVector deepest = broadcast(SPECIES, ScalarFloatKernel.DEEPEST);
      FloatVector x = fromArray(SPECIES, row, p).sub(fromArray(SPECIES, top, p));
      x = x.blend(deepest, x.compare(VectorOperators.LT, deepest));
      FloatVector rounded = x.fma(broadcast(SPECIES, 1 / LN2), broadcast(SPECIES, ROUNDER));
      FloatVector r = rounded.sub(broadcast(SPECIES, ROUNDER)).fma(broadcast(SPECIES, -LN2), x);
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .lanewise(VectorOperators.LSHL, MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector share =
          r.fma(broadcast(SPECIES, 1f / 720), broadcast(SPECIES, 1f / 120))
              .fma(r, broadcast(SPECIES, 1f / 24))
              .fma(r, broadcast(SPECIES, 1f / 6))
              .fma(r, broadcast(SPECIES, 0.5f))
              .fma(r.mul(r), r)
              .fma(power, power);
      share.intoArray(row, p);
      share.add(fromArray(SPECIES, total, p)).intoArray(total, p);
    }
  }

  /**
   * Adds log(total) to the value, and replaces the total by factor / total. With total = 2ᵏ·m and m
   * within √2 of 1, log m is the series of 2·artanh((m − 1) / (m + 1)).
   */
  private static void addLog(float[] total, float[] value, float factor, int n) {
    for (int p = 0; p < n; p += LANES) {
      FloatVector x = fromArray(SPECIES, total, p);
      IntVector bits = x.reinterpretAsInts();
      IntVector k = bits.sub(ROOT_HALF_BITS).lanewise(VectorOperators.ASHR, MANTISSA_BITS);
      FloatVector m =
          bits.sub(k.lanewise(VectorOperators.LSHL, MANTISSA_BITS)).reinterpretAsFloats();
      FloatVector whole =
          k.add(Float.floatToRawIntBits(ROUNDER))
              .reinterpretAsFloats()
              .sub(broadcast(SPECIES, ROUNDER));
      FloatVector t = m.sub(broadcast(SPECIES, 1f)).div(m.add(broadcast(SPECIES, 1f)));
      FloatVector square = t.mul(t);
      square
          .fma(broadcast(SPECIES, 2f / 7), broadcast(SPECIES, 2f / 5))
          .fma(square, broadcast(SPECIES, 2f / 3))
          .fma(square, broadcast(SPECIES, 2f))
          .fma(t, whole.fma(broadcast(SPECIES, LN2), fromArray(SPECIES, value, p)))
          .intoArray(value, p);
      broadcast(SPECIES, factor).div(x).intoArray(total, p);
    }
  }
}
