package org.adaptiveot.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** One axis of a plot. On a logarithmic one, {@code low} and {@code high} are powers of ten. */
record Axis(double low, double high, boolean logarithmic) {
  private static final double MARGIN = 0.04;
  private static final int WANTED_TICKS = 5;

  /** A labelled place, as a share of the axis's length. */
  record Tick(double share, String label) {}

  /** The axis that shows every finite value. */
  static Axis around(List<double[]> columns, boolean logarithmic) {
    DoubleSummaryStatistics range =
        columns.stream()
            .flatMapToDouble(Arrays::stream)
            .map(value -> logarithmic ? Math.log10(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = range.getMin();
    double high = range.getMax();
    if (low > high) {
      return new Axis(0, 1, logarithmic);
    }
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin = high - low > 1e-12 * size ? MARGIN * (high - low) : Math.max(0.5, 1e-3 * size);
    return new Axis(low - margin, high + margin, logarithmic);
  }

  double span() {
    return high - low;
  }

  Axis widenedTo(double span) {
    double extra = Math.max(0, span - span()) / 2;
    return new Axis(low - extra, high + extra, logarithmic);
  }

  /** Where a value lies, from 0 to 1; not finite if it cannot be shown. */
  double share(double value) {
    return ((logarithmic ? Math.log10(value) : value) - low) / span();
  }

  List<Tick> ticks() {
    List<BigDecimal> values =
        logarithmic && Math.floor(high) > Math.ceil(low) ? decades() : roundValues();
    return values.stream()
        .map(value -> new Tick(share(value.doubleValue()), label(value)))
        .toList();
  }

  private List<BigDecimal> decades() {
    List<BigDecimal> values = new ArrayList<>();
    int step = (int) Math.ceil(span() / (WANTED_TICKS + 1));
    for (int power = (int) Math.ceil(low); power <= high; power += step) {
      values.add(BigDecimal.ONE.scaleByPowerOfTen(power));
    }
    return values;
  }

  private List<BigDecimal> roundValues() {
    double from = logarithmic ? Math.pow(10, low) : low;
    double to = logarithmic ? Math.pow(10, high) : high;
    boolean longLabels = Math.max(Math.abs(from), Math.abs(to)) > 1e3 * (to - from);
    double rough = (to - from) / (longLabels ? 3 : WANTED_TICKS);
    int power = (int) Math.floor(Math.log10(rough));
    double digit = rough / Math.pow(10, power);
    BigDecimal step =
        BigDecimal.valueOf(digit < 1.5 ? 1 : digit < 3.2 ? 2 : digit < 7 ? 5 : 10)
            .scaleByPowerOfTen(power);
    List<BigDecimal> values = new ArrayList<>();
    for (long k = (long) Math.ceil(from / step.doubleValue()); k <= to / step.doubleValue(); k++) {
      values.add(step.multiply(BigDecimal.valueOf(k)));
    }
    return values;
  }

  private static String label(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    int power = bare.precision() - bare.scale() - 1;
    String text =
        power < -3 || power > 6
            ? bare.scaleByPowerOfTen(-power).toPlainString() + "e" + power
            : bare.toPlainString();
    return text.replace('-', '−');
  }
}
