package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.eachValue;
import static org.adaptiveot.solver.Draws.fit;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.largestError;
import static org.adaptiveot.solver.Draws.normal;
import static org.adaptiveot.solver.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.junit.jupiter.api.Test;

class ManyDimensionsTest {
  @Test
  void findsOneCurvedDirectionAmongFortyAndCanBeUndone() {
    Block probe = normal(300, 40, 3);
    Block truth = image(probe, ManyDimensionsTest::bent);
    Block source = normal(4000, 40, 1);
    Block target = image(normal(4000, 40, 2), ManyDimensionsTest::bent);
    Fit fit = fit(source, target);
    Fit affine = fit(source, target, Draws.settings("gaussians", 0));
    assertThat(uvp(fit.map().apply(probe), truth))
        .isLessThan(uvp(affine.map().apply(probe), truth) / 4);
    assertThat(fit.converged()).as(fit.curve().toString()).isTrue();
    assertThat(affine.verdict().refutes()).isTrue();
    assertThat(largestError(fit.map().inverse(fit.map().apply(probe)), probe)).isLessThan(1e-7);
  }

  @Test
  void withFewRowsToAColumnNewRowsKeepTheirSpread() {
    Block probe = normal(200, 100, 3);
    Fit fit = fit(normal(120, 100, 1), eachValue(normal(120, 100, 2), v -> 1 + 2 * v));

    assertThat(uvp(fit.map().apply(probe), eachValue(probe, v -> 1 + 2 * v))).isLessThan(3);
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
