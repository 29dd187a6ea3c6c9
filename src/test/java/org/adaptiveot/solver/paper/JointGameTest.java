package org.adaptiveot.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Potential;
import org.adaptiveot.solver.sample.Pair;
import org.junit.jupiter.api.Test;

class JointGameTest {
  private static Potential bump(double amplitude, double centre, double width) {
    return new Potential(
        Expansion.of(
            1, List.of(Gaussian.round(Family.ISOTROPIC, amplitude, new double[] {centre}, width))));
  }

  @Test
  void aGaussianFindsThePlaceAndTheWidthOfTheMapsOwn() {
    Block source = Draws.normal(1, 300, 1);
    Pair pair = new Pair(source, bump(-0.1, 0.5, 0.3).apply(source));

    List<Layer> layers = new JointGame(pair, List.of(bump(-0.01, 0.2, 0.6))).play(60, share -> {});

    Gaussian found = ((Potential) layers.get(0)).psi().gaussians().get(0);
    assertThat(found.centre()[0]).isCloseTo(0.5, within(0.01));
    assertThat(1 / Math.abs(found.shape()[0])).isCloseTo(0.3, within(0.01));
  }

  @Test
  void aLayerStaysMonotoneWhereTheTargetAsksForAJump() {
    Block source = Draws.normal(1, 300, 1);
    Pair pair =
        new Pair(
            source, Draws.image(1, 300, 1, x -> new double[] {Math.signum(x[0]) + x[0] / 100}));
    double[] grid = IntStream.range(0, 800).mapToDouble(k -> k / 100.0 - 4).toArray();

    Layer layer = new JointGame(pair, List.of(bump(-0.01, 0, 0.5))).play(60, share -> {}).get(0);

    assertThat(layer.apply(new Block(new double[][] {grid}, grid, 0)).columns()[0]).isSorted();
  }
}
