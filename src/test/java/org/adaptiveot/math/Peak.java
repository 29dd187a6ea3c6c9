package org.adaptiveot.math;

import static org.adaptiveot.math.VectorKernel.LANES;
import static org.adaptiveot.math.VectorKernel.load;

import java.util.Random;
import jdk.incubator.vector.DoubleVector;

/** The most multiply-adds that a core can do: independent chains that never leave the registers. */
public final class Peak {
  private static final int CHAINS = 10;
  private static final int LINKS = 2000;
  public static final long MULTIPLY_ADDS = (long) CHAINS * LINKS * LANES;

  private final double[] inputs = new Random(0).doubles(CHAINS + 2 + LANES).toArray();
  private final double[] output = new double[LANES];

  public double[] run() {
    DoubleVector x = load(inputs, CHAINS);
    DoubleVector y = load(inputs, CHAINS + 1);
    DoubleVector a = load(inputs, 0);
    DoubleVector b = load(inputs, 1);
    DoubleVector c = load(inputs, 2);
    DoubleVector d = load(inputs, 3);
    DoubleVector e = load(inputs, 4);
    DoubleVector f = load(inputs, 5);
    DoubleVector g = load(inputs, 6);
    DoubleVector h = load(inputs, 7);
    DoubleVector i = load(inputs, 8);
    DoubleVector j = load(inputs, 9);
    for (int link = 0; link < LINKS; link++) {
      a = x.fma(y, a);
      b = x.fma(y, b);
      c = x.fma(y, c);
      d = x.fma(y, d);
      e = x.fma(y, e);
      f = x.fma(y, f);
      g = x.fma(y, g);
      h = x.fma(y, h);
      i = x.fma(y, i);
      j = x.fma(y, j);
    }
    a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).intoArray(output, 0);
    return output;
  }
}
