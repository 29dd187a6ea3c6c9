package org.adaptiveot.core;

import java.math.BigDecimal;
import java.math.MathContext;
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

  /** "1 layer", "2,000 points". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** {@link String#format} with a decimal point, whatever the machine's language. */
  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not ours to ship
  public static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
