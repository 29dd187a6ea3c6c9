package org.adaptiveot.solver.paper;

/** How the players choose their next step. */
public enum Update {
  /** γ − η(I + ηH)⁻¹G with the twisted Hessian H: each player foresees the other's move. */
  IMPLICIT,
  /** The same step with H built up from gradients, so that a pass is linear in the parameters. */
  QUASI_NEWTON,
  /** γ − ηG: the myopic players that the paper argues against, who tend to circle the solution. */
  EXPLICIT
}
