package org.adaptiveot.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatKernelTest {
  private static final int N = 2 * FloatKernel.WIDTH;
  private static final List<FloatKernel> KERNELS =
      List.of(new ScalarFloatKernel(), FloatKernel.chosen());

  private static float[][] matrix(int rows, int columns, double spread) {
    SplittableRandom random = new SplittableRandom(rows);
    float[][] matrix = new float[rows][columns];
    for (float[] row : matrix) {
      for (int j = 0; j < columns; j++) {
        row[j] = (float) (spread * random.nextGaussian());
      }
    }
    return matrix;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 6, 13})
  void multipliesMatricesOfAnyHeight(int rows) {
    float[][] a = matrix(rows, 7, 1);
    float[][] b = matrix(7, N, 1);
    for (FloatKernel kernel : KERNELS) {
      float[][] out = matrix(rows, N, 1);
      kernel.multiply(a, b, out, N);
      for (int at = 0; at < rows * N; at++) {
        double sum = 0;
        for (int k = 0; k < b.length; k++) {
          sum += (double) a[at / N][k] * b[k][at % N];
        }
        assertThat((double) out[at / N][at % N]).isCloseTo(sum, within(1e-5));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 3, 60})
  void softMaximaMatchDoublePrecision(double spread) {
    float[][] heights = matrix(10, N, spread);
    for (FloatKernel kernel : KERNELS) {
      float[][] shares = matrix(10, N, spread);
      float[] values = new float[N];
      kernel.softMaximum(shares, 1, 10, 2, values, N);
      assertThat(shares[0]).isEqualTo(heights[0]);
      for (int p = 0; p < N; p++) {
        double total = 0;
        for (int k = 1; k < 10; k++) {
          total += Math.exp(heights[k][p]);
        }
        assertThat((double) values[p]).isCloseTo(Math.log(total), within(1e-6 * (1 + spread)));
        assertThat((double) shares[3][p])
            .isCloseTo(2 * Math.exp(heights[3][p]) / total, within(2e-6));
      }
    }
  }
}
