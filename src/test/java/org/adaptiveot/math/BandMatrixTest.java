package org.adaptiveot.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class BandMatrixTest {
  @Test
  void itSolvesOverlappingBlocksAndRefusesASingularMatrix() {
    Random random = new Random(0);
    double[][] dense = new double[12][12];
    BandMatrix band = new BandMatrix(12, 3);
    for (int start = 0; start <= 8; start += 2) {
      double[][] root = new double[5][];
      for (int k = 0; k < root.length; k++) {
        root[k] = random.doubles(4, -1, 1).toArray();
      }
      double[][] block = Dense.times(Dense.transposed(root), root);
      Dense.addTo(dense, start, start, 2, block);
      band.add(start, start, 2, block);
    }
    double[] x = random.doubles(12).toArray();
    double[] b = Dense.times(dense, x);

    assertThat(band.factor()).isTrue();
    band.solve(b);
    assertThat(b).containsExactly(x, within(1e-9));
    assertThat(new BandMatrix(2, 1).factor()).isFalse();
  }
}
