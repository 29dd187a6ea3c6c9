package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * The four penalties of section 3.3 on a player's free Gaussians. For a·exp(−‖b(x − c)‖²) they are
 * exp(ε²‖b‖²) against narrow ones, 1/(D²‖b‖²) against wide ones, ‖c − centre‖²/D² against distant
 * ones, and ε²/‖cᵢ − cⱼ‖² against each pair that meets. Here ‖b‖² is the mean over the rows of V of
 * half their squared length.
 *
 * @param strength λ, which multiplies them all
 * @param resolution ε, the smallest scale worth resolving
 * @param diameter D, the size of the data
 * @param centre the middle of the data
 */
public record Penalty(double strength, double resolution, double diameter, double[] centre) {
  public static final Penalty NONE = new Penalty(0, 1, 1, new double[0]);

  /** The penalty as a function of the player's parameters. */
  Derivatives on(Strategy player) {
    int size = player.size();
    Sum sum = new Sum(new double[size], new double[size][size]);
    int[] free = strength == 0 ? new int[0] : player.curvedTerms();
    for (int k = 0; k < free.length; k++) {
      Gaussian gaussian = ((GaussianTerm) player.term(free[k])).gaussian();
      int at = player.start(free[k]) + 1;
      addWidth(sum, gaussian, at + centre.length);
      double inverse = 1 / (diameter * diameter);
      double[] offset = Dense.plus(gaussian.centre(), -1, centre);
      sum.add(offset, inverse * Dense.dot(offset, offset), inverse, 0, at);
      for (int other : Arrays.copyOf(free, k)) {
        double[] neighbour = ((GaussianTerm) player.term(other)).gaussian().centre();
        double[] gap = Dense.plus(gaussian.centre(), -1, neighbour);
        double square = Dense.dot(gap, gap);
        double value = resolution * resolution / square;
        sum.add(
            gap,
            value,
            -value / square,
            2 * value / (square * square),
            at,
            player.start(other) + 1);
      }
    }
    return new Derivatives(sum.value, sum.gradient, sum.hessian);
  }

  private void addWidth(Sum sum, Gaussian gaussian, int at) {
    double[] shape = gaussian.shape();
    Family family = gaussian.family();
    double share = family == Family.ISOTROPIC ? 0.5 : 0.5 / family.rank(centre.length);
    double square = Dense.dot(shape, shape);
    double rate = share * resolution * resolution;
    double narrow = Math.exp(rate * square);
    sum.add(shape, narrow, rate * narrow, rate * rate * narrow, at);
    double wide = 1 / (diameter * diameter * share * square);
    sum.add(shape, wide, -wide / square, 2 * wide / (square * square), at);
  }

  private final class Sum {
    private final double[] gradient;
    private final double[][] hessian;
    private double value;

    Sum(double[] gradient, double[][] hessian) {
      this.gradient = gradient;
      this.hessian = hessian;
    }

    /**
     * Adds λ·f(‖v‖²), given f and its first two derivatives.
     *
     * @param places where v starts among the parameters; with two places, v is the first less the
     *     second
     */
    void add(double[] v, double f, double first, double second, int... places) {
      value += strength * f;
      double[][] block = new double[v.length][];
      for (int i = 0; i < v.length; i++) {
        block[i] = Dense.times(4 * second * v[i], v);
        block[i][i] += 2 * first;
      }
      for (int p = 0; p < places.length; p++) {
        Dense.addTo(gradient, places[p], (p == 0 ? 2 : -2) * strength * first, v);
        for (int q = 0; q < places.length; q++) {
          Dense.addTo(hessian, places[p], places[q], p == q ? strength : -strength, block);
        }
      }
    }
  }
}
