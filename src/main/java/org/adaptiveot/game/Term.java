package org.adaptiveot.game;

import java.io.Serializable;
import org.adaptiveot.math.Dense;

/**
 * One summand of a player's function, with its parameters. Its derivatives in those parameters are
 * combinations of as many <em>features</em>, so a pass sums products of features, and the driver
 * applies {@link #chain} and adds {@link #curvature}. The defaults are those of a linear term.
 */
interface Term extends Serializable {
  double[] parameters();

  Term with(double[] parameters);

  /** The number that multiplies what the jet gives as value, gradient and Hessian. */
  default double amplitude() {
    return 1;
  }

  Jet at(RowAlgebra rows, double[][] x);

  /** double[] p holds the derivative in parameter p as a combination of the features. */
  default double[][] chain() {
    return Dense.identity(parameters().length);
  }

  default boolean isLinear() {
    return true;
  }

  /**
   * A sum over points of the term's second derivatives in its parameters.
   *
   * @param moments the same sum of each feature times each of the jet's monomials
   */
  default double[][] curvature(double[][] moments) {
    return new double[parameters().length][parameters().length];
  }

  /** The term on one tile of points. */
  interface Jet {
    double[] value();

    double[] gradient(int i);

    /** The second derivative in xᵢ and xⱼ. */
    double[] hessian(int i, int j);

    double[][] features();

    /** The derivative of each feature in xᵢ. */
    double[][] slopes(int i);

    /** For a term that is not linear, each feature divided by the first. */
    default double[][] monomials() {
      return new double[0][];
    }
  }
}
