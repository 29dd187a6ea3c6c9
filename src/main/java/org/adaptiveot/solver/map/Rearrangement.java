package org.adaptiveot.solver.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/**
 * The layer affine(x) + direction·f(direction·x), where f is the rising broken line through the
 * knots and values, continued straight at both ends. It is the gradient of a convex function.
 */
public record Rearrangement(Affine affine, double[] direction, double[] knots, double[] values)
    implements Layer {

  public Rearrangement {
    if (direction.length != affine.shift().length
        || knots.length < 2
        || values.length != knots.length
        || !rises(knots)
        || !rises(values)) {
      throw new IllegalArgumentException("A rearrangement needs as many rising values as knots");
    }
  }

  @Override
  public Block apply(Block block) {
    double[][] along = {direction};
    Block moves = block.times(along);
    Arrays.setAll(moves.columns()[0], i -> valueAt(moves.columns()[0][i]));
    return affine.apply(block).plus(1, moves.times(Dense.transposed(along)));
  }

  @Override
  public double[][] jacobian(double[] x) {
    double slope = slope(segment(Dense.dot(direction, x)));
    double[][] jacobian = new double[x.length][];
    Arrays.setAll(jacobian, i -> Dense.plus(affine.matrix()[i], slope * direction[i], direction));
    return jacobian;
  }

  private double valueAt(double u) {
    int k = segment(u);
    return values[k] + slope(k) * (u - knots[k]);
  }

  private int segment(double u) {
    int found = Arrays.binarySearch(knots, 1, knots.length - 1, u);
    return found >= 0 ? found : -found - 2;
  }

  private double slope(int segment) {
    return (values[segment + 1] - values[segment]) / (knots[segment + 1] - knots[segment]);
  }

  private static boolean rises(double[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(k -> numbers[k] > numbers[k - 1]);
  }
}
