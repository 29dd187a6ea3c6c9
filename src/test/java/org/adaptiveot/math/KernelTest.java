package org.adaptiveot.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelTest {
  private static final List<Kernel> KERNELS = List.of(Kernel.scalar(), new VectorKernel());

  @Test
  void expIsWithinTwoUnitsInTheLastPlace() {
    double[] x = new Random(1).doubles(5003, -1, 1).map(u -> 708 * u * u * u).toArray();
    for (Kernel kernel : KERNELS) {
      double[] y = new double[x.length];
      kernel.exp(1, x, 0, y, 0, x.length);
      double worst = 0;
      for (int i = 0; i < x.length; i++) {
        worst = Math.max(worst, Math.abs(y[i] - StrictMath.exp(x[i])) / Math.ulp(y[i]));
      }
      assertThat(worst).isLessThanOrEqualTo(2);
    }
  }

  @Test
  void expUnderflowsOverflowsAndKeepsNaN() {
    double infinity = Double.POSITIVE_INFINITY;
    for (Kernel kernel : KERNELS) {
      double[] x = {0, -800, -1e300, -infinity, 710, 1e300, infinity, Double.NaN};
      kernel.exp(1, x, 0, x, 0, x.length);
      assertThat(x).isEqualTo(new double[] {1, 0, 0, 0, infinity, infinity, infinity, Double.NaN});
    }
  }

  @Test
  void everyLengthIsCoveredAndNothingBeyondIt() {
    Random random = new Random(2);
    for (Kernel kernel : KERNELS) {
      for (int n = 0; n < 20; n++) {
        double[] a = random.doubles(20, -2, 2).toArray();
        double[] b = random.doubles(20, -2, 2).toArray();
        double[] out = a.clone();
        kernel.affine(2, out, 0, -1, out, 0, n);
        kernel.multiply(out, 0, b, 0, out, 0, n);
        kernel.scaleAdd(0.5, a, out, out, n);
        double dot = 0;
        for (int i = 0; i < 20; i++) {
          assertThat(out[i])
              .isCloseTo(i < n ? (2 * a[i] - 1) * b[i] + a[i] / 2 : a[i], within(1e-14));
          dot += i < n ? a[i] * b[i] : 0;
        }
        assertThat(kernel.dot(a, 0, b, 0, n)).isCloseTo(dot, within(1e-13));
      }
    }
  }
}
