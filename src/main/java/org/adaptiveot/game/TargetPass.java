package org.adaptiveot.game;

import java.io.Serializable;

/** Sums w·exp(g(y)) and its derivatives over the target. */
record TargetPass(Strategy adversary, Order order) implements Aggregator<TargetPass.Sums> {

  /** The target's weight, Σ w·exp(g), and the derivatives of that. */
  record Sums(double weight, double mass, PlayerSums adversary) implements Serializable {}

  @Override
  public Sums sum(Block whole) {
    Block block = whole.withoutWeightlessRows();
    RowAlgebra rows = new RowAlgebra(block);
    var running = new PlayerSums.Running(rows, adversary, order, adversary.size());
    Products totals = new Products(rows, 1, 2, false);
    for (int from = 0; from < block.size(); from += rows.length) {
      Strategy.OnTile g = adversary.at(rows, rows.loadTile(from));
      double[] weights = rows.weights(from);
      double[] masses = rows.times(weights, rows.exp(1, g.value()));
      totals.add(new double[][] {rows.one}, weights, masses);
      if (order != Order.VALUE) {
        running.addAdversary(rows, g, order, masses, masses);
      }
    }
    double[] total = totals.matrix()[0];
    return new Sums(total[0], total[1], running.finished());
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    return new Sums(
        first.weight + second.weight,
        first.mass + second.mass,
        first.adversary.plus(1, second.adversary));
  }
}
