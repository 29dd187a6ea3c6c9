package org.adaptiveot.solver.paper;

/** Why a game ended. */
public enum Status {
  /** The twisted gradient is finite and below the tolerance. */
  CONVERGED,
  /** The budget of steps ran out first. */
  OUT_OF_STEPS,
  /** No step, however short, let both players gain. */
  STALLED,
  /** The Lagrangian overflows at the start, so no step was taken. */
  NOT_FINITE
}
