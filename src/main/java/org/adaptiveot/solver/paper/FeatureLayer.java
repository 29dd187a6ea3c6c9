package org.adaptiveot.solver.paper;

import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Feature;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/**
 * The map x + Σ αₖ·∇φₖ(x) of predetermined potentials. It holds the caller's code, so it is not
 * stored.
 */
public record FeatureLayer(List<Feature> potentials, double[] coefficients) implements Layer {
  @Override
  public Block apply(Block block) {
    return block.eachRow(this::apply);
  }

  @Override
  public double[] apply(double[] x) {
    double[] image = x;
    for (int k = 0; k < coefficients.length; k++) {
      image = Dense.plus(image, coefficients[k], potentials.get(k).gradient(x));
    }
    return image;
  }
}
