package org.adaptiveot.game;

import org.adaptiveot.math.Dense;

/** The mover's potential φ(x) = ‖x‖²/2 + ψ(x), and as a layer its gradient x + ∇ψ(x). */
public record Potential(Expansion psi) implements Layer {
  @Override
  public Block apply(Block block) {
    return block.withColumns(Dense.plus(block.columns(), 1, psi.gradients(block)));
  }

  @Override
  public double[] apply(double[] x) {
    return Dense.plus(x, 1, psi.gradient(x));
  }

  @Override
  public double[][] jacobian(double[] x) {
    return Dense.plus(Dense.identity(x.length), 1, psi.hessian(x));
  }
}
