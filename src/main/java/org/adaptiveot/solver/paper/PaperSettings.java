package org.adaptiveot.solver.paper;

import java.io.Serializable;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Objective;

/**
 * The choices that the paper leaves open. {@link #DEFAULTS} is the one home of their defaults.
 *
 * @param layers N, the number of local maps
 * @param gaussians the Gaussians in each layer's potential. The adversary has one more, as in the
 *     paper's experiments; with 0, both players have quadratics alone
 * @param lambda λ, the strength of the penalties
 * @param epsilon ε: the moved source's share of the mixture, and the smallest scale that is
 *     resolved, as a share of the data's radius
 * @param sweeps the most forward and backward steps
 * @param steps the most steps in each of a local game's three stages
 */
public record PaperSettings(
    int layers,
    int gaussians,
    Family family,
    double lambda,
    double epsilon,
    int sweeps,
    int steps,
    Start start,
    FirstAdversary firstAdversary,
    Objective objective,
    Update update,
    Schedule schedule)
    implements Serializable {

  public static final PaperSettings DEFAULTS =
      new PaperSettings(
          20,
          2,
          Family.ISOTROPIC,
          0.002,
          0.05,
          10,
          30,
          Start.RANDOM,
          FirstAdversary.ZERO,
          Objective.LINEAR,
          Update.IMPLICIT,
          Schedule.CHAINED);

  private static final int MOST_LAYERS = 1000;
  private static final int MOST_GAUSSIANS = 32;

  /** The Hessian of so many takes a thread 200 MB, and seconds to solve with. */
  private static final int MOST_PARAMETERS = 2000;

  /** Where the inner nodes lie before the first sweep. */
  public enum Start {
    /** Between each source point and a random target point, as in Algorithm 2. */
    RANDOM,
    /** At mixtures of the two samples, as in Algorithm 1. */
    MIXTURES,
    /** On the interpolants of the default solver's map. */
    WARM
  }

  /** Where g starts in each local game. */
  public enum FirstAdversary {
    ZERO,
    /** At the log-ratio of the Gaussians with the two samples' moments (section 4.1). */
    LOG_RATIO
  }

  /** How the local maps of a sweep are solved. */
  public enum Schedule {
    /** Each from the image of the one before, as in Algorithm 2. */
    CHAINED,
    /** All but the last at once, each from its own node. */
    SIDE_BY_SIDE
  }

  public PaperSettings {
    require(layers >= 1 && layers <= MOST_LAYERS, "layers", "from 1 to " + MOST_LAYERS, layers);
    require(
        gaussians >= 0 && gaussians <= MOST_GAUSSIANS,
        "gaussians",
        "from 0 to " + MOST_GAUSSIANS,
        gaussians);
    require(lambda >= 0 && Double.isFinite(lambda), "lambda", "0 or more", lambda);
    require(epsilon >= 0 && epsilon < 1, "epsilon", "at least 0 and below 1", epsilon);
    require(sweeps >= 1, "sweeps", "1 or more", sweeps);
    require(steps >= 1, "steps", "1 or more", steps);
  }

  private static void require(boolean holds, String name, String range, Number value) {
    if (!holds) {
      throw new InputException(
          "The setting " + name + " must be " + range + ", not " + value + ".");
    }
  }

  /** Refuses a game whose Hessian would be too large in this dimension. */
  void requirePlayable(int dimension) {
    int quadratics = 1 + dimension * (dimension + 3);
    int parameters =
        quadratics + (2 * gaussians + 1) * (1 + dimension + family.shapeSize(dimension));
    if (parameters > MOST_PARAMETERS) {
      throw new InputException(
          ("With %d columns and %d Gaussians of this family a game has %d parameters, and the limit is %d."
                  + " Take fewer Gaussians, or a family with fewer shape parameters.")
              .formatted(dimension, gaussians, parameters, MOST_PARAMETERS));
    }
  }
}
