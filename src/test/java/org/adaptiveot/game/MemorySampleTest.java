package org.adaptiveot.game;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.adaptiveot.math.Dense;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

class MemorySampleTest {
  private static final Block POINTS = RandomGame.block(new Random(1), 3, 301);

  @Test
  void sumsAreTheSameToTheBitOnAnyNumberOfThreads() throws Exception {
    MemorySample sample = MemorySample.of(POINTS, 7);
    for (int threads : new int[] {1, 5}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      double[][] covariance = pool.submit(() -> Moments.of(sample).covariance()).get();
      pool.shutdown();
      assertThat(covariance).isDeepEqualTo(Moments.of(sample).covariance());
    }
  }

  @Test
  void aPushIsLazyUntilItIsCached() {
    AtomicInteger calls = new AtomicInteger();
    Sample lazy =
        MemorySample.of(POINTS)
            .push(
                block -> {
                  calls.incrementAndGet();
                  return block;
                });
    assertThat(calls).hasValue(0);

    Sample cached = lazy.cached();
    assertThat(Moments.of(cached).count() + Moments.of(cached).count()).isEqualTo(602);
    assertThat(calls).hasValue(1);
  }

  @Test
  void momentsKeepTheirDigitsFarFromTheOrigin() {
    double[][] rows = POINTS.rows();
    double[][] expected = new Covariance(rows, false).getCovarianceMatrix().getData();
    for (double[] row : rows) {
      row[0] += 1e6;
    }

    Moments moments = Moments.of(MemorySample.of(Block.ofRows(rows), 50));

    for (int j = 0; j < 3; j++) {
      assertThat(moments.covariance()[j]).containsExactly(expected[j], within(1e-9));
    }
  }

  @Test
  void theGramMatrixIsTheWeightedSumOfOuterProducts() {
    double[][] expected = new double[3][3];
    for (int i = 0; i < POINTS.size(); i++) {
      double[][] row = {POINTS.row(i)};
      expected = Dense.plus(expected, POINTS.weights()[i], Dense.times(Dense.transposed(row), row));
    }
    for (int j = 0; j < 3; j++) {
      assertThat(POINTS.gram()[j]).containsExactly(expected[j], within(1e-10));
    }
  }

  @Test
  void aRowDrawsTheSameNumberInAnyBlock() {
    assertThat(POINTS.slice(100, 200).uniform(7, 42))
        .isEqualTo(POINTS.uniform(107, 42))
        .isNotEqualTo(POINTS.uniform(107, 43))
        .isNotEqualTo(POINTS.uniform(108, 42));
  }
}
