package org.adaptiveot.math;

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
  public String name() {
    return "vector";
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void exp(double factor, double[] a, int from, double[] out, int to, int n) {
    int whole = SPECIES.loopBound(n);
    expOfWhole(factor, a, from, out, to, whole);
    if (whole < n) {
      double[] tail = new double[LANES];
      System.arraycopy(a, from + whole, tail, 0, n - whole);
      expOfWhole(factor, tail, 0, tail, 0, LANES);
      System.arraycopy(tail, 0, out, to + whole, n - whole);
    }
  }

  /**
   * exp(factor·a) on whole vectors. exp(x) = 2ᵏ·exp(r) with |r| ≤ ln(2)/2, where Taylor's series to
   * r¹³ is exact to rounding.
   */
  private static void expOfWhole(double factor, double[] a, int from, double[] out, int to, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = load(a, from + i).mul(all(factor));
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
          .intoArray(out, to + i);
    }
  }

  @Override
  public double dot(double[] a, int fromA, double[] b, int fromB, int n) {
    int whole = SPECIES.loopBound(n);
    DoubleVector sums = all(0);
    for (int i = 0; i < whole; i += LANES) {
      sums = load(a, fromA + i).fma(load(b, fromB + i), sums);
    }
    double[] lanes = new double[LANES];
    sums.intoArray(lanes, 0);
    double sum = 0;
    for (double lane : lanes) {
      sum += lane;
    }
    for (int i = whole; i < n; i++) {
      sum += a[fromA + i] * b[fromB + i];
    }
    return sum;
  }

  @Override
  public void affine(
      double factor, double[] a, int from, double offset, double[] out, int to, int n) {
    int i = 0;
    for (int whole = SPECIES.loopBound(n); i < whole; i += LANES) {
      load(a, from + i).fma(all(factor), all(offset)).intoArray(out, to + i);
    }
    for (; i < n; i++) {
      out[to + i] = Math.fma(factor, a[from + i], offset);
    }
  }

  @Override
  public void scaleAdd(double factor, double[] a, double[] b, double[] out, int n) {
    int i = 0;
    for (int whole = SPECIES.loopBound(n); i < whole; i += LANES) {
      load(a, i).fma(all(factor), load(b, i)).intoArray(out, i);
    }
    for (; i < n; i++) {
      out[i] = Math.fma(factor, a[i], b[i]);
    }
  }

  @Override
  public void multiply(double[] a, int fromA, double[] b, int fromB, double[] out, int to, int n) {
    int i = 0;
    for (int whole = SPECIES.loopBound(n); i < whole; i += LANES) {
      load(a, fromA + i).mul(load(b, fromB + i)).intoArray(out, to + i);
    }
    for (; i < n; i++) {
      out[to + i] = a[fromA + i] * b[fromB + i];
    }
  }

  @Override
  public void sqrt(double[] memory, int a, int out, int n) {
    for (int i = 0; i < n; i += LANES) {
      load(memory, a + i).sqrt().intoArray(memory, out + i);
    }
  }

  @Override
  public void multiplyAdd(double[] memory, int a, int b, double factor, int c, int out, int n) {
    for (int i = 0; i < n; i += LANES) {
      load(memory, a + i)
          .fma(load(memory, b + i), load(memory, c + i).mul(all(factor)))
          .intoArray(memory, out + i);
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
    for (int i = 0; i < n; i += LANES) {
      DoubleVector sum = load(memory, a0 + i).fma(all(f0), all(offset));
      sum = load(memory, a1 + i).fma(all(f1), sum);
      load(memory, a2 + i).fma(all(f2), sum).intoArray(memory, out + i);
    }
  }

  @Override
  public void twoProducts(double[] memory, int a, int b, int c, int d, int out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector second = load(memory, c + i).mul(load(memory, d + i));
      load(memory, a + i).fma(load(memory, b + i), second).intoArray(memory, out + i);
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
    for (int i = 0; i < n; i += LANES) {
      DoubleVector sum = load(memory, a0 + i).mul(load(memory, b0 + i));
      sum = load(memory, a1 + i).fma(load(memory, b1 + i), sum);
      load(memory, a2 + i).fma(load(memory, b2 + i), sum).intoArray(memory, out + i);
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
    int at0 = sums[row] + column * LANES;
    int at1 = sums[row + 1] + column * LANES;
    int at2 = sums[row + 2] + column * LANES;
    // No helper here: only the API's own methods are sure to be inlined in a method this long.
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, memory, at0);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, memory, at0 + LANES);
    DoubleVector s02 = DoubleVector.fromArray(SPECIES, memory, at0 + 2 * LANES);
    DoubleVector s03 = DoubleVector.fromArray(SPECIES, memory, at0 + 3 * LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, memory, at1);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, memory, at1 + LANES);
    DoubleVector s12 = DoubleVector.fromArray(SPECIES, memory, at1 + 2 * LANES);
    DoubleVector s13 = DoubleVector.fromArray(SPECIES, memory, at1 + 3 * LANES);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, memory, at2);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, memory, at2 + LANES);
    DoubleVector s22 = DoubleVector.fromArray(SPECIES, memory, at2 + 2 * LANES);
    DoubleVector s23 = DoubleVector.fromArray(SPECIES, memory, at2 + 3 * LANES);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x0 = DoubleVector.fromArray(SPECIES, memory, a0 + i);
      DoubleVector x1 = DoubleVector.fromArray(SPECIES, memory, a1 + i);
      DoubleVector x2 = DoubleVector.fromArray(SPECIES, memory, a2 + i);
      DoubleVector y = DoubleVector.fromArray(SPECIES, memory, b0 + i);
      s00 = x0.fma(y, s00);
      s10 = x1.fma(y, s10);
      s20 = x2.fma(y, s20);
      y = DoubleVector.fromArray(SPECIES, memory, b1 + i);
      s01 = x0.fma(y, s01);
      s11 = x1.fma(y, s11);
      s21 = x2.fma(y, s21);
      y = DoubleVector.fromArray(SPECIES, memory, b2 + i);
      s02 = x0.fma(y, s02);
      s12 = x1.fma(y, s12);
      s22 = x2.fma(y, s22);
      y = DoubleVector.fromArray(SPECIES, memory, b3 + i);
      s03 = x0.fma(y, s03);
      s13 = x1.fma(y, s13);
      s23 = x2.fma(y, s23);
    }
    s00.intoArray(memory, at0);
    s01.intoArray(memory, at0 + LANES);
    s02.intoArray(memory, at0 + 2 * LANES);
    s03.intoArray(memory, at0 + 3 * LANES);
    s10.intoArray(memory, at1);
    s11.intoArray(memory, at1 + LANES);
    s12.intoArray(memory, at1 + 2 * LANES);
    s13.intoArray(memory, at1 + 3 * LANES);
    s20.intoArray(memory, at2);
    s21.intoArray(memory, at2 + LANES);
    s22.intoArray(memory, at2 + 2 * LANES);
    s23.intoArray(memory, at2 + 3 * LANES);
  }

  static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
