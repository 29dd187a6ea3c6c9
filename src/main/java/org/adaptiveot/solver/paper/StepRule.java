package org.adaptiveot.solver.paper;

import java.util.Arrays;
import org.adaptiveot.game.Order;
import org.adaptiveot.game.Position;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.LinearSystem;

/** An {@link Update} for the length of one game. */
sealed interface StepRule {
  static StepRule of(Update update, Strategies start) {
    return switch (update) {
      case IMPLICIT -> new Implicit();
      case QUASI_NEWTON ->
          new QuasiNewton(start.mover().size(), new double[start.size()][start.size()]);
      case EXPLICIT -> new Explicit();
    };
  }

  /** The derivatives that it needs of each position. */
  Order order();

  double[] step(Position here, double rate);

  /** Sees where a step led, and says whether that was near enough to where it was meant to. */
  default boolean foresaw(Position here, double[] step, Position there) {
    return true;
  }

  /** Solves (I/η + H)·step = −G. A singular system gives a step that is not finite. */
  private static double[] implicitStep(double[] gradient, double[][] hessian, double rate) {
    double[][] system = Dense.plus(hessian, 1 / rate, Dense.identity(gradient.length));
    return LinearSystem.solve(system, Dense.times(-1, gradient));
  }

  /** See {@link Update#IMPLICIT}. */
  record Implicit() implements StepRule {
    @Override
    public Order order() {
      return Order.HESSIAN;
    }

    @Override
    public double[] step(Position here, double rate) {
      return implicitStep(here.gradient(), here.hessian(), rate);
    }
  }

  /** See {@link Update#EXPLICIT}. */
  record Explicit() implements StepRule {
    @Override
    public Order order() {
      return Order.GRADIENT;
    }

    @Override
    public double[] step(Position here, double rate) {
      return Dense.times(-rate, here.gradient());
    }
  }

  /**
   * Symmetric rank-one updates of the plain Hessian. BFGS would keep it positive definite, which at
   * a saddle point it is not.
   *
   * @param hessian the twisted estimate, changed in place
   */
  record QuasiNewton(int moverSize, double[][] hessian) implements StepRule {
    /** An update is skipped below this cosine between step and surprise, as it would blow up. */
    private static final double LEAST_COSINE = 1e-3;

    /** The error in the foreseen gradient that is put up with, as a share of the gradient. */
    private static final double TOLERATED_SURPRISE = 0.3;

    @Override
    public Order order() {
      return Order.GRADIENT;
    }

    @Override
    public double[] step(Position here, double rate) {
      return implicitStep(here.gradient(), hessian, rate);
    }

    @Override
    public boolean foresaw(Position here, double[] step, Position there) {
      double[] change = Dense.plus(there.gradient(), -1, here.gradient());
      double[] surprise = Dense.plus(change, -1, Dense.times(hessian, step));
      double[] plain = surprise.clone();
      for (int p = moverSize; p < plain.length; p++) {
        plain[p] = -plain[p];
      }
      double along = Dense.dot(plain, step);
      if (Math.abs(along) > LEAST_COSINE * Dense.norm(plain) * Dense.norm(step)) {
        Arrays.setAll(hessian, p -> Dense.plus(hessian[p], surprise[p] / along, plain));
      }
      return Dense.norm(surprise) < TOLERATED_SURPRISE * Dense.norm(here.gradient());
    }
  }
}
