package org.adaptiveot.math;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/**
 * Limited-memory BFGS with backtracking (Nocedal and Wright, 2006, section 7.2). Unlike Breeze's,
 * it starts from a diagonal Hessian, and backs away from points where the function is infinite.
 */
public final class Lbfgs {
  private static final int MEMORY = 12;
  private static final int MAX_BACKTRACKS = 12;
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** The search ends after this many steps in a row that gain less than the tolerance. */
  private static final int PATIENCE = 3;

  /** A function's value and gradient at x. */
  public record Evaluation(double[] x, double value, double[] gradient) {}

  private record Secant(double[] step, double[] change, double curvature) {}

  private Lbfgs() {}

  /**
   * The lowest point found.
   *
   * @param diagonal positive, and about the Hessian's
   */
  public static Evaluation minimise(
      Function<double[], Evaluation> function,
      double[] start,
      double[] diagonal,
      int steps,
      double tolerance) {
    Evaluation here = function.apply(start);
    Deque<Secant> history = new ArrayDeque<>();
    int idle = 0;
    for (int k = 0; k < steps && idle < PATIENCE && Double.isFinite(here.value); k++) {
      Evaluation next = along(function, here, direction(here.gradient, history, diagonal));
      idle = here.value - next.value < tolerance ? idle + 1 : 0;
      double[] step = Dense.plus(next.x, -1, here.x);
      double[] change = Dense.plus(next.gradient, -1, here.gradient);
      double curvature = Dense.dot(step, change);
      if (curvature > 0) {
        history.addFirst(new Secant(step, change, curvature));
      }
      if (history.size() > MEMORY) {
        history.removeLast();
      }
      here = next;
    }
    return here;
  }

  private static Evaluation along(
      Function<double[], Evaluation> function, Evaluation here, double[] direction) {
    double slope = Dense.dot(direction, here.gradient);
    double length = 1;
    for (int k = 0; k < MAX_BACKTRACKS && slope < 0; k++, length /= 3) {
      Evaluation trial = function.apply(Dense.plus(here.x, length, direction));
      if (trial.value <= here.value + SUFFICIENT_DECREASE * length * slope) {
        return trial;
      }
    }
    return here;
  }

  /** The two-loop recursion, on a history that has the newest secant first. */
  private static double[] direction(double[] gradient, Deque<Secant> history, double[] diagonal) {
    double[] direction = Dense.times(-1, gradient);
    List<Secant> secants = List.copyOf(history);
    double[] parts = new double[secants.size()];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = Dense.dot(secants.get(k).step, direction) / secants.get(k).curvature;
      Dense.addTo(direction, 0, -parts[k], secants.get(k).change);
    }
    for (int p = 0; p < direction.length; p++) {
      direction[p] /= diagonal[p];
    }
    for (int k = parts.length - 1; k >= 0; k--) {
      double back = Dense.dot(secants.get(k).change, direction) / secants.get(k).curvature;
      Dense.addTo(direction, 0, parts[k] - back, secants.get(k).step);
    }
    return direction;
  }
}
