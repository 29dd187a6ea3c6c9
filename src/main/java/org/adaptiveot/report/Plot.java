package org.adaptiveot.report;

import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.report.Page.escaped;

import java.util.ArrayList;
import java.util.List;

/**
 * A small SVG plot of lines, points and histograms. Values that are not finite are left out, and a
 * series with an empty name stays out of the legend.
 */
public final class Plot {
  private static final String FIGURE =
      """
      <figure><figcaption>%1$s</figcaption><svg viewBox="0 0 380 270" role="img" aria-label="%1$s">
      %2$s<rect x="62" y="6" width="306" height="224"/>
      <text x="215" y="262">%3$s</text><text transform="translate(10 118) rotate(-90)">%4$s</text>
      </svg><div class="legend">%5$s</div></figure>""";

  // The rectangle of that figure.
  private static final int LEFT = 62;
  private static final int TOP = 6;
  private static final int INNER_WIDTH = 306;
  private static final int INNER_HEIGHT = 224;

  private static final String LINE = "fill='none' stroke-width='1.8' stroke-linejoin='round'";
  private static final String POINTS =
      "fill='none' stroke-width='2.6' stroke-linecap='round' stroke-opacity='0.65'";
  private static final String AREA = "fill='currentColor' fill-opacity='0.35' stroke-width='1'";

  private record Series(String name, Ink ink, String mark, double[] x, double[] y) {}

  private final String title;
  private final String acrossLabel;
  private final String upLabel;
  private final List<Series> series = new ArrayList<>();
  private boolean logX;
  private boolean logY;
  private boolean equalScales;

  public Plot(String title, String acrossLabel, String upLabel) {
    this.title = title;
    this.acrossLabel = acrossLabel;
    this.upLabel = upLabel;
  }

  public Plot line(String name, Ink ink, double[] x, double[] y) {
    return add(new Series(name, ink, LINE, x, y));
  }

  /** A point costs about 14 bytes: give a few thousand at most. */
  public Plot points(String name, Ink ink, double[] x, double[] y) {
    return add(new Series(name, ink, POINTS, x, y));
  }

  /** Equal bins from {@code low} to {@code high}, with the given heights. */
  public Plot histogram(String name, Ink ink, double low, double high, double[] heights) {
    double[] x = new double[2 * heights.length + 2];
    double[] y = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      int edge = k / 2;
      x[k] = low + (high - low) * edge / heights.length;
      y[k] = k == 0 || k == x.length - 1 ? 0 : heights[(k - 1) / 2];
    }
    return add(new Series(name, ink, AREA, x, y));
  }

  /** Widens the axes to hold a point, so that several plots can share their ranges. */
  public Plot including(double x, double y) {
    return line("", Ink.BLACK, new double[] {x}, new double[] {y}); // one point draws no line
  }

  public Plot logX() {
    logX = true;
    return this;
  }

  public Plot logY() {
    logY = true;
    return this;
  }

  /** Draws a unit equally long on both axes. */
  public Plot equalScales() {
    equalScales = true;
    return this;
  }

  private Plot add(Series added) {
    series.add(added);
    return this;
  }

  String figure() {
    Axis x = Axis.around(series.stream().map(Series::x).toList(), logX);
    Axis y = Axis.around(series.stream().map(Series::y).toList(), logY);
    if (equalScales) {
      double perPixel = Math.max(x.span() / INNER_WIDTH, y.span() / INNER_HEIGHT);
      x = x.widenedTo(perPixel * INNER_WIDTH);
      y = y.widenedTo(perPixel * INNER_HEIGHT);
    }
    StringBuilder marks = grid(x, y);
    StringBuilder legend = new StringBuilder();
    for (Series one : series) {
      String ink = one.ink().css();
      marks.append(
          text(
              "<path color='%s' stroke='currentColor' %s d=\"%s\"/>",
              ink, one.mark(), path(one, x, y)));
      if (!one.name().isEmpty()) {
        legend.append(text("<span><i style='color:%s'></i>%s</span>", ink, escaped(one.name())));
      }
    }
    return text(FIGURE, escaped(title), marks, escaped(acrossLabel), escaped(upLabel), legend);
  }

  private static StringBuilder grid(Axis x, Axis y) {
    StringBuilder svg = new StringBuilder();
    for (Axis.Tick tick : x.ticks()) {
      double at = LEFT + INNER_WIDTH * tick.share();
      svg.append(text("<path class='grid' d='M%.1f %dv%d'/>", at, TOP, INNER_HEIGHT));
      svg.append(text("<text x='%.1f' y='244'>%s</text>", at, tick.label()));
    }
    for (Axis.Tick tick : y.ticks()) {
      double at = TOP + INNER_HEIGHT * (1 - tick.share());
      svg.append(text("<path class='grid' d='M%d %.1fh%d'/>", LEFT, at, INNER_WIDTH));
      svg.append(text("<text class='end' x='58' y='%.1f'>%s</text>", at + 4, tick.label()));
    }
    return svg;
  }

  private static String path(Series series, Axis x, Axis y) {
    StringBuilder path = new StringBuilder();
    boolean penDown = false;
    for (int k = 0; k < series.x().length; k++) {
      double right = LEFT + INNER_WIDTH * x.share(series.x()[k]);
      double down = TOP + INNER_HEIGHT * (1 - y.share(series.y()[k]));
      boolean shown = Double.isFinite(right + down);
      if (shown) {
        path.append(penDown ? 'L' : 'M').append(tenths(right)).append(' ').append(tenths(down));
        path.append(series.mark().equals(POINTS) ? "h0" : "");
      }
      penDown = shown && !series.mark().equals(POINTS);
    }
    return path.toString();
  }

  private static double tenths(double pixels) {
    return Math.round(10 * pixels) / 10.0;
  }
}
