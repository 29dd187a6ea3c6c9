package org.adaptiveot.solver.map;

import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/** The gradient of a strictly convex quadratic plus sums of soft maxima: the default map. */
public record SoftMaximaLayer(Affine affine, List<SoftMaxima> terms) implements Layer {
  public SoftMaximaLayer {
    terms = List.copyOf(terms);
    if (terms.stream().anyMatch(term -> term.dimension() != affine.shift().length)) {
      throw new IllegalArgumentException("The parts of a layer differ in dimension");
    }
  }

  @Override
  public Block apply(Block block) {
    Block images = affine.apply(block);
    terms.forEach(term -> term.addGradients(block, images.columns()));
    return images;
  }

  @Override
  public double[][] jacobian(double[] x) {
    double[][] jacobian = affine.jacobian(x);
    terms.forEach(term -> Dense.addTo(jacobian, 0, 0, 1, term.hessian(x)));
    return jacobian;
  }
}
