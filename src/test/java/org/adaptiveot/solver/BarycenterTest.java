package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class BarycenterTest {
  @Test
  void ofGaussiansSolvesTheFixedPointEquation() {
    List<Block> inputs =
        List.of(
            gaussian(3000, new double[][] {{2, 0}, {0, 0.5}}, 0, 1),
            gaussian(4000, new double[][] {{1, 0.9}, {0.2, 1}}, 5, 2),
            gaussian(2000, new double[][] {{0.4, 0}, {-1, 2}}, -3, 3));
    double[] shares = {0.5, 0.3, 0.2};
    Moments found = Moments.of(barycenter(inputs, 5, 3, 2));

    // The covariance S of the barycenter is Σ share·(√S·Sₖ·√S)^½.
    RealMatrix root = root(MatrixUtils.createRealMatrix(found.covariance()));
    RealMatrix sum = MatrixUtils.createRealMatrix(2, 2);
    double[] mean = new double[2];
    for (int k = 0; k < 3; k++) {
      Moments input = Moments.of(inputs.get(k));
      RealMatrix covariance = MatrixUtils.createRealMatrix(input.covariance());
      sum = sum.add(root(root.multiply(covariance).multiply(root)).scalarMultiply(shares[k]));
      mean = Dense.plus(mean, shares[k], input.mean());
    }
    assertThat(found.mean()).containsExactly(mean, within(1e-3));
    for (int j = 0; j < 2; j++) {
      assertThat(found.covariance()[j]).containsExactly(sum.getRow(j), within(5e-3));
    }
  }

  @Test
  void ofTwoSamplesIsTheirInterpolant() {
    Block source = normal(3000, 2, 1);
    Block target = image(normal(2000, 2, 2), Draws::split);
    Block ignored = normal(4000, 2, 3);
    Block quarterWay = image(source, x -> Dense.plus(Dense.times(0.75, x), 0.25, Draws.split(x)));
    assertThat(Draws.uvp(barycenter(List.of(source, ignored, target), 3, 0, 1), quarterWay))
        .isLessThan(0.1);
  }

  @Test
  void hasNotConvergedIfOneOfItsMapsHasNot() {
    Block halves = eachValue(normal(2000, 1, 1), Math::signum);
    List<Sample> samples = List.of(MemorySample.of(halves), MemorySample.of(normal(1000, 1, 2)));

    assertThat(
            BarycenterMap.of(samples, new double[] {1, 9}, Settings.DEFAULTS, Progress.SILENT)
                .converged())
        .isFalse();
  }

  @Test
  void refusesWeightsThatDoNotFit() {
    List<Block> inputs = List.of(normal(10, 1, 1), normal(10, 1, 2));
    assertThatThrownBy(() -> barycenter(inputs, 1)).hasMessageContaining("that is 2, not 1");
    assertThatThrownBy(() -> barycenter(inputs, 2, -1)).isInstanceOf(InputException.class);
  }

  private static Block barycenter(List<Block> inputs, double... weights) {
    List<Sample> samples = inputs.stream().<Sample>map(MemorySample::of).toList();
    BarycenterMap result = BarycenterMap.of(samples, weights, Settings.DEFAULTS, Progress.SILENT);
    assertThat(result.converged()).isTrue();
    return result.map().apply(inputs.get(result.reference()));
  }

  private static Block gaussian(int size, double[][] mixing, double shift, long seed) {
    return image(
        normal(size, 2, seed), x -> Dense.plus(Dense.times(mixing, x), shift, new double[] {1, 2}));
  }

  private static RealMatrix root(RealMatrix matrix) {
    return new EigenDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5))
        .getSquareRoot();
  }
}
