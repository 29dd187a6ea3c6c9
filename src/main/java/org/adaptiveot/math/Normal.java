package org.adaptiveot.math;

/** The standard normal distribution. */
public final class Normal {
  /** The half-width of the 95% interval. */
  public static final double Z95 = 1.96;

  private Normal() {}
}
