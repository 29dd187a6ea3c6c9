package org.adaptiveot.game;

import org.adaptiveot.math.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The game between two samples, which the mover minimises and the adversary maximises:
 *
 * <pre>L = 1 + E[g(Tx)] − (1 − ε)·E[exp g(y)] − ε·E[exp g(Tx)] + s·P(α) − P(β)</pre>
 *
 * <p>P is the {@link Penalty}, and s the mean of ‖∇g(Tx)‖. The derivatives are analytic, and hold s
 * constant: it balances the terms, and is not something for the adversary to play on. Each method
 * costs one pass over each sample, so both should be cached.
 */
public record Lagrangian(Sample source, Sample target, Rules rules) {
  public Lagrangian {
    if (source.dimension() != target.dimension()) {
      throw new IllegalArgumentException("The samples differ in dimension");
    }
  }

  public Position at(Strategies strategies, Order order) {
    return position(strategies, sums(strategies, null, firstOrder(order)), order);
  }

  /** The position after a step, together with both tests of the accept rule. */
  public Trial step(Position here, Strategies next, Order order) {
    Strategies before = here.strategies();
    Sums sums = sums(next, before, firstOrder(order));
    double both = sums.divergence();
    double moverGain = sums.bound(SourcePass.ADVERSARY_ALONE, sums.targetMass()) - both;
    double adversaryGain = both - sums.bound(SourcePass.MOVER_ALONE, here.targetMass());
    return new Trial(
        position(next, sums, order),
        moverGain + here.steepness() * relief(before.mover(), next.mover()),
        adversaryGain + relief(before.adversary(), next.adversary()));
  }

  private double relief(Strategy before, Strategy after) {
    return rules.penalty().on(before).value() - rules.penalty().on(after).value();
  }

  /** The Donsker–Varadhan form needs the whole of E[exp g] before it can weigh any derivative. */
  private Order firstOrder(Order order) {
    return rules.objective() == Objective.LINEAR ? order : Order.VALUE;
  }

  private Sums sums(Strategies here, @Nullable Strategies before, Order order) {
    var both =
        source.sumBeside(
            new SourcePass(here, before, rules.cost(), rules.mixture(), order),
            target,
            new TargetPass(here.adversary(), order));
    return new Sums(both.first(), both.second(), rules);
  }

  private Position position(Strategies here, Sums sums, Order order) {
    double divergence = sums.divergence();
    double steepness = sums.mean(SourcePass.STEEPNESS);
    Derivatives mover = rules.penalty().on(here.mover());
    Derivatives adversary = rules.penalty().on(here.adversary());
    double value = divergence + steepness * mover.value() - adversary.value();
    if (order == Order.VALUE) {
      return new Position(
          here, divergence, value, new double[0], new double[0][], steepness, sums.targetMass());
    }
    Derivatives core =
        rules.objective() == Objective.LINEAR
            ? sums.derivatives(here, order)
            : atBestConstant(here, sums.mass(SourcePass.BOTH, sums.targetMass()), order);
    int a = here.mover().size();
    double[] gradient = core.gradient();
    double[][] hessian = core.hessian();
    Dense.addTo(gradient, 0, steepness, mover.gradient());
    Dense.addTo(gradient, a, -1, adversary.gradient());
    if (order == Order.HESSIAN) {
      Dense.addTo(hessian, 0, 0, steepness, mover.hessian());
      Dense.addTo(hessian, a, a, -1, adversary.hessian());
    }
    for (int p = a; p < gradient.length; p++) {
      gradient[p] = -gradient[p];
      if (order == Order.HESSIAN) {
        hessian[p] = Dense.times(-1, hessian[p]);
      }
    }
    return new Position(here, divergence, value, gradient, hessian, steepness, sums.targetMass());
  }

  /**
   * The Donsker–Varadhan form is the linear one maximised over g's constant. So it has the same
   * gradient at that constant, and its Hessian is the Schur complement that eliminates it.
   */
  private Derivatives atBestConstant(Strategies here, double mass, Order order) {
    int constant = here.mover().size();
    double[] shift = new double[here.size()];
    shift[constant] = -Math.log(mass);
    Strategies best = here.moved(shift);
    Derivatives linear = sums(best, null, order).derivatives(best, order);
    double[][] hessian = new double[linear.hessian().length][];
    for (int p = 0; p < hessian.length; p++) {
      double[] pivot = linear.hessian()[constant];
      hessian[p] = Dense.plus(linear.hessian()[p], -pivot[p] / pivot[constant], pivot);
    }
    return new Derivatives(linear.value(), linear.gradient(), hessian);
  }

  private record Sums(SourcePass.Sums source, TargetPass.Sums target, Rules rules) {
    double mean(int total) {
      return source.totals()[total] / source.totals()[SourcePass.WEIGHT];
    }

    double targetMass() {
      return target.mass() / target.weight();
    }

    /** The mean of exp g over the mixture. */
    double mass(int values, double targetMass) {
      return (1 - rules.mixture()) * targetMass + rules.mixture() * mean(values + 1);
    }

    double bound(int values, double targetMass) {
      return rules.objective().bound(mean(values), mass(values, targetMass));
    }

    double divergence() {
      return bound(SourcePass.BOTH, targetMass());
    }

    /** The plain derivatives of the linear form without penalties, in the parameters. */
    Derivatives derivatives(Strategies here, Order order) {
      int a = here.mover().size();
      int size = here.size();
      double share = 1 / source.totals()[SourcePass.WEIGHT];
      PlayerSums mover = source.mover();
      PlayerSums adversary =
          source
              .adversary()
              .plus(-(1 - rules.mixture()) / share / target.weight(), target.adversary());
      double[][] chain = new double[size][size];
      Dense.addTo(chain, 0, 0, 1, here.mover().chain());
      Dense.addTo(chain, a, a, 1, here.adversary().chain());
      double[] slopes = new double[size];
      double[][] products = new double[order == Order.HESSIAN ? size : 0][size];
      for (int p = 0; p < size; p++) {
        double[] row = p < a ? mover.products()[p] : adversary.products()[p - a];
        slopes[p] = share * row[row.length - 1];
        for (int q = p; q < products.length; q++) {
          products[p][q] = share * row[p < a ? q : q - a];
          products[q][p] = products[p][q];
        }
      }
      double[][] hessian = products;
      if (order == Order.HESSIAN) {
        hessian = Dense.times(chain, Dense.transposed(Dense.times(chain, products)));
        addCurvature(hessian, 0, share, here.mover(), mover);
        addCurvature(hessian, a, share, here.adversary(), adversary);
      }
      return new Derivatives(divergence(), Dense.times(chain, slopes), hessian);
    }

    private static void addCurvature(
        double[][] hessian, int from, double share, Strategy player, PlayerSums sums) {
      int[] curved = player.curvedTerms();
      for (int k = 0; k < curved.length; k++) {
        int at = from + player.start(curved[k]);
        Dense.addTo(hessian, at, at, share, player.term(curved[k]).curvature(sums.moments()[k]));
      }
    }
  }
}
