package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.math.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistanceTest {
  private static Distance between(Block source, Block target) {
    return Distance.between(
        MemorySample.of(source), MemorySample.of(target), Draws.names(source), 0);
  }

  @Test
  void onALineItIsThatOfTheSortedSamples() {
    Block source = eachValue(normal(500, 1, 1), Math::exp);
    Block target = eachValue(normal(500, 1, 2), v -> Math.exp(v + 0.3));
    double[] a = Arrays.stream(source.columns()[0]).sorted().toArray();
    double[] b = Arrays.stream(target.columns()[0]).sorted().toArray();

    assertThat(between(source, target).value())
        .isCloseTo(Math.sqrt(Dense.squaredDistance(a, b) / 500), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void theIntervalCoversAKnownShiftAndIsNotWide(double shift) {
    int covered = 0;
    double squares = 0;
    for (int seed = 0; seed < 20; seed++) {
      Distance found =
          between(
              normal(400, 2, seed),
              image(normal(400, 2, 100 + seed), x -> new double[] {x[0] + shift, x[1]}));
      covered += Math.abs(found.value() - shift) <= found.uncertainty() ? 1 : 0;
      squares += Math.pow((found.value() - shift) / found.uncertainty(), 2) / 20;
    }

    assertThat(covered).isGreaterThanOrEqualTo(18);
    assertThat(Math.sqrt(squares)).isGreaterThan(0.25);
  }

  @Test
  void theFloorIsWhatTwoDrawsOfOneLawGive() {
    double values = 0;
    double floors = 0;
    for (int seed = 0; seed < 10; seed++) {
      Distance found = between(normal(400, 6, seed), normal(200, 6, 100 + seed));
      values += found.value();
      floors += found.floor();
    }

    assertThat(values / floors).isBetween(0.6, 1.4);
  }
}
