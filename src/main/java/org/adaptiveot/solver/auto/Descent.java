package org.adaptiveot.solver.auto;

import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.auto.SemiDual.Position;
import org.adaptiveot.solver.map.ConvexTerm;

/** Levenberg-Marquardt steps on the semi-dual objective and its prior, in all the parameters. */
final class Descent {
  /** No step may leave less than this share of a softness, or of the quadratic's curvature. */
  private static final double KEPT_SHARE = 0.25;

  /** Damps the parameters of a plane that holds no points, in units of one over its softness. */
  private static final double STIFFNESS = 1e-3;

  /** The share of the damping that falls on parameters in which the potential is linear. */
  private static final double LINEAR_SHARE = 0.01;

  private static final double FIRST_DAMPING = 1e-3;
  private static final double LEAST_DAMPING = 1e-7;
  private static final double MOST_DAMPING = 1e6;
  private static final double HOLDING = 1e12;

  /** A gain below this share of one parameter's sampling noise is not worth a step. */
  private static final double NEGLIGIBLE = 0.01;

  private final SemiDual objective;
  private final Prior prior;
  private final double tolerance;
  private Position here;
  private double damping = FIRST_DAMPING;
  private boolean softnessHeld;
  private double[] gradient = {};
  private double[][] hessian = {};

  Descent(SemiDual objective, Position start) {
    this.objective = objective;
    prior = Prior.around(start.potential(), objective);

    tolerance = NEGLIGIBLE * objective.curvature() * objective.data().noise();
    here = start;
    linearise();
  }

  /** This descent, from now on without changing any term's softness. */
  Descent withSoftnessHeld() {
    softnessHeld = true;
    return this;
  }

  /** The least gain that is worth a step. */
  double tolerance() {
    return tolerance;
  }

  Position position() {
    return here;
  }

  /** The Hessian of the objective and the prior, at the position. */
  double[][] hessian() {
    return hessian;
  }

  /**
   * Steps until two in a row gain next to nothing, or less than a share of all that has been gained
   * on a baseline value of the objective.
   */
  Position run(int maxSteps, double baseline, double share) {
    int idle = 0;
    for (int k = 0; k < maxSteps && idle < 2 && damping < MOST_DAMPING; k++) {
      double[] step = admissibleStep();
      double promised = -Dense.dot(step, Dense.plus(gradient, 0.5, Dense.times(hessian, step)));
      if (!(promised > tolerance / 10)) {
        break;
      }
      ConvexPotential moved =
          here.potential().withParameters(Dense.plus(here.potential().parameters(), 1, step));
      Position trial = objective.at(moved, here.preimages());
      double gain = cost(here) - cost(trial);
      if (gain > 0) {
        here = trial;
        linearise();
        double surprise = 2 * gain / promised - 1;
        damping *= Math.max(0.2, 1 - surprise * surprise * surprise);
        damping = Math.max(damping, LEAST_DAMPING);
        idle = gain < Math.max(tolerance, share * (baseline - here.value())) ? idle + 1 : 0;
      } else {
        damping *= 6;
      }
    }
    return here;
  }

  private double cost(Position position) {
    return position.value() + prior.value(position.potential());
  }

  private void linearise() {
    gradient = here.gradient().clone();
    hessian = objective.hessian(here);
    prior.addDerivatives(here.potential(), gradient, hessian);
  }

  /**
   * The damped Newton step. Where it would cross a bound, the bounded parameters alone are damped
   * harder, so that the others still move.
   */
  private double[] admissibleStep() {
    ConvexPotential potential = here.potential();
    double[][] damped = Dense.copy(hessian);
    for (int p = 0; p < damped.length; p++) {
      damped[p][p] *= 1 + LINEAR_SHARE * damping;
    }
    for (int t = 0; t < potential.terms().size(); t++) {
      dampShape(potential.terms().get(t), potential.start(t), damped);
      int softness = potential.start(t + 1) - 1;
      damped[softness][softness] *= softnessHeld ? HOLDING : 1;
    }
    for (double brake = damping; brake < MOST_DAMPING; brake *= 4) {
      double[] step = Dense.times(-1, gradient);
      Cholesky.solve(Cholesky.ofRaised(damped, 1e-14), step);
      if (!brakeWhereNeeded(step, damped, brake)) {
        return step;
      }
    }
    return new double[gradient.length];
  }

  /** Damps every change of a term but that of its amplitude. */
  private void dampShape(ConvexTerm term, int start, double[][] damped) {
    double[] parameters = term.parameters();
    double[] pull = new double[parameters.length];
    for (int p = 0; p < pull.length; p++) {
      double stiffness = damping * (hessian[start + p][start + p] + STIFFNESS / term.softness());
      damped[start + p][start + p] += stiffness;
      pull[p] = stiffness * parameters[p];
    }
    double amplitude = Dense.dot(pull, parameters);
    for (int p = 0; p < pull.length; p++) {
      for (int q = 0; q < pull.length; q++) {
        damped[start + p][start + q] -= pull[p] * pull[q] / amplitude;
      }
    }
  }

  private boolean brakeWhereNeeded(double[] step, double[][] damped, double brake) {
    ConvexPotential potential = here.potential();
    double[][] spare =
        Dense.plus(potential.matrixOf(step), 1 - KEPT_SHARE, potential.quadratic().matrix());
    boolean braked = !Cholesky.factor(spare);
    for (int p = potential.dimension(); braked && p < potential.start(0); p++) {
      damped[p][p] += brake * hessian[p][p];
    }
    for (int t = 0; t < potential.terms().size(); t++) {
      int p = potential.start(t + 1) - 1;
      if (!(step[p] > (KEPT_SHARE - 1) * potential.terms().get(t).softness())) {
        damped[p][p] += brake * hessian[p][p];
        braked = true;
      }
    }
    return braked;
  }
}
