package org.adaptiveot.sources.points;

/** What it takes to store a column's values without loss. */
final class ValueRange {
  static final int MOST_DECIMALS = 12;

  double min = Double.POSITIVE_INFINITY;
  double max = Double.NEGATIVE_INFINITY;

  /** After so many decimals every value ends, or this is {@link #MOST_DECIMALS}. */
  int decimals;

  boolean finite = true;
  boolean floats = true;

  private double power = 1;

  void add(double value) {
    if (Double.isFinite(value)) {
      min = Math.min(min, value);
      max = Math.max(max, value);
      floats &= (float) value == value;
      while (decimals < MOST_DECIMALS && !isWhole(value * power)) {
        power = Math.pow(10, ++decimals);
      }
    } else {
      finite = false;
    }
  }

  void add(ValueRange other) {
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    decimals = Math.max(decimals, other.decimals);
    finite &= other.finite;
    floats &= other.floats;
  }

  /** The largest magnitude. */
  double size() {
    return Math.max(0, Math.max(-min, max));
  }

  /** Whether there are whole numbers that a double may have rounded. */
  boolean isWide() {
    return decimals == 0 && size() >= 0x1p53;
  }

  boolean isIntegersWithin(double least, double most) {
    return finite && decimals == 0 && min >= least && max <= most;
  }

  /** Whole but for the rounding of a decimal to binary, and of one product. */
  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) <= 2 * Math.ulp(value);
  }
}
