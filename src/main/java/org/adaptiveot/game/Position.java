package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * The Lagrangian at one pair of strategies.
 *
 * @param divergence the adversary's estimate of the relative entropy: the value without penalties
 * @param value the penalised Lagrangian
 * @param gradient the twisted gradient G = (∂L/∂α, −∂L/∂β); empty if it was not asked for
 * @param hessian the twisted Hessian H, the derivative of G with the steepness held; likewise
 * @param steepness the mean of ‖∇g‖ over the moved source, which scales the mover's penalty
 * @param targetMass the mean of exp g over the target
 */
public record Position(
    Strategies strategies,
    double divergence,
    double value,
    double[] gradient,
    double[][] hessian,
    double steepness,
    double targetMass) {

  /** Whether nothing overflowed. */
  public boolean isFinite() {
    double sum = value + steepness + Dense.dot(gradient, gradient);
    return Double.isFinite(sum + Arrays.stream(hessian).mapToDouble(Dense::norm).sum());
  }

  /** False if the gradient is not a number. */
  public boolean isStationary(double tolerance) {
    return Dense.norm(gradient) < tolerance;
  }
}
