package org.adaptiveot.game;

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
}
