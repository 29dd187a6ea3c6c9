package org.adaptiveot.game;

import java.io.Serializable;

/**
 * Sums w·exp(g(y)) and its derivatives over the target.
 *
 * @param kernel gives the kernel of whichever JVM runs the pass
 */
record TargetPass(Strategy adversary, Order order, KernelSource kernel)
    implements Aggregator<TargetPass.Sums> {

  /** The target's weight, Σ w·exp(g), and the derivatives of that. */
  record Sums(double weight, double mass, PlayerSums adversary) implements Serializable {}

  @Override
  public Sums sum(Block whole) {
    Block block = whole.withoutWeightlessRows();
    try (RowAlgebra rows = RowAlgebra.open(kernel.get())) {
      var running = new PlayerSums.Running(rows, adversary, order, adversary.size());
      double weight = 0;
      double mass = 0;
      for (int from = 0; from < block.size(); from += RowAlgebra.TILE) {
        Strategy.OnTile g = adversary.at(rows, rows.loadTile(block, from));
        Row weights = rows.load(block.weights(), from, 0);
        Row masses = rows.times(weights, rows.exp(1, g.value()));
        weight += rows.total(weights, rows.one);
        mass += rows.total(masses, rows.one);
        if (order != Order.VALUE) {
          running.addAdversary(rows, g, order, masses, masses);
        }
      }
      return new Sums(weight, mass, running.finished());
    }
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    return new Sums(
        first.weight + second.weight,
        first.mass + second.mass,
        first.adversary.plus(1, second.adversary));
  }
}
