package org.adaptiveot.solver.paper;

import java.util.Arrays;
import org.adaptiveot.game.Order;
import org.adaptiveot.game.Position;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.LinearSystem;

/**
 * An {@link Update} for the length of one game.
 *
 * @param estimate of the twisted Hessian, changed in place by symmetric rank-one updates of the
 *     plain one. BFGS would keep that positive definite, which at a saddle point it is not.
 */
record StepRule(Update update, double[][] estimate) {
  /** An update is skipped below this cosine between step and surprise, as it would blow up. */
  private static final double LEAST_COSINE = 1e-3;

  /** The error in the foreseen gradient that is put up with, as a share of the gradient. */
  private static final double TOLERATED_SURPRISE = 0.3;

  /** The derivatives that it needs of each position. */
  Order order() {
    return update == Update.IMPLICIT ? Order.HESSIAN : Order.GRADIENT;
  }

  /** Solves (I/η + H)·step = −G. A singular system gives a step that is not finite. */
  double[] step(Position here, double rate) {
    if (update == Update.EXPLICIT) {
      return Dense.times(-rate, here.gradient());
    }
    double[][] hessian = update == Update.IMPLICIT ? here.hessian() : estimate;
    double[][] system = Dense.plus(hessian, 1 / rate, Dense.identity(hessian.length));
    return LinearSystem.solve(system, Dense.times(-1, here.gradient()));
  }

  /** Sees where a step led, and says whether that was near enough to where it was meant to. */
  boolean foresaw(Position here, double[] step, Position there) {
    if (update != Update.QUASI_NEWTON) {
      return true;
    }
    double[] change = Dense.plus(there.gradient(), -1, here.gradient());
    double[] surprise = Dense.plus(change, -1, Dense.times(estimate, step));
    double[] plain = surprise.clone();
    for (int p = here.strategies().mover().size(); p < plain.length; p++) {
      plain[p] = -plain[p];
    }
    double along = Dense.dot(plain, step);
    if (Math.abs(along) > LEAST_COSINE * Dense.norm(plain) * Dense.norm(step)) {
      Arrays.setAll(estimate, p -> Dense.plus(estimate[p], surprise[p] / along, plain));
    }
    return Dense.norm(surprise) < TOLERATED_SURPRISE * Dense.norm(here.gradient());
  }
}
