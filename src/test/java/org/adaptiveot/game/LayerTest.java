package org.adaptiveot.game;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.adaptiveot.math.Dense;

class LayerTest {
  @Property(tries = 20, seed = "1")
  void blocksGiveWhatThePlainFormulasDo(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int dimension, @ForAll Family family) {
    RandomGame game = RandomGame.of(seed, dimension, family, 4, RowAlgebra.TILE + 5);
    double[] values = game.g().values(game.source());
    Block images = new Potential(game.psi()).apply(game.source());
    for (int i : new int[] {0, 9, RowAlgebra.TILE - 1, RowAlgebra.TILE + 4}) {
      double[] x = game.source().row(i);
      assertThat(values[i]).isCloseTo(PlainFormulas.value(game.g(), x), within(1e-13));
      assertThat(images.row(i))
          .containsExactly(Dense.plus(x, 1, PlainFormulas.gradient(game.psi(), x)), within(1e-13));
    }
  }

  @Property(tries = 20, seed = "2")
  void theJacobianMatchesFiniteDifferences(
      @ForAll long seed, @ForAll Family family, @ForAll @IntRange(min = 3, max = 6) int halves) {
    RandomGame game = RandomGame.of(seed, 3, family, 2, 1);
    Layer layer = new Conjugate(halves / 2.0, 0.3).layer(game.psi());
    double[] x = game.source().row(0);
    for (double[] unit : Dense.identity(3)) {
      double[] rise =
          Dense.plus(
              layer.apply(Dense.plus(x, 1e-6, unit)), -1, layer.apply(Dense.plus(x, -1e-6, unit)));
      assertThat(Dense.times(layer.jacobian(x), unit))
          .containsExactly(Dense.times(5e5, rise), within(1e-7));
    }
  }

  @Property(tries = 40, seed = "3")
  void aLayerThatKeepsOrderHasNoFold(
      @ForAll @DoubleRange(min = 1.1, max = 6) double power,
      @ForAll @DoubleRange(min = -1, max = 1) double slope,
      @ForAll boolean hollow) {
    Conjugate cost = new Conjugate(power, 0.1);
    double amplitude = hollow ? -5 : 5;
    while (!cost.keepsOrder(bump(amplitude, slope))) {
      amplitude *= 0.95;
    }
    Layer layer = cost.layer(bump(amplitude, slope));
    double least = 1;
    for (double x = -4; x < 4; x += 0.02) {
      least = Math.min(least, layer.jacobian(new double[] {x})[0][0]);
    }
    assertThat(least).isPositive();
  }

  @Example
  void theConvexityBoundIsTightForOneGaussian() {
    assertThat(List.of(-2.25, -2.23, 0.99, 1.01))
        .map(amplitude -> Conjugate.QUADRATIC.keepsOrder(bump(amplitude, 0)))
        .containsExactly(false, true, true, false);
  }

  private static Expansion bump(double amplitude, double slope) {
    Gaussian gaussian = Gaussian.round(Family.ISOTROPIC, amplitude, new double[1], 1);
    return new Expansion(0, new double[] {slope}, new double[1][1], List.of(gaussian));
  }
}
