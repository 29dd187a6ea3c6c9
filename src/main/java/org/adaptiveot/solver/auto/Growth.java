package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.adaptiveot.solver.auto.Proposals.Proposal;
import org.adaptiveot.solver.auto.SemiDual.Position;

/**
 * Grows a convex potential one piece at a time, refitting all of it each time, for as long as a
 * piece gains more than it would gain on noise. So capacity follows the data.
 */
final class Growth {
  /** A piece must gain this many times its optimism. Akaike's 1 is too few after a search. */
  private static final double PRICE = 1.5;

  /**
   * In a plane, a search over noise seldom finds a gap of so many standard errors. A piece that
   * closes one need only gain its optimism.
   */
  private static final double BEYOND_SEARCH = 3.5;

  /** A proposal is tried if its gap is this many standard errors, and this share of the best. */
  private static final double WORTH_TRYING = 3;

  private static final double SHARE_OF_BEST = 0.5;

  /** A gap this large that no trial closes, such as a blurred jump's, may hide others. */
  private static final double WORTH_RETRYING = 8;

  private static final int MAX_TRIALS = 3;
  private static final int AUDITION_STEPS = 4;
  private static final int SETTLING_STEPS = 25;

  /** A piece has settled when a step adds less than this share to its gain. */
  private static final double SETTLED = 5e-3;

  /**
   * A potential of so many terms has costly steps and small errors. Its pieces settle only roughly,
   * and it stops growing after a few in a row gain less than a share of its sampling error.
   */
  private static final int MANY_TERMS = 8;

  private static final double ROUGHLY_SETTLED = 0.05;
  private static final double SLIGHT = 0.3;
  private static final int MOST_SLIGHT = 3;

  private static final int MAX_PIECES = 32;

  /** No piece is added to a potential of this many parameters beyond its quadratic's. */
  private static final int MAX_PARAMETERS = 240;

  /**
   * The merit is the gain over the optimism, so that a simple piece is not outbid by a rich one.
   * The total is the whole potential's optimism.
   */
  private record Trial(Proposal proposal, Descent descent, double merit, double total) {}

  private final SemiDual objective;
  private final SplittableRandom random;

  Growth(SemiDual objective, SplittableRandom random) {
    this.objective = objective;
    this.random = random;
  }

  /** Tells the listener of the start and of each new piece, with the largest gap left after it. */
  ConvexPotential from(ConvexPotential start, String name, Consumer<Fit.Step> listener) {
    Descent here = settled(objective.at(start));
    String done = name;
    int slight = isLarge(start) ? MOST_SLIGHT - 1 : 0;
    for (int pieces = 0; pieces < MAX_PIECES; pieces++) {
      Position position = here.position();
      ConvexPotential potential = position.potential();
      if (potential.size() - potential.start(0) >= MAX_PARAMETERS) {
        break;
      }
      Proposals finder =
          new Proposals(potential, objective.slopes(), objective.pulledBack(position));
      List<Proposal> proposals = finder.search(random);
      listener.accept(new Fit.Step(done, proposals.get(0).score()));
      if (slight >= MOST_SLIGHT) {
        break;
      }
      Optional<Trial> best = bestTrial(position, proposals);
      if (best.isEmpty() && proposals.get(0).score() > WORTH_RETRYING) {
        finder.dismiss(proposals);
        best = bestTrial(position, finder.search(random));
      }
      if (best.isEmpty()) {
        break;
      }
      done = best.get().proposal.name();
      here = pruned(best.get().descent);
      double gain = position.value() - here.position().value();
      slight = isLarge(potential) && gain < SLIGHT * best.get().total ? slight + 1 : 0;
    }
    return here.run(steps(here.position()), here.position().value(), 0).potential();
  }

  private static boolean isLarge(ConvexPotential potential) {
    return potential.terms().size() >= MANY_TERMS;
  }

  /** The steps that settle a whole potential. */
  private static int steps(Position position) {
    return isLarge(position.potential()) ? SETTLING_STEPS / 2 : SETTLING_STEPS;
  }

  private Descent settled(Position start) {
    Descent descent = new Descent(objective, start);
    descent.run(steps(start), start.value(), 0);
    return descent;
  }

  /** Each promising proposal takes a few steps. Then the best that pays once settled is taken. */
  private Optional<Trial> bestTrial(Position here, List<Proposal> proposals) {
    double bar = Math.max(WORTH_TRYING, SHARE_OF_BEST * proposals.get(0).score());
    List<Trial> trials = new ArrayList<>();
    for (Proposal proposal : proposals) {
      if (proposal.score() >= bar && trials.size() < MAX_TRIALS) {
        Position start = objective.at(proposal.potential(), here.preimages());
        trials.add(
            advanced(
                proposal,
                new Descent(objective, start),
                here,
                isLarge(here.potential()) ? AUDITION_STEPS / 2 : AUDITION_STEPS));
      }
    }
    trials.sort(Comparator.comparingDouble(Trial::merit).reversed());
    for (Trial audition : trials) {
      Trial trial = advanced(audition.proposal, audition.descent, here, SETTLING_STEPS);
      boolean sure =
          trial.proposal.score() >= BEYOND_SEARCH
              && here.potential().dimension() == 2
              && !isLarge(here.potential());
      if (trial.merit > (sure ? 1 : PRICE)) {
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }

  private Trial advanced(Proposal proposal, Descent descent, Position before, int steps) {
    double settled = isLarge(before.potential()) ? ROUGHLY_SETTLED : SETTLED;
    double gain = before.value() - descent.run(steps, before.value(), settled).value();
    Optimism optimism = new Optimism(objective, descent);
    double own = Math.max(0, optimism.of(proposal::accountsFor));
    return new Trial(proposal, descent, gain / (own + descent.tolerance()), optimism.total());
  }

  /** Drops the term, if there is one, that later pieces have left with least to do. */
  private Descent pruned(Descent descent) {
    Position here = descent.position();
    ConvexPotential potential = here.potential();
    Optimism optimism = new Optimism(objective, descent);
    double[] curvatures = Prior.around(potential, objective).curvatures();
    int idlest = -1;
    double leastRatio = 1;
    double allowedLoss = 0;
    for (int t = 0; t < potential.terms().size(); t++) {
      int from = potential.start(t);
      int to = potential.start(t + 1);
      IntPredicate own = p -> p >= from && p < to;
      // The cap keeps the noise of a wide direction from condemning a term of a narrow one.
      double cap = (to - from) * curvatures[t] * objective.data().noise();
      double noise = Math.min(optimism.of(own), cap) + descent.tolerance();
      double loss = optimism.lossWithout(own, potential.parameters());
      if (noise > 0 && loss < leastRatio * noise) {
        idlest = t;
        leastRatio = loss / noise;
        allowedLoss = noise;
      }
    }
    if (idlest < 0) {
      return descent;
    }
    Descent smaller =
        new Descent(objective, objective.at(potential.without(idlest), here.preimages()));
    double loss = smaller.run(2 * AUDITION_STEPS, here.value(), 0).value() - here.value();
    return loss < allowedLoss ? smaller : descent;
  }
}
