package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * One player's rows of the Lagrangian's derivatives, in terms of its features.
 *
 * @param products a row for each feature: its part of the Hessian if that was asked for, and last
 *     its part of the gradient
 * @param moments for each of the player's curved terms, what {@link Term#curvature} needs
 */
record PlayerSums(double[][] products, double[][][] moments) implements Serializable {
  /** these + factor·others. */
  PlayerSums plus(double factor, PlayerSums others) {
    double[][][] both = new double[moments.length][][];
    Arrays.setAll(both, t -> Dense.plus(moments[t], factor, others.moments[t]));
    return new PlayerSums(Dense.plus(products, factor, others.products), both);
  }

  /** The sums while a block is being read. */
  static final class Running {
    final Products products;
    final int[] curvedTerms;
    final Products[] moments;

    /** Sums for a player whose rows of the Hessian are needed in this many columns. */
    Running(RowAlgebra rows, Strategy player, Order order, int columns) {
      int size = order == Order.VALUE ? 0 : player.size();
      boolean second = order == Order.HESSIAN;
      products = new Products(rows, size, second ? columns + 1 : 1, second);
      curvedTerms = second ? player.curvedTerms() : new int[0];
      moments = new Products[curvedTerms.length];
      for (int k = 0; k < moments.length; k++) {
        int features = player.start(curvedTerms[k] + 1) - player.start(curvedTerms[k]);
        moments[k] = new Products(rows, features, features, false);
      }
    }

    /**
     * Adds the adversary's derivatives of Σ F(g) on a tile.
     *
     * @param first F′ at each point, times its weight
     * @param second F″ likewise
     */
    void addAdversary(
        RowAlgebra rows, Strategy.OnTile g, Order order, double[] first, double[] second) {
      double[][] features = g.features();
      int mark = rows.mark();
      double[][] rights = new double[order == Order.HESSIAN ? features.length + 1 : 1][];
      for (int m = 0; m < rights.length - 1; m++) {
        rights[m] = rows.times(second, features[m]);
      }
      rights[rights.length - 1] = first;
      products.add(features, rights);
      for (int k = 0; k < moments.length; k++) {
        rows.releaseTo(mark);
        Term.Jet jet = g.jet(curvedTerms[k]);
        moments[k].add(rows.times(first, jet.features()), jet.monomials());
      }
      rows.releaseTo(mark);
    }

    PlayerSums finished() {
      double[][][] matrices = new double[moments.length][][];
      for (int k = 0; k < matrices.length; k++) {
        double[][] matrix = moments[k].matrix();
        matrices[k] = Dense.plus(matrix, 0.5, Dense.plus(Dense.transposed(matrix), -1, matrix));
      }
      return new PlayerSums(products.matrix(), matrices);
    }
  }
}
