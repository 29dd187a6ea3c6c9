package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.fit;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.normal;
import static org.adaptiveot.solver.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.adaptiveot.game.Block;
import org.adaptiveot.solver.sample.Ties;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final Settings PAPER = Draws.settings("preset", "paper", "layers", 4);

  @Test
  void tiesAreNamedAndDoNotCountAgainstTheFit() {
    Block source = eachValue(normal(1000, 2, 1), value -> Math.max(0, value));
    Fit fit =
        fit(
            source,
            image(eachValue(normal(1000, 2, 2), value -> Math.max(0, value)), Draws::split));
    assertThat(fit.converged()).as(fit.reason()).isTrue();
    assertThat(fit.reason()).containsPattern("(4|5).% of its rows share a value of c[01]");
    assertThat(Ties.remark(normal(1000, 2, 1), List.of("x", "y"))).isEmpty();
  }

  @Test
  void aChequerboardIsReachedOrNotCalledConverged() {
    Block source = Draws.of(5000, 2, 1, random -> random.nextDouble(6));
    Block board =
        image(
            Draws.of(5000, 2, 2, random -> random.nextDouble(6)),
            y -> new double[] {isWhite(y) ? (y[0] + 1) % 6 : y[0], y[1]});

    Fit fit = fit(source, board);

    double astray =
        Arrays.stream(fit.map().apply(source).rows()).filter(VerdictTest::isWhite).count() / 5000.0;
    assertThat(fit.converged()).as("%s astray", astray).isEqualTo(astray < 0.08);
  }

  private static boolean isWhite(double[] point) {
    return Math.floorMod((int) (Math.floor(point[0]) + Math.floor(point[1])), 2) == 1;
  }

  @Test
  void aMapThatHasMatchedTheMomentsOfAllThePointsIsNotBlamedForIt() {
    Settings affine = Draws.settings("gaussians", 0);

    assertThat(fit(normal(2000, 32, 1), normal(2000, 32, 2), affine).verdict().refutes()).isFalse();
  }

  @Test
  void anAtomThatWouldHaveToBeSplitIsRefuted() {
    Fit fit =
        fit(
            image(normal(2000, 2, 1), x -> new double[] {x[0], x[1] > 0 ? 1 : 0}),
            image(normal(2000, 2, 2), x -> new double[] {x[0], x[1] > 1.3 ? 1 : 0}));

    assertThat(fit.converged()).isFalse();
    assertThat(fit.reason()).contains("still tell", "share a value of c1");
  }

  @Test
  void sweepsThatStandStillAreRefutedByHeldOutPoints() {
    // Stripes are too fine for the sweeps' lenses, and leave the moments as they are.
    Block stripes =
        eachValue(normal(1500, 1, 2), value -> 0.9 * Math.rint(2 * value) / 2 + 0.1 * value);
    Fit fit = fit(normal(1500, 1, 1), stripes, PAPER);
    assertThat(fit.converged()).isFalse();
    assertThat(fit.reason()).contains("Held-out points still tell").doesNotContain("More sweeps");
  }

  @Test
  void largeSamplesAreSweptOnSummariesAndFinishedOnAllTheData() {
    UnaryOperator<double[]> map = x -> new double[] {x[0] + 0.5 * Math.tanh(2 * x[0])};
    Block source = normal(10_000, 1, 1);
    Fit fit = fit(source, image(normal(10_000, 1, 2), map), PAPER);
    assertThat(fit.converged()).as(fit.reason()).isTrue();
    // The best affine map has an error of 0.9.
    assertThat(uvp(fit.map().apply(source), image(source, map))).isLessThan(0.3);
  }
}
