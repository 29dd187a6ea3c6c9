package org.adaptiveot.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelTest {
  private static final List<Kernel> KERNELS = List.of(new ScalarKernel(), new VectorKernel());

  @Test
  void expIsWithinTwoUnitsInTheLastPlace() {
    double[] x = new Random(1).doubles(5003, -1, 1).map(u -> 708 * u * u * u).toArray();
    for (Kernel kernel : KERNELS) {
      double[] y = new double[x.length];
      kernel.exp(1, x, y);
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
      kernel.exp(1, x, x);
      assertThat(x).isEqualTo(new double[] {1, 0, 0, 0, infinity, infinity, infinity, Double.NaN});
    }
  }

  @Test
  void everyLengthIsCovered() {
    Random random = new Random(2);
    for (Kernel kernel : KERNELS) {
      for (int n = 0; n < 20; n++) {
        double[] a = random.doubles(n, -2, 2).toArray();
        double[] b = random.doubles(n, -2, 2).toArray();
        double[] out = a.clone();
        kernel.combine(2, out, -1, b, out);
        kernel.multiplyAdd(out, b, 0.5, a, out);
        for (int i = 0; i < n; i++) {
          assertThat(out[i]).isCloseTo((2 * a[i] - b[i]) * b[i] + a[i] / 2, within(1e-14));
        }
      }
    }
  }

  @Test
  void dotsAreAddedFromAnyFirstRight() {
    Random random = new Random(3);
    double[] left = random.doubles(24).toArray();
    double[][] rights = new double[7][];
    Arrays.setAll(rights, j -> random.doubles(24).toArray());
    for (Kernel kernel : KERNELS) {
      int lanes = kernel.lanes();
      for (int first = 0; first < rights.length; first++) {
        double[] sums = Dense.filled((rights.length + 3) * lanes, 1.0 / lanes);
        double[] nextSums = sums.clone();
        kernel.addDots(left, left, rights, first, sums, sums);
        kernel.addDots(rights[0], left, rights, first, sums.clone(), nextSums);
        assertThat(nextSums).isEqualTo(sums);
        for (int j = 0; j < rights.length; j++) {
          assertThat(Arrays.stream(sums, j * lanes, (j + 1) * lanes).sum())
              .isCloseTo(
                  j < first || j >= first + 4 ? 1 : 1 + Dense.dot(left, rights[j]), within(1e-13));
        }
      }
    }
  }

  @Test
  void aSoftMaximumSharesOutItsFactorWithoutOverflow() {
    for (Kernel kernel : KERNELS) {
      double[][] rows = {{7, 7}, {1000, -1000}, {1000 + Math.log(3), 0}};
      kernel.softMaximum(rows, 1, 3, 8, new double[2]);
      assertThat(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray())
          .containsExactly(new double[] {7, 7, 2, 0, 6, 8}, within(1e-11));
    }
  }

  @Test
  void thisJvmRunsTheVectorKernel() {
    assertThat(Kernel.chosen().name()).as(Kernel.reason()).isEqualTo("vector");
  }
}
