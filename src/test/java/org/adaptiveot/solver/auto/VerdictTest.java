package org.adaptiveot.solver.auto;

import static org.adaptiveot.solver.auto.Draws.eachValue;
import static org.adaptiveot.solver.auto.Draws.fit;
import static org.adaptiveot.solver.auto.Draws.image;
import static org.adaptiveot.solver.auto.Draws.normal;
import static org.adaptiveot.solver.auto.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import org.adaptiveot.game.Block;
import org.adaptiveot.solver.PaperSettings;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final Settings PAPER =
      Settings.DEFAULTS
          .withPreset(Settings.Preset.PAPER)
          .withPaper(PaperSettings.DEFAULTS.with(draft -> draft.layers = 4));

  @Test
  void tiesAreNamedAndDoNotCountAgainstTheFit() {
    Block source = eachValue(normal(1000, 2, 1), value -> Math.max(0, value));
    Fit fit =
        fit(
            source,
            image(eachValue(normal(1000, 2, 2), value -> Math.max(0, value)), Draws::split));
    assertThat(fit.converged()).as(fit.reason()).isTrue();
    assertThat(fit.reason())
        .containsPattern("2.% of its rows are one point, and (4|5).% share a value in column");
    assertThat(Ties.in(normal(1000, 2, 1)).remark()).isEmpty();
  }

  @Test
  void heldOutPointsSettleACloseCallAndOverruleLensesThatMissAGrossGap() {
    Fit.Estimates clear = new Fit.Estimates(1, 0, 0.01, 400);
    Fit.Estimates vague = new Fit.Estimates(1, 0, 0.1, 400);
    Fit.Estimates gross = new Fit.Estimates(1, 2, 0.1, 400);

    assertThat(leaving(0.05).convergedGiven(clear)).isTrue();
    assertThat(leaving(0.05).convergedGiven(vague)).isFalse();
    assertThat(leaving(0.3).convergedGiven(clear)).isFalse();
    assertThat(leaving(0).convergedGiven(vague)).isTrue();
    assertThat(leaving(0).convergedGiven(gross)).isFalse();
  }

  private static DefaultSolver.Layers leaving(double divergence) {
    return new DefaultSolver.Layers(List.of(), List.of(), true, divergence);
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
