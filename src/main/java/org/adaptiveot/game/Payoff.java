package org.adaptiveot.game;

import java.util.function.IntFunction;

/**
 * The derivatives of each source point's share of the Lagrangian in where the mover puts it.
 *
 * @param hessian empty in a pass that stops at the gradient
 * @param mixed gives the derivative of {@code gradient[i]} along each of the adversary's features
 */
record Payoff(double[][] gradient, double[][][] hessian, IntFunction<double[][]> mixed) {}
