package org.adaptiveot.solver.map;

import java.io.Serializable;

/** A smooth convex function whose gradient is bounded: a term of a {@link ConvexLayer}. */
public sealed interface ConvexTerm extends Serializable permits SoftMaximum, Cone, Rim {
  int dimension();

  /** Adds the gradient and Hessian at u. */
  void addTo(Jet jet, double[] u);

  /** Adds the gradient at u, and nothing else. */
  void addGradientTo(Jet jet, double[] u);
}
