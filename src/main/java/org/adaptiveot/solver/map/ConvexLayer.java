package org.adaptiveot.solver.map;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/**
 * The gradient of a convex quadratic plus Σ term(whitening·x). Models of formats 1 and 2 hold it.
 */
public record ConvexLayer(Affine affine, double[][] whitening, List<ConvexTerm> terms)
    implements Layer {
  public ConvexLayer {
    terms = List.copyOf(terms);
    if (whitening.length == 0
        || Arrays.stream(whitening).anyMatch(row -> row.length != affine.shift().length)
        || terms.stream().anyMatch(term -> term.dimension() != whitening.length)) {
      throw new IllegalArgumentException("The parts of a convex layer differ in dimension");
    }
  }

  @Override
  public Block apply(Block block) {
    Block moves = gradients(block.times(whitening)).times(Dense.transposed(whitening));
    return affine.apply(block).plus(1, moves);
  }

  /** The differences are taken in whitened coordinates, where one step suits every column. */
  @Override
  public double[][] jacobian(double[] x) {
    double[][] hessian = Layer.centralDifferences(this::gradients, Dense.times(whitening, x), 1e-6);
    return Dense.plus(
        affine.matrix(),
        1,
        Dense.times(Dense.transposed(whitening), Dense.times(hessian, whitening)));
  }

  private Block gradients(Block whitened) {
    return whitened.eachRow(
        u -> {
          double[] sum = new double[u.length];
          terms.forEach(term -> Dense.addTo(sum, 0, 1, term.gradient(u)));
          return sum;
        });
  }
}
