package org.adaptiveot.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Feature;
import org.adaptiveot.game.MemorySample;
import org.junit.jupiter.api.Test;

class PredeterminedFeaturesTest {
  private static final Block SOURCE = Draws.normal(1, 200, 2);
  private static final Block TARGET =
      Draws.image(2, 150, 2, x -> new double[] {0.4 + x[0] + 0.3 * Math.tanh(x[0]), 0.8 * x[1]});

  private static PredeterminedFeatures.Solution solve(
      List<Feature> features, List<Feature> potentials) {
    return new PredeterminedFeatures(features, potentials)
        .solve(MemorySample.of(SOURCE), MemorySample.of(TARGET));
  }

  private static double mean(Feature feature, Block block) {
    return Arrays.stream(block.rows()).mapToDouble(feature::value).average().orElseThrow();
  }

  @Test
  void theFeaturesMeansAgreeAtTheSolution() {
    List<Feature> features =
        List.of(x -> x[0], x -> 1000 * x[1] * x[1], x -> Math.sin(x[0] + x[1]), x -> x[0] * x[0]);
    List<Feature> potentials =
        List.of(x -> x[0], x -> x[1] * x[1], x -> Math.tanh(x[0] + x[1]), x -> 1e-3 * x[0] * x[0]);

    var solution = solve(features, potentials);

    assertThat(solution.converged()).isTrue();
    for (Feature feature : features) {
      double wanted = mean(feature, TARGET);
      assertThat(mean(feature, SOURCE)).isNotCloseTo(wanted, within(0.01));
      assertThat(mean(feature, solution.map().apply(SOURCE)))
          .isCloseTo(wanted, within(1e-7 * (1 + Math.abs(wanted))));
    }
  }

  @Test
  void meansThatNoMoveCanMatchAreNotCalledConverged() {
    // A shift cannot bring the mean square below the source's variance.
    assertThat(solve(List.of(x -> Math.pow(x[1] - 0.2, 2)), List.of(x -> x[1])).converged())
        .isFalse();
  }

  @Test
  void refusesPotentialsThatCannotMoveTheFeatures() {
    assertThatThrownBy(() -> solve(List.of(x -> x[0]), List.of(x -> x[1])))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not compatible");
  }

  @Test
  void refusesDependentConstantAndUndefinedFeatures() {
    List<Feature> dependent = List.of(x -> x[0], x -> x[1], x -> x[0] - 2 * x[1]);
    assertThatThrownBy(() -> solve(dependent, dependent)).hasMessageContaining("not compatible");
    assertThatThrownBy(() -> solve(List.of(x -> 3), List.of(x -> x[0])))
        .hasMessageContaining("Feature 1 is constant");
    assertThatThrownBy(() -> solve(List.of(x -> Math.log(x[0])), List.of(x -> x[0])))
        .hasMessageContaining("not finite");
  }
}
