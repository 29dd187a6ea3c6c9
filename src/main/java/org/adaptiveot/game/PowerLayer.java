package org.adaptiveot.game;

import org.adaptiveot.math.Dense;

/** The layer x + ∇ℓ*(∇ψ(x)), which is the form of an optimal map under the cost ℓ = ‖·‖ᵖ. */
public record PowerLayer(Expansion psi, Conjugate conjugate) implements Layer {
  @Override
  public Block apply(Block block) {
    Strategy mover = Strategy.mover(psi, Freedom.AMPLITUDES);
    return block.withColumns(
        RowAlgebra.map(
            block,
            psi.dimension(),
            (rows, x) -> conjugate.moved(rows, x, mover.at(rows, x).gradient())));
  }

  @Override
  public double[][] jacobian(double[] x) {
    double[][] bend = Dense.times(conjugate.derivative(psi.gradient(x)), psi.hessian(x));
    return Dense.plus(Dense.identity(x.length), 1, bend);
  }
}
