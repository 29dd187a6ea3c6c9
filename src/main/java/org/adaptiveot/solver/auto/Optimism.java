package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.auto.SemiDual.Position;

/**
 * How much better some parameters make the objective look on the fitted points than on fresh ones:
 * their part of Takeuchi's trace(Hessian⁻¹·covariance of the gradient). It does the work of a
 * validation set without giving up any points.
 */
final class Optimism {
  /** Keeps directions that do not change the potential out of the trace. */
  private static final double RIDGE = 1e-6;

  private final double[][] hessian;
  private final double[][] covariance;
  private final double total;

  Optimism(SemiDual objective, Descent descent) {
    Position position = descent.position();
    Scan scan = new Scan(objective.pulledBack(position));
    scan.know(position.potential().features(scan.points()));
    hessian = descent.hessian();
    covariance = scan.covariance();
    total = trace(outside(p -> false));
  }

  double total() {
    return total;
  }

  double of(IntPredicate parameters) {
    return total - trace(outside(parameters));
  }

  /** To second order, the objective's rise if these parameters became zero and the rest adapted. */
  double lossWithout(IntPredicate parameters, double[] values) {
    double[] change = new double[values.length];
    Arrays.setAll(change, p -> parameters.test(p) ? values[p] : 0);
    double[] pull = Dense.times(hessian, change);
    int[] rest = outside(parameters);
    double[] recovered = Arrays.stream(rest).mapToDouble(p -> pull[p]).toArray();
    Cholesky.forward(Cholesky.ofRaised(part(hessian, rest), RIDGE), recovered);
    return (Dense.dot(change, pull) - Dense.dot(recovered, recovered)) / 2;
  }

  private int[] outside(IntPredicate parameters) {
    return IntStream.range(0, hessian.length).filter(parameters.negate()).toArray();
  }

  private double trace(int[] kept) {
    double[][] factor = Cholesky.ofRaised(part(hessian, kept), RIDGE);
    double[][] half = part(covariance, kept);
    Cholesky.forward(factor, half);
    double[][] whole = Dense.transposed(half);
    Cholesky.forward(factor, whole);
    return IntStream.range(0, kept.length).mapToDouble(p -> whole[p][p]).sum();
  }

  private static double[][] part(double[][] matrix, int[] kept) {
    double[][] part = new double[kept.length][kept.length];
    for (int p = 0; p < kept.length; p++) {
      for (int q = 0; q < kept.length; q++) {
        part[p][q] = matrix[kept[p]][kept[q]];
      }
    }
    return part;
  }
}
