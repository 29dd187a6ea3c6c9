package org.adaptiveot.math;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. It avoids the API's own exp and its sum across lanes, whose last
 * bits change when the JIT compiles them. An entry's result does not depend on its place.
 */
final class VectorKernel implements Kernel {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private static final double LOG2_E = 1.4426950408889634;
  private static final double LN2_HIGH = 0.6931471805599453;
  private static final double LN2_LOW = 2.3190468138462996e-17;

  /** Adding this rounds to a whole number k, and leaves the exponent of 2ᵏ in the low bits. */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  private static final double UNDERFLOW = -708;
  private static final double OVERFLOW = 709;

  @Override
  public int lanes() {
    return LANES;
  }

  /** exp(x) = 2ᵏ·exp(r) with |r| ≤ ln(2)/2, where Taylor's series to r¹³ is exact to rounding. */
  @Override
  public void exp(double factor, double[] a, double[] out) {
    int n = SPECIES.loopBound(out.length);
    if (n < out.length) {
      double[] tail = Arrays.copyOfRange(a, n, n + LANES);
      exp(factor, tail, tail);
      System.arraycopy(tail, 0, out, n, out.length - n);
    }
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = load(a, i).mul(all(factor));
      DoubleVector rounded = x.fma(all(LOG2_E), all(ROUNDER));
      DoubleVector k = rounded.sub(all(ROUNDER));
      DoubleVector r = k.fma(all(-LN2_LOW), k.fma(all(-LN2_HIGH), x));
      DoubleVector square = r.mul(r);
      DoubleVector odd = square.fma(all(1.0 / 6227020800L), all(1.0 / 39916800));
      DoubleVector even = square.fma(all(1.0 / 479001600), all(1.0 / 3628800));
      odd = odd.fma(square, all(1.0 / 362880)).fma(square, all(1.0 / 5040));
      even = even.fma(square, all(1.0 / 40320)).fma(square, all(1.0 / 720));
      odd = odd.fma(square, all(1.0 / 120)).fma(square, all(1.0 / 6));
      even = even.fma(square, all(1.0 / 24)).fma(square, all(0.5));
      DoubleVector power =
          rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      odd.fma(r, even)
          .fma(square, r)
          .fma(power, power)
          .blend(all(0), x.compare(VectorOperators.LT, all(UNDERFLOW)))
          .blend(all(Double.POSITIVE_INFINITY), x.compare(VectorOperators.GT, all(OVERFLOW)))
          .intoArray(out, i);
    }
  }

  @Override
  public void addDots(
      double[] left, double[] next, double[][] rights, int j, double[] sums, double[] nextSums) {
    double[] b0 = rights[j];
    double[] b1 = rights[Math.min(j + 1, rights.length - 1)];
    double[] b2 = rights[Math.min(j + 2, rights.length - 1)];
    double[] b3 = rights[Math.min(j + 3, rights.length - 1)];
    DoubleVector s0 = load(sums, j * LANES);
    DoubleVector s1 = load(sums, (j + 1) * LANES);
    DoubleVector s2 = load(sums, (j + 2) * LANES);
    DoubleVector s3 = load(sums, (j + 3) * LANES);
    DoubleVector t0 = load(nextSums, j * LANES);
    DoubleVector t1 = load(nextSums, (j + 1) * LANES);
    DoubleVector t2 = load(nextSums, (j + 2) * LANES);
    DoubleVector t3 = load(nextSums, (j + 3) * LANES);
    for (int i = 0; i < left.length; i += LANES) {
      DoubleVector x = load(left, i);
      DoubleVector y = load(next, i);
      DoubleVector b = load(b0, i);
      s0 = x.fma(b, s0);
      t0 = y.fma(b, t0);
      b = load(b1, i);
      s1 = x.fma(b, s1);
      t1 = y.fma(b, t1);
      b = load(b2, i);
      s2 = x.fma(b, s2);
      t2 = y.fma(b, t2);
      b = load(b3, i);
      s3 = x.fma(b, s3);
      t3 = y.fma(b, t3);
    }
    s0.intoArray(sums, j * LANES);
    s1.intoArray(sums, (j + 1) * LANES);
    s2.intoArray(sums, (j + 2) * LANES);
    s3.intoArray(sums, (j + 3) * LANES);
    t0.intoArray(nextSums, j * LANES);
    t1.intoArray(nextSums, (j + 1) * LANES);
    t2.intoArray(nextSums, (j + 2) * LANES);
    t3.intoArray(nextSums, (j + 3) * LANES);
  }

  static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
