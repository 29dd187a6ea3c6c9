package org.adaptiveot.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Cost;
import org.adaptiveot.solver.FitCheckpoints;
import org.adaptiveot.solver.Settings;
import org.adaptiveot.solver.Settings.Preset;
import org.adaptiveot.solver.Transport;
import org.adaptiveot.solver.map.TransportMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CostTest {
  // A far shift with a turn, on which the costs disagree about who goes where.
  private static final Block SOURCE =
      Draws.image(1, 200, 2, x -> new double[] {x[0], 0.6 * x[0] + 0.5 * x[1]});
  private static final Block TARGET =
      Draws.image(2, 200, 2, x -> new double[] {x[0] + 3, -0.6 * x[0] + 0.5 * x[1]});

  @ParameterizedTest
  @CsvSource({"power:1.3,PAPER", "power:4,DEFAULT", "'weights:1,9',DEFAULT", "'weights:9,1',PAPER"})
  void theMapFollowsTheExactAssignmentOfItsOwnCost(String text, Preset preset) {
    Cost cost = Cost.parse(text);
    ToDoubleFunction<double[]> formula =
        cost.weights().isEmpty()
            ? u -> Math.pow(Dense.norm(u), cost.power())
            : u -> cost.weights().get(0) * u[0] * u[0] + cost.weights().get(1) * u[1] * u[1];
    Block exact = Assignment.partners(SOURCE, TARGET, formula);
    Block underSquare = Assignment.partners(SOURCE, TARGET, u -> Dense.dot(u, u));
    Settings settings =
        org.adaptiveot.solver.Draws.settings(
            "cost", text, "preset", preset, "steps", 10, "sweeps", 3);

    TransportMap map =
        Transport.fit(
                MemorySample.of(SOURCE),
                MemorySample.of(TARGET),
                List.of("x", "y"),
                settings,
                Progress.SILENT,
                FitCheckpoints.NONE)
            .map();

    Block image = map.apply(SOURCE);
    assertThat(Draws.meanDistance(image, exact, 2))
        .isLessThan(0.5 * Draws.meanDistance(underSquare, exact, 2))
        .isLessThan(0.6 * Draws.meanDistance(image, underSquare, 2));
    assertThat(Draws.meanDistance(map.inverse(image), SOURCE, 2)).isLessThan(1e-16);
  }

  @Test
  void theExactAssignmentOnALineIsTheSortedOne() {
    double[] x = Draws.normal(1, 40, 1).columns()[0];
    Arrays.sort(x);
    Block partners =
        Assignment.partners(
            new Block(new double[][] {x}, x, 0), Draws.normal(2, 40, 1), u -> u[0] * u[0]);
    assertThat(partners.columns()[0]).isSorted();
  }

  @ParameterizedTest
  @ValueSource(strings = {"square", "power:1.5", "weights:1.0,0.25"})
  void readsWhatItWrites(String text) {
    assertThat(Cost.parse(text)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "cube",
        "square:2",
        "power:1",
        "power:NaN",
        "power:",
        "weights:1,,2",
        "weights:1,0"
      })
  void refusesWhatIsNotAStrictlyConvexCost(String text) {
    assertThatThrownBy(() -> Cost.parse(text)).isInstanceOf(InputException.class);
  }

  @Test
  void refusesTheWrongNumberOfWeights() {
    assertThatThrownBy(() -> Cost.parse("weights:1,2").columnScales(3))
        .hasMessageContaining("2 weights")
        .hasMessageContaining("3 columns");
  }
}
