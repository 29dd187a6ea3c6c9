package org.adaptiveot.solver.map;

/**
 * A function's gradient and Hessian at one point, which terms add to. It is a workspace for one
 * thread, reused from point to point so that inner loops allocate nothing.
 */
public final class Jet {
  final double[] gradient;
  final double[][] hessian;

  // Each term overwrites these with its own intermediate results.
  final double[] slope;
  final double[] vector;
  final double[] shares = new double[SoftMaximum.MAX_PLANES];

  public Jet(int dimension) {
    gradient = new double[dimension];
    hessian = new double[dimension][dimension];
    slope = new double[dimension];
    vector = new double[dimension];
  }

  /** Adds factor·v·vᵀ to the Hessian. */
  void bend(double factor, double[] v) {
    for (int i = 0; i < v.length; i++) {
      double scaled = factor * v[i];
      double[] row = hessian[i];
      for (int j = 0; j <= i; j++) {
        row[j] += scaled * v[j];
      }
    }
  }
}
