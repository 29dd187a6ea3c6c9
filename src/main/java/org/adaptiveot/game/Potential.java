package org.adaptiveot.game;

import org.adaptiveot.math.Dense;

/** The mover's potential φ(x) = ‖x‖²/2 + ψ(x), and as a layer its gradient x + ∇ψ(x). */
public record Potential(Expansion psi) implements Layer {
  @Override
  public Block apply(Block block) {
    return block.withColumns(Dense.plus(block.columns(), 1, psi.gradients(block)));
  }
}
