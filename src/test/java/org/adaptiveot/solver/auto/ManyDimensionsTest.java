package org.adaptiveot.solver.auto;

import static org.adaptiveot.solver.auto.Draws.fit;
import static org.adaptiveot.solver.auto.Draws.image;
import static org.adaptiveot.solver.auto.Draws.largestError;
import static org.adaptiveot.solver.auto.Draws.normal;
import static org.adaptiveot.solver.auto.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.PaperSettings;
import org.junit.jupiter.api.Test;

class ManyDimensionsTest {
  @Test
  void theRidgesGradientMatchesFiniteDifferences() {
    double[] slopes = {1.5, 1, 0.8};
    Pair pair = new Pair(PointSet.drawn(normal(60, 3, 1)), PointSet.drawn(normal(50, 3, 2)));
    RidgePotential potential =
        RidgePotential.diagonal(slopes)
            .with(
                0,
                new Ridge(
                    new double[] {0.6, -0.7, 0.2},
                    List.of(new Bend(0.4, 0.3, 0.2), new Bend(0.2, -1, 0.5)),
                    1))
            .with(1, new Ridge(new double[] {0.1, 0.9, 0.5}, List.of(new Bend(0.3, 0, 0.3)), 0.7));
    RidgeObjective objective = new RidgeObjective(pair, slopes);
    double[] x = potential.parameters();
    double[] differences = new double[x.length];
    for (int p = 0; p < x.length; p++) {
      for (int side : new int[] {-1, 1}) {
        double[] moved = Dense.plus(x, side * 1e-3, Dense.identity(x.length)[p]);
        differences[p] += side * objective.at(potential.withParameters(moved)).value() / 2e-3;
      }
    }
    assertThat(objective.at(potential).gradient()).containsExactly(differences, within(2e-5));
  }

  @Test
  void findsOneCurvedDirectionAmongFortyAndCanBeUndone() {
    Block probe = normal(300, 40, 3);
    Block truth = image(probe, ManyDimensionsTest::bent);
    Block source = normal(4000, 40, 1);
    Block target = image(normal(4000, 40, 2), ManyDimensionsTest::bent);
    Fit fit = fit(source, target);
    Fit affine =
        fit(
            source,
            target,
            Settings.DEFAULTS.withPaper(PaperSettings.DEFAULTS.with(draft -> draft.gaussians = 0)));
    assertThat(uvp(fit.map().apply(probe), truth))
        .isLessThan(uvp(affine.map().apply(probe), truth) / 4);
    assertThat(fit.converged()).isTrue();
    assertThat(affine.heldOut().refute()).isTrue();
    assertThat(largestError(fit.map().inverse(fit.map().apply(probe)), probe)).isLessThan(1e-7);
  }

  @Test
  void moreColumnsThanTheLimitAreRefused() {
    Block points = normal(5, Transport.MAX_DIMENSION + 1, 1);
    assertThatThrownBy(() -> fit(points, points))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("1 to 256");
  }

  /** Splits a Gaussian in two along the diagonal. */
  private static double[] bent(double[] x) {
    double push = Math.tanh(4 * Arrays.stream(x).sum() / Math.sqrt(x.length));
    return Arrays.stream(x).map(value -> 0.5 * value + 3 * push / Math.sqrt(x.length)).toArray();
  }
}
