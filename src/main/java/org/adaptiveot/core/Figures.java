package org.adaptiveot.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as people read them, in any locale. */
public final class Figures {
  private Figures() {}

  /** Four significant digits, with an exponent only where plain digits would be long. */
  public static String rounded(double value) {
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e9)
        ? BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%.3e", value);
  }

  /** The nearest number with so many decimals. */
  public static double rounded(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Math.rint(value * scale) / scale + 0.0; // adding zero turns -0 into 0
  }

  /** The decimals that keep a length to a thousandth of the point spacing, or better. */
  public static int decimalsFor(double spacing) {
    return Math.max(3, 3 - (int) Math.floor(Math.log10(spacing)));
  }

  /** As {@link #decimalsFor}, but at least four, as a summary's figures have. */
  public static int summaryDecimalsFor(double spacing) {
    return Math.max(4, decimalsFor(spacing));
  }

  /**
   * A value and its uncertainty, both to the uncertainty's second digit. Without one, it has three
   * digits or all of its whole part.
   */
  public static String bounded(double value, double uncertainty) {
    boolean known = uncertainty > 0 && Double.isFinite(uncertainty);
    double size = known ? uncertainty * 1.005 : Math.abs(value) / 10;
    int digit = size > 0 ? 1 - (int) Math.floor(Math.log10(size)) : 0;
    int decimals = known ? digit : Math.max(0, digit);
    String format = "%,." + Math.max(0, decimals) + "f";
    String doubt = known ? text(" ± " + format, rounded(uncertainty, decimals)) : "";
    return text(format, rounded(value, decimals)).replace('-', '−') + doubt;
  }

  /** A length with its uncertainty or NaN, in millimetres if both are small. */
  public static String length(double metres, double uncertainty) {
    return Math.abs(metres) >= 0.1 || uncertainty >= 0.1
        ? bounded(metres, uncertainty) + " m"
        : bounded(1000 * metres, 1000 * uncertainty) + " mm";
  }

  /** A length to two digits. */
  public static String length(double metres) {
    double about =
        Double.isFinite(metres) ? new BigDecimal(metres, new MathContext(2)).doubleValue() : 0;
    return about >= 0.1 ? rounded(about) + " m" : rounded(1000 * about) + " mm";
  }

  /** A share that is never rounded to nothing. */
  public static String percent(double share) {
    return share > 0 && share < 0.001
        ? "under 0.1%"
        : text(share > 0 && share < 0.0995 ? "%.1f%%" : "%.0f%%", 100 * share);
  }

  /** "1 layer", "2,000 points". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** "a.las", or "a.las and 2 more". */
  public static String firstOf(List<?> names) {
    return names.get(0) + (names.size() == 1 ? "" : " and " + (names.size() - 1) + " more");
  }

  /** {@link String#format} with a decimal point, whatever the machine's language. */
  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not ours to ship
  public static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
