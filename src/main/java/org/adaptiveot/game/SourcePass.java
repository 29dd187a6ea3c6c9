package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sums w·F(g(T(x))) and its derivatives over the source, where F(g) = g − ε·exp(g).
 *
 * @param before the strategies that a step left. The same pass then sums the values with either
 *     player still there, which the accept rule needs
 */
record SourcePass(
    Strategies here,
    @Nullable Strategies before,
    Conjugate cost,
    double mixture,
    Order order,
    KernelSource kernel)
    implements Aggregator<SourcePass.Sums> {

  /** Σ w·g and Σ w·exp(g) over the moved source. */
  record Values(double plain, double exponential) implements Serializable {
    static final Values ZERO = new Values(0, 0);

    Values plus(Values other) {
      return new Values(plain + other.plain, exponential + other.exponential);
    }
  }

  /**
   * The sums over some of the source.
   *
   * @param steepness Σ w·‖∇g‖
   * @param moverAlone the values if only the mover had made the step
   */
  record Sums(
      double weight,
      double steepness,
      Values values,
      Values moverAlone,
      Values adversaryAlone,
      PlayerSums mover,
      PlayerSums adversary)
      implements Serializable {}

  @Override
  public Sums sum(Block whole) {
    Block block = whole.withoutWeightlessRows();
    try (RowAlgebra rows = RowAlgebra.open(kernel.get())) {
      Running running = new Running(rows);
      for (int from = 0; from < block.size(); from += RowAlgebra.TILE) {
        running.add(rows.loadTile(block, from), rows.load(block.weights(), from, 0));
      }
      return running.finished();
    }
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    return new Sums(
        first.weight + second.weight,
        first.steepness + second.steepness,
        first.values.plus(second.values),
        first.moverAlone.plus(second.moverAlone),
        first.adversaryAlone.plus(second.adversaryAlone),
        first.mover.plus(1, second.mover),
        first.adversary.plus(1, second.adversary));
  }

  private final class Running {

    private final RowAlgebra rows;
    private final PlayerSums.Running mover;
    private final PlayerSums.Running adversary;
    private double weight;
    private double steepness;
    private Values values = Values.ZERO;
    private Values moverAlone = Values.ZERO;
    private Values adversaryAlone = Values.ZERO;

    Running(RowAlgebra rows) {
      this.rows = rows;
      mover = new PlayerSums.Running(rows, here.mover(), order, here.size());
      adversary = new PlayerSums.Running(rows, here.adversary(), order, here.adversary().size());
    }

    void add(Row[] x, Row weights) {
      Strategy.OnTile psi = here.mover().at(rows, x);
      Row[] slope = psi.gradient();
      Row[] z = cost.moved(rows, x, slope);
      if (before != null) {
        int mark = rows.mark();
        moverAlone = moverAlone.plus(valuesOf(weights, before.adversary().at(rows, z)));
        rows.releaseTo(mark);
        Row[] unmoved = cost.moved(rows, x, before.mover().at(rows, x).gradient());
        adversaryAlone = adversaryAlone.plus(valuesOf(weights, here.adversary().at(rows, unmoved)));
        rows.releaseTo(mark);
      }
      Strategy.OnTile g = here.adversary().at(rows, z);
      Row value = g.value();
      Row exponential = exponential(value);
      values =
          values.plus(new Values(rows.total(weights, value), rows.total(weights, exponential)));
      Row[] gradient = g.gradient();
      weight += rows.total(weights, rows.one);
      steepness += rows.total(weights, rows.sqrt(rows.dot(gradient, gradient)));
      if (order != Order.VALUE) {
        Row second = rows.times(weights, rows.affine(-mixture, exponential, 0));
        Row first = rows.timesPlus(weights, rows.one, 1, second);
        adversary.addAdversary(rows, g, order, first, second);
        addMover(psi, cost.pulledBack(rows, slope, payoff(g, gradient, first, second)));
      }
    }

    private Values valuesOf(Row weights, Strategy.OnTile g) {
      Row value = g.value();
      return new Values(rows.total(weights, value), rows.total(weights, exponential(value)));
    }

    /** Zero if there is no mixture to need it. */
    private Row exponential(Row value) {
      return mixture == 0 ? rows.zero : rows.exp(1, value);
    }

    private Payoff payoff(Strategy.OnTile g, Row[] gradient, Row first, Row second) {
      int d = gradient.length;
      Row[] bent = rows.times(second, gradient);
      Row[][] hessian = new Row[order == Order.HESSIAN ? d : 0][d];
      for (int i = 0; i < hessian.length; i++) {
        for (int j = i; j < d; j++) {
          hessian[i][j] = rows.twoProducts(first, g.hessian(i, j), bent[i], gradient[j]);
          hessian[j][i] = hessian[i][j];
        }
      }
      Row[] features = g.features();
      return new Payoff(
          rows.times(first, gradient),
          hessian,
          i -> {
            Row[] mixed = g.slopes(i);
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
      Row[][] slopes = new Row[d][];
      Row[][] byFeature = new Row[size][d];
      for (int i = 0; i < d; i++) {
        slopes[i] = psi.slopes(i);
        for (int m = 0; m < size; m++) {
          byFeature[m][i] = slopes[i][m];
        }
      }
      int mark = rows.mark();
      Row[] rights = new Row[order == Order.HESSIAN ? here.size() + 1 : 1];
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
        Row[] monomials = psi.jet(mover.curvedTerms[k]).monomials();
        int start = here.mover().start(mover.curvedTerms[k]);
        Row[][] own = Arrays.copyOfRange(byFeature, start, start + monomials.length);
        mover.moments[k].add(movedMoments(rows, payoff.gradient(), own, monomials), monomials);
        rows.releaseTo(mark);
      }
    }

    Sums finished() {
      return new Sums(
          weight,
          steepness,
          values,
          moverAlone,
          adversaryAlone,
          mover.finished(),
          adversary.finished());
    }
  }

  /**
   * The mover's term enters through its derivative D along the payoff's gradient. These rows times
   * the monomials have D(e·m·m′) as their symmetric part: they are 2·D(e·m) − D(e)·m.
   */
  private static Row[] movedMoments(RowAlgebra rows, Row[] along, Row[][] slopes, Row[] monomials) {
    Row[] lefts = new Row[monomials.length];
    lefts[0] = rows.dot(along, slopes[0]);
    Row negated = rows.affine(-1, lefts[0], 0);
    for (int m = 1; m < lefts.length; m++) {
      lefts[m] = rows.timesPlus(negated, monomials[m], 2, rows.dot(along, slopes[m]));
    }
    return lefts;
  }
}
