package org.adaptiveot.math;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. */
public final class Normal {
  /** The half-width of the 95% interval. */
  public static final double Z95 = 1.96;

  private Normal() {}

  /** The value that this share of a standard normal variable's squares lies below. */
  public static double squareAt(double share) {
    return 2 * Math.pow(Erf.erfInv(share), 2);
  }
}
