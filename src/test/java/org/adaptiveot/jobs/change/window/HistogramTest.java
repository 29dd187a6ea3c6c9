package org.adaptiveot.jobs.change.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class HistogramTest {
  @Test
  void evenlySpreadLengthsHaveEvenQuantilesAndBins() {
    Histogram histogram = new Histogram();
    for (int step = -10_000; step < 30_000; step++) {
      histogram.add(step / 10_000f);
    }
    histogram.add(Float.NaN);
    assertThat(histogram.quantile(0.1)).isCloseTo(-0.6, within(0.001));
    assertThat(histogram.quantile(0.5)).isCloseTo(1, within(0.001));
    assertThat(histogram.rebinned(-0.5, 1, 3))
        .containsExactly(new double[] {5000, 5000, 5000}, within(3.0));
  }
}
