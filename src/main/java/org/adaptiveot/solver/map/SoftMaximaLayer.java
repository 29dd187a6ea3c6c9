package org.adaptiveot.solver.map;

import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/** The gradient of a strictly convex quadratic plus sums of soft maxima: the default map. */
public record SoftMaximaLayer(Affine affine, List<SoftMaxima> terms) implements Layer {
  /** Few enough points for every piece's values to stay in cache. */
  private static final int TILE = 256;

  public SoftMaximaLayer {
    terms = List.copyOf(terms);
    if (terms.stream().anyMatch(term -> term.dimension() != affine.shift().length)) {
      throw new IllegalArgumentException("The parts of a layer differ in dimension");
    }
  }

  @Override
  public Block apply(Block block) {
    Block images = affine.apply(block);
    for (SoftMaxima term : terms) {
      double[][] byFeature = Dense.transposed(term.pieces());
      for (int from = 0; from < block.size(); from += TILE) {
        Block tile = block.slice(from, Math.min(block.size(), from + TILE));
        Dense.addTo(images.columns(), 0, from, 1, term.gradients(tile, byFeature));
      }
    }
    return images;
  }

  @Override
  public double[][] jacobian(double[] x) {
    double[][] jacobian = affine.jacobian(x);
    terms.forEach(term -> Dense.addTo(jacobian, 0, 0, 1, term.hessian(x)));
    return jacobian;
  }
}
