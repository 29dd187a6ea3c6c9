package org.adaptiveot.solver.potential;

import static org.adaptiveot.solver.Draws.largestError;
import static org.adaptiveot.solver.Draws.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.GaussianMap;
import org.junit.jupiter.api.Test;

class SemiDualTest {
  private final Block points = normal(PointBatch.SIZE, 3, 1);
  private final Coordinates coordinates =
      Coordinates.of(GaussianMap.between(Dense.identity(3), Dense.identity(3)));
  private final ConvexPotential potential = potential();

  /** Strongly bent, unlike a start. */
  private ConvexPotential potential() {
    ConvexPotential slight =
        ConvexPotential.random(
            coordinates, 5, ConvexPotential.Kind.CURVED, points.rows(), new SplittableRandom(1));
    Arrays.fill(slight.scales()[0], -0.5f);
    return slight;
  }

  private double meanValue() {
    return Moments.of(new SemiDual(potential).values(points)).mean()[0];
  }

  @Test
  void theGradientInEveryParameterMatchesFiniteDifferences() {
    Coefficients coefficients = new Coefficients(potential);
    Coefficients pull = new Coefficients(potential);
    ConvexPotential gradient = potential.zero();
    PointBatch batch = new PointBatch(coefficients);
    float[] weights = new float[PointBatch.SIZE];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = 1f / weights.length;
      for (int j = 0; j < 3; j++) {
        batch.points[j][i] = (float) points.columns()[j][i];
      }
    }
    batch.evaluate(coefficients);
    pull.clear();
    batch.addDerivatives(1, weights, pull);
    coefficients.pullBack(pull, potential, gradient);
    // The quadratic's constant, which is held.
    gradient.pieces()[gradient.pieces().length - 1][3] = 1;

    float[][] rows = potential.rows();
    for (int r = 0; r < rows.length; r++) {
      for (int k = 0; k < rows[r].length; k++) {
        rows[r][k] += 0.005f;
        double above = meanValue();
        rows[r][k] -= 0.01f;
        double below = meanValue();
        rows[r][k] += 0.005f;
        assertThat((double) gradient.rows()[r][k]).isCloseTo((above - below) / 0.01, within(3e-4));
      }
    }
  }

  @Test
  void theStoredLayerUndoesThePreimagesAndMeetsFenchelsEquality() {
    Block images = coordinates.layer(List.of(potential)).apply(points);
    Block u = points.times(coordinates.ofSource());
    Block v = images.times(coordinates.ofTarget());

    double[][] found = new SemiDual(potential).conjugates(v).columns();
    double[] values = new SemiDual(potential).values(u).columns()[0];

    assertThat(largestError(u.withColumns(Arrays.copyOf(found, 3)), u)).isLessThan(0.02);
    for (int i = 0; i < values.length; i++) {
      assertThat(values[i] + found[3][i]).isCloseTo(Dense.dot(u.row(i), v.row(i)), within(1e-3));
    }
  }

  @Test
  void aPreimageDoesNotDependOnTheRestOfItsBatch() {
    SemiDual objective = new SemiDual(potential);
    assertThat(objective.conjugates(points.slice(40, 43)).rows())
        .isDeepEqualTo(objective.conjugates(points).slice(40, 43).rows());
  }

  @Test
  void theLayersJacobianMatchesFiniteDifferences() {
    Layer layer = coordinates.layer(List.of(potential));
    double[] x = points.row(0);
    for (int j = 0; j < 3; j++) {
      double[] step = Dense.identity(3)[j];
      double[] rise =
          Dense.plus(
              layer.apply(Dense.plus(x, 1e-5, step)), -1, layer.apply(Dense.plus(x, -1e-5, step)));
      assertThat(layer.jacobian(x)[j]).containsExactly(Dense.times(5e4, rise), within(1e-7));
    }
  }
}
