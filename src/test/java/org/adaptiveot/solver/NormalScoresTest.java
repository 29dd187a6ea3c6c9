package org.adaptiveot.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class NormalScoresTest {
  private static final int SIZE = 1000;
  private static final double[] LEVELS =
      IntStream.range(0, SIZE).mapToDouble(k -> (k + 0.5) / SIZE).toArray();

  /** The squared error of a law's shrunk quantiles over that of the sorted sample, in 40 draws. */
  private static double errorRatio(DoubleUnaryOperator ofNormal) {
    NormalScores scores = new NormalScores(LEVELS, Arrays.stream(LEVELS).map(p -> 1).toArray());
    double[] truth =
        Arrays.stream(LEVELS)
            .map(new NormalDistribution()::inverseCumulativeProbability)
            .map(ofNormal)
            .toArray();
    double raw = 0;
    double shrunk = 0;
    for (int seed = 0; seed < 40; seed++) {
      double[] sample =
          Arrays.stream(Draws.normal(SIZE, 1, seed).columns()[0]).map(ofNormal).sorted().toArray();
      double[] moved = scores.shrunk(sample, 1.0 / SIZE);
      assertThat(moved).isSorted();
      raw += Math.pow(Dense.norm(Dense.plus(sample, -1, truth)), 2);
      shrunk += Math.pow(Dense.norm(Dense.plus(moved, -1, truth)), 2);
    }
    return shrunk / raw;
  }

  @Test
  void bringsAGaussianSampleNearerToItsLaw() {
    assertThat(errorRatio(z -> 5 + 3 * z)).isLessThan(0.65);
  }

  @Test
  void leavesOtherLawsNearlyAlone() {
    assertThat(errorRatio(Math::tanh)).isBetween(0.9, 1.05);
    assertThat(errorRatio(z -> z + 2 * Math.signum(z))).isBetween(0.9, 1.05);
    assertThat(errorRatio(Math::exp)).isBetween(0.9, 1.05);
  }
}
