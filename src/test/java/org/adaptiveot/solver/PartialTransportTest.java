package org.adaptiveot.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.adaptiveot.math.Dense;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;

class PartialTransportTest {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  @Test
  void reachesTheOptimumOfTheLinearProgram() {
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      double[] source = random.doubles(2 + random.nextInt(6)).toArray();
      double[] target = random.doubles(2 + random.nextInt(6)).toArray();
      double[][] cost = new double[source.length][];
      Arrays.setAll(cost, i -> random.doubles(target.length).toArray());
      double price = random.nextDouble(0.05, 0.6);
      PartialTransport.Plan plan = PartialTransport.atPrice(cost, source, target, price);
      double[] net = flat(cost).map(entry -> entry - 2 * price).toArray();
      List<LinearConstraint> limits = new ArrayList<>();
      for (int k = 0; k < source.length + target.length; k++) {
        int i = k;
        int j = k - source.length;
        double[] row = new double[net.length];
        Arrays.setAll(row, p -> p / target.length == i || p % target.length == j ? 1 : 0);
        double mass = j < 0 ? source[i] : target[j];
        limits.add(new LinearConstraint(row, Relationship.LEQ, mass));
        assertThat(j < 0 ? plan.sent(i) : plan.received(j)).isBetween(0.0, mass + 1e-12);
      }
      double best =
          new SimplexSolver()
              .optimize(
                  new LinearObjectiveFunction(net, 0),
                  new LinearConstraintSet(limits),
                  new NonNegativeConstraint(true))
              .getValue();
      assertThat(Dense.dot(net, flat(plan.flow()).toArray())).isCloseTo(best, within(1e-9));
    }
  }

  @Test
  void undoesACheapMatchToMoveMoreAndNeverTakesAForbiddenOne() {
    double[][] cost = {{1, 2}, {3, NEVER}};
    double[] ones = {1, 1};
    assertThat(PartialTransport.ofMass(cost, ones, ones, 1).flow())
        .isDeepEqualTo(new double[][] {{1, 0}, {0, 0}});
    assertThat(PartialTransport.atPrice(cost, ones, ones, NEVER).flow())
        .isDeepEqualTo(new double[][] {{0, 1}, {1, 0}});
    assertThat(PartialTransport.atPrice(new double[0][], new double[0], ones, 1).received(0))
        .isZero();
  }

  @Test
  void refusesACostThatIsNoNumber() {
    double[] one = {1};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PartialTransport.atPrice(new double[][] {{Double.NaN}}, one, one, 1));
  }

  private static DoubleStream flat(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream);
  }
}
