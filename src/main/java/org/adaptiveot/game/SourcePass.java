package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.math.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Sums w·F(g(T(x))) and its derivatives over the source, where F(g) = g − ε·exp(g).
 *
 * @param before the strategies that a step left. The same pass then sums the values with either
 *     player still there, which the accept rule needs
 */
record SourcePass(
    Strategies here, @Nullable Strategies before, Conjugate cost, double mixture, Order order)
    implements Aggregator<SourcePass.Sums> {

  // The places of the totals: the weighted sums of 1, of ‖∇g‖, and of g and then exp g at the
  // image,
  // after both players' steps or after one's alone.
  static final int WEIGHT = 0;
  static final int STEEPNESS = 1;
  static final int BOTH = 2;
  static final int MOVER_ALONE = 4;
  static final int ADVERSARY_ALONE = 6;
  private static final int TOTALS = 8;

  /** The sums over some of the source. */
  record Sums(double[] totals, PlayerSums mover, PlayerSums adversary) implements Serializable {}

  @Override
  public Sums sum(Block whole) {
    Block block = whole.withoutWeightlessRows();
    RowAlgebra rows = new RowAlgebra(block);
    Running running = new Running(rows);
    for (int from = 0; from < block.size(); from += rows.length) {
      running.add(rows.loadTile(from), rows.weights(from));
    }
    return running.finished();
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    return new Sums(
        Dense.plus(first.totals, 1, second.totals),
        first.mover.plus(1, second.mover),
        first.adversary.plus(1, second.adversary));
  }

  private final class Running {

    private final RowAlgebra rows;
    private final PlayerSums.Running mover;
    private final PlayerSums.Running adversary;
    private final Products totals;

    Running(RowAlgebra rows) {
      this.rows = rows;
      totals = new Products(rows, TOTALS, 1, false);
      mover = new PlayerSums.Running(rows, here.mover(), order, here.size());
      adversary = new PlayerSums.Running(rows, here.adversary(), order, here.adversary().size());
    }

    void add(double[][] x, double[] weights) {
      Strategy.OnTile psi = here.mover().at(rows, x);
      double[][] slope = psi.gradient();
      double[][] z = cost.moved(rows, x, slope);
      double[][] values = new double[TOTALS][];
      Arrays.fill(values, rows.zero);
      if (before != null) {
        put(before.adversary().at(rows, z), values, MOVER_ALONE);
        double[][] unmoved = cost.moved(rows, x, before.mover().at(rows, x).gradient());
        put(here.adversary().at(rows, unmoved), values, ADVERSARY_ALONE);
      }
      Strategy.OnTile g = here.adversary().at(rows, z);
      put(g, values, BOTH);
      double[][] gradient = g.gradient();
      double[] square = rows.dot(gradient, gradient);
      values[WEIGHT] = rows.one;
      values[STEEPNESS] = rows.of(n -> Math.sqrt(square[n]));
      totals.add(values, weights);
      if (order != Order.VALUE) {
        double[] second = rows.times(weights, rows.affine(-mixture, values[BOTH + 1], 0));
        double[] first = rows.timesPlus(weights, rows.one, 1, second);
        adversary.addAdversary(rows, g, order, first, second);
        addMover(psi, cost.pulledBack(rows, slope, payoff(g, gradient, first, second)));
      }
    }

    /** Writes g, and exp g if there is a mixture to need it. */
    private void put(Strategy.OnTile g, double[][] values, int at) {
      values[at] = g.value();
      values[at + 1] = mixture == 0 ? rows.zero : rows.exp(1, values[at]);
    }

    private Payoff payoff(Strategy.OnTile g, double[][] gradient, double[] first, double[] second) {
      int d = gradient.length;
      double[][] bent = rows.times(second, gradient);
      double[][][] hessian = new double[order == Order.HESSIAN ? d : 0][d][];
      for (int i = 0; i < hessian.length; i++) {
        for (int j = i; j < d; j++) {
          hessian[i][j] = rows.twoProducts(first, g.hessian(i, j), bent[i], gradient[j]);
          hessian[j][i] = hessian[i][j];
        }
      }
      double[][] features = g.features();
      return new Payoff(
          rows.times(first, gradient),
          hessian,
          i -> {
            double[][] mixed = g.slopes(i);
            for (int m = 0; m < mixed.length; m++) {
              mixed[m] = rows.twoProducts(first, mixed[m], bent[i], features[m]);
            }
            return mixed;
          });
    }

    /** With J the slopes of the mover's features, adds Jᵀ·[hessian·J, mixed, gradient]. */
    private void addMover(Strategy.OnTile psi, Payoff payoff) {
      int d = payoff.gradient().length;
      int size = here.mover().size();
      double[][][] slopes = new double[d][][];
      double[][][] byFeature = new double[size][d][];
      for (int i = 0; i < d; i++) {
        slopes[i] = psi.slopes(i);
        for (int m = 0; m < size; m++) {
          byFeature[m][i] = slopes[i][m];
        }
      }
      int mark = rows.mark();
      double[][] rights = new double[order == Order.HESSIAN ? here.size() + 1 : 1][];
      for (int i = 0; i < d; i++) {
        if (order == Order.HESSIAN) {
          for (int m = 0; m < size; m++) {
            rights[m] = rows.dot(payoff.hessian()[i], byFeature[m]);
          }
          System.arraycopy(payoff.mixed().apply(i), 0, rights, size, here.adversary().size());
        }
        rights[rights.length - 1] = payoff.gradient()[i];
        mover.products.add(slopes[i], rights);
        rows.releaseTo(mark);
      }
      for (int k = 0; k < mover.curvedTerms.length; k++) {
        double[][] monomials = psi.jet(mover.curvedTerms[k]).monomials();
        int start = here.mover().start(mover.curvedTerms[k]);
        double[][][] own = Arrays.copyOfRange(byFeature, start, start + monomials.length);
        mover.moments[k].add(movedMoments(rows, payoff.gradient(), own, monomials), monomials);
        rows.releaseTo(mark);
      }
    }

    Sums finished() {
      return new Sums(Dense.transposed(totals.matrix())[0], mover.finished(), adversary.finished());
    }
  }

  /**
   * The mover's term enters through its derivative D along the payoff's gradient. These rows times
   * the monomials have D(e·m·m′) as their symmetric part: they are 2·D(e·m) − D(e)·m.
   */
  private static double[][] movedMoments(
      RowAlgebra rows, double[][] along, double[][][] slopes, double[][] monomials) {
    double[][] lefts = new double[monomials.length][];
    lefts[0] = rows.dot(along, slopes[0]);
    double[] negated = rows.affine(-1, lefts[0], 0);
    for (int m = 1; m < lefts.length; m++) {
      lefts[m] = rows.timesPlus(negated, monomials[m], 2, rows.dot(along, slopes[m]));
    }
    return lefts;
  }
}
