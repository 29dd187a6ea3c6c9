package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Lbfgs;
import org.adaptiveot.solver.auto.DirectionSearch.Lead;

/**
 * {@link Growth} for many dimensions: adds ridges, and bends to ridges, for as long as they gain
 * more than they would on noise. It never forms a Hessian, and counts optimism as if the source
 * were Gaussian.
 */
final class RidgeGrowth {
  /** A piece must gain this many times its optimism. */
  private static final double PRICE = 1.25;

  /** A piece is tried if it promises this share of its optimism before the rest has adapted. */
  private static final double WORTH_TRYING = 0.3;

  private static final int MAX_RIDGES = 16;
  private static final int MAX_BENDS = 5;
  private static final int MAX_ROUNDS = 24;
  private static final int TRIAL_STEPS = 25;
  private static final int SETTLING_STEPS = 60;

  /** A gain below this share of one parameter's sampling noise is not worth a step. */
  private static final double NEGLIGIBLE = 0.02;

  private final RidgeObjective objective;
  private final GaussianMap coordinates;
  private final double noise;
  private final SplittableRandom random;
  private RidgePotential potential;
  private double value = Double.POSITIVE_INFINITY;

  RidgeGrowth(
      Pair samples, GaussianMap coordinates, RidgePotential start, SplittableRandom random) {
    objective = new RidgeObjective(samples.in(coordinates), coordinates.slopes());
    this.coordinates = coordinates;
    this.random = random;
    noise = samples.noise();
    potential = start;
  }

  /** Tells the listener of the start and of each round, with the largest gap left after it. */
  RidgePotential grown(String name, Consumer<Fit.Step> listener) {
    adopt(potential, SETTLING_STEPS, 0);
    String done = name;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      DirectionSearch search =
          new DirectionSearch(objective.pulledBack(potential), coordinates.slopes());
      // Columns often change one by one.
      Lead lead = search.search(Dense.transposed(coordinates.dual()), random).get(0);
      listener.accept(new Fit.Step(done, 2 * Math.sqrt(lead.finding().gain() / noise)));
      boolean bent = addBends(search);
      boolean added = addRidge(lead);
      if (!bent && !added) {
        break;
      }
      done = added ? "ridge" : "bends";
    }
    adopt(potential, SETTLING_STEPS, 0);
    return potential;
  }

  private boolean addBends(DirectionSearch search) {
    RidgePotential larger = potential;
    double optimism = 0;
    for (int k = 0; k < potential.ridges().size(); k++) {
      Ridge ridge = potential.ridges().get(k);
      Lead lead = search.along(ridge.direction());
      if (ridge.bends().size() < MAX_BENDS
          && lead.gain() > WORTH_TRYING * noise * lead.stiffness()) {
        larger = larger.with(k, ridge.with(lead.bend()));
        optimism += noise * lead.stiffness();
      }
    }
    return optimism > 0 && adopt(larger, TRIAL_STEPS, PRICE * optimism);
  }

  private boolean addRidge(Lead lead) {
    double optimism = noise * lead.stiffness();
    for (double slope : coordinates.slopes()) {
      optimism += noise / (1 / slope + DirectionSearch.TURNING / lead.stiffness());
    }
    int count = potential.ridges().size();
    Ridge ridge = new Ridge(lead.direction(), List.of(lead.bend()), lead.stiffness());
    return count < MAX_RIDGES
        && lead.gain() > WORTH_TRYING * optimism
        && adopt(potential.with(count, ridge), TRIAL_STEPS, PRICE * optimism);
  }

  /** Refits a candidate, and takes it if it gains more than its price. */
  private boolean adopt(RidgePotential candidate, int steps, double price) {
    double usualSlope = Arrays.stream(coordinates.slopes()).average().orElseThrow();
    Lbfgs.Evaluation end =
        Lbfgs.minimise(
            x -> objective.at(candidate.withParameters(x)),
            candidate.convex().parameters(),
            objective.diagonal(candidate),
            steps,
            NEGLIGIBLE * noise * usualSlope);
    boolean pays = value - end.value() > price;
    if (pays) {
      potential = candidate.withParameters(end.x());
      value = end.value();
    }
    return pays;
  }
}
