package org.adaptiveot.solver.auto;

import java.util.Arrays;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Cone;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.Rim;
import org.adaptiveot.solver.map.SoftMaximum;

/**
 * Three penalties on a potential, none stronger than one parameter's sampling noise. A barrier
 * keeps the quadratic strictly convex, so that the map has an inverse. A reward for softness blurs
 * a jump over about as much mass as its place is uncertain by, which lowers the expected error. A
 * ridge keeps a term from building a cliff just beyond the data, where nothing else would stop it.
 *
 * @param curvatures for each term, the Gaussian map's slope in the directions in which it bends
 */
record Prior(double[] slopes, double noise, double[] curvatures) {
  // These two are in units of the noise.
  private static final double BARRIER = 0.02;
  private static final double RIDGE = 0.03;

  // In units of the noise's root: what softness is worth to a sharp term, and where half of the
  // reward has been had.
  private static final double REWARD = 0.5;
  private static final double ENOUGH = 3;

  static Prior around(ConvexPotential potential, SemiDual objective) {
    double[] curvatures =
        potential.terms().stream()
            .mapToDouble(term -> curvatureAlong(term, objective.slopes()))
            .toArray();
    return new Prior(objective.slopes(), objective.data().noise(), curvatures);
  }

  private static double curvatureAlong(ConvexTerm term, double[] slopes) {
    double[][] directions =
        term instanceof SoftMaximum maximum
            ? Arrays.stream(maximum.slopes())
                .map(slope -> Dense.plus(slope, -1, maximum.slopes()[0]))
                .toArray(double[][]::new)
            : (term instanceof Rim rim ? rim.cone() : (Cone) term).root();
    double squares = Double.MIN_NORMAL;
    double scaledSquares = Double.MIN_NORMAL;
    for (double[] direction : directions) {
      for (int j = 0; j < slopes.length; j++) {
        squares += direction[j] * direction[j];
        scaledSquares += direction[j] * direction[j] / slopes[j];
      }
    }
    return squares / scaledSquares;
  }

  /** The barrier is trace(S·A⁻¹·S), for the slopes S and the quadratic's matrix A. */
  double value(ConvexPotential potential) {
    double[][] inverse = inverse(potential);
    double value = 0;
    for (int i = 0; i < slopes.length; i++) {
      value += BARRIER * noise * slopes[i] * slopes[i] * inverse[i][i];
    }
    for (int t = 0; t < curvatures.length; t++) {
      ConvexTerm term = potential.terms().get(t);
      double[] parameters = term.parameters();
      for (int p = 0; p < parameters.length; p++) {
        value += ridge(t, term.axisOf(p)) * parameters[p] * parameters[p] / 2;
      }
      value += REWARD * Math.sqrt(noise) * enough(t) * enough(t) / (enough(t) + term.softness());
    }
    return value;
  }

  void addDerivatives(ConvexPotential potential, double[] gradient, double[][] hessian) {
    addBarrier(potential, gradient, hessian);
    double[] parameters = potential.parameters();
    for (int t = 0; t < curvatures.length; t++) {
      int last = potential.start(t + 1) - 1;
      for (int p = potential.start(t); p <= last; p++) {
        double ridge = ridge(t, potential.terms().get(t).axisOf(p - potential.start(t)));
        gradient[p] += ridge * parameters[p];
        hessian[p][p] += ridge;
      }
      double sum = enough(t) + parameters[last];
      double pull = REWARD * Math.sqrt(noise) * enough(t) * enough(t) / (sum * sum);
      gradient[last] -= pull;
      hessian[last][last] += 2 * pull / sum;
    }
  }

  private void addBarrier(ConvexPotential potential, double[] gradient, double[][] hessian) {
    double[][] b = inverse(potential);
    double[][] scaled = new double[b.length][];
    Arrays.setAll(scaled, i -> Dense.times(Math.sqrt(BARRIER * noise) * slopes[i], b[i]));
    double[][] c = Dense.times(Dense.transposed(scaled), scaled);
    for (int i = 0; i < b.length; i++) {
      for (int j = 0; j < b.length; j++) {
        int p = potential.place(Math.max(i, j), Math.min(i, j));
        gradient[p] -= c[i][j];
        for (int k = 0; k < b.length; k++) {
          for (int l = 0; l < b.length; l++) {
            int q = potential.place(Math.max(k, l), Math.min(k, l));
            hessian[p][q] += b[j][k] * c[l][i] + c[j][k] * b[l][i];
          }
        }
      }
    }
  }

  /** No term should push along an axis by much more than the target's spread along it. */
  private double ridge(int term, int axis) {
    double size = axis < 0 ? curvatures[term] : Math.min(curvatures[term], slopes[axis]);
    return RIDGE * noise * curvatures[term] / (size * size);
  }

  private double enough(int term) {
    return ENOUGH * Math.sqrt(noise) * curvatures[term];
  }

  private static double[][] inverse(ConvexPotential potential) {
    double[][] factor = Cholesky.ofRaised(potential.quadratic().matrix(), 1e-15);
    double[][] inverse = Dense.identity(factor.length);
    for (double[] row : inverse) {
      Cholesky.solve(factor, row);
    }
    return inverse;
  }
}
