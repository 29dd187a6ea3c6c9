package org.adaptiveot.report;

import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.report.Markup.element;
import static org.adaptiveot.report.Markup.escaped;

import java.util.ArrayList;
import java.util.List;

/**
 * A small SVG plot of lines, points and histograms. Values that are not finite are left out, and a
 * series with an empty name stays out of the legend.
 */
public final class Plot {
  private static final int WIDTH = 380;
  private static final int HEIGHT = 270;
  private static final int LEFT = 62;
  private static final int TOP = 6;
  private static final int INNER_WIDTH = WIDTH - LEFT - 12;
  private static final int INNER_HEIGHT = HEIGHT - TOP - 40;

  private enum Mark {
    LINE("fill=\"none\" stroke-width=\"1.8\" stroke-linejoin=\"round\""),
    POINTS("fill=\"none\" stroke-width=\"2.6\" stroke-linecap=\"round\" stroke-opacity=\"0.65\""),
    AREA("fill=\"currentColor\" fill-opacity=\"0.35\" stroke-width=\"1\"");

    private final String style;

    Mark(String style) {
      this.style = style;
    }
  }

  private record Series(String name, Ink ink, Mark mark, double[] x, double[] y) {}

  private final String title;
  private final String acrossLabel;
  private final String upLabel;
  private final List<Series> series = new ArrayList<>();
  private final List<double[]> across = new ArrayList<>();
  private final List<double[]> up = new ArrayList<>();
  private boolean logX;
  private boolean logY;
  private boolean equalScales;

  public Plot(String title, String acrossLabel, String upLabel) {
    this.title = title;
    this.acrossLabel = acrossLabel;
    this.upLabel = upLabel;
  }

  public Plot line(String name, Ink ink, double[] x, double[] y) {
    return add(new Series(name, ink, Mark.LINE, x, y));
  }

  /** A point costs about 14 bytes: give a few thousand at most. */
  public Plot points(String name, Ink ink, double[] x, double[] y) {
    return add(new Series(name, ink, Mark.POINTS, x, y));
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
    return add(new Series(name, ink, Mark.AREA, x, y));
  }

  /** Widens the axes to hold a point, so that several plots can share their ranges. */
  public Plot including(double x, double y) {
    across.add(new double[] {x});
    up.add(new double[] {y});
    return this;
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
    across.add(added.x());
    up.add(added.y());
    return this;
  }

  String figure() {
    Axis x = Axis.around(across, logX);
    Axis y = Axis.around(up, logY);
    if (equalScales) {
      double perPixel = Math.max(x.span() / INNER_WIDTH, y.span() / INNER_HEIGHT);
      x = x.widenedTo(perPixel * INNER_WIDTH);
      y = y.widenedTo(perPixel * INNER_HEIGHT);
    }
    StringBuilder html = new StringBuilder("<figure>").append(element("figcaption", title));
    html.append(
        text(
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
            WIDTH, HEIGHT, escaped(title)));
    frame(html, x, y);
    for (Series one : series) {
      html.append(
          text(
              "<path color=\"%s\" stroke=\"currentColor\" %s d=\"%s\"/>",
              one.ink().css(), one.mark().style, path(one, x, y)));
    }
    html.append("</svg><div class=\"legend\">");
    for (Series one : series) {
      if (!one.name().isEmpty()) {
        html.append(
            text(
                "<span><i style=\"color:%s\"></i>%s</span>", one.ink().css(), escaped(one.name())));
      }
    }
    return html.append("</div></figure>").toString();
  }

  private void frame(StringBuilder svg, Axis x, Axis y) {
    int bottom = TOP + INNER_HEIGHT;
    for (Axis.Tick tick : x.ticks()) {
      double at = LEFT + INNER_WIDTH * tick.share();
      svg.append(text("<path class=\"grid\" d=\"M%.1f %dV%d\"/>", at, TOP, bottom));
      svg.append(text("<text x=\"%.1f\" y=\"%d\">%s</text>", at, bottom + 14, tick.label()));
    }
    for (Axis.Tick tick : y.ticks()) {
      double at = bottom - INNER_HEIGHT * tick.share();
      svg.append(text("<path class=\"grid\" d=\"M%d %.1fh%d\"/>", LEFT, at, INNER_WIDTH));
      svg.append(
          text(
              "<text class=\"end\" x=\"%d\" y=\"%.1f\">%s</text>", LEFT - 4, at + 4, tick.label()));
    }
    svg.append(
        text(
            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
            LEFT, TOP, INNER_WIDTH, INNER_HEIGHT));
    svg.append(
        text(
            "<text x=\"%d\" y=\"%d\">%s</text>",
            LEFT + INNER_WIDTH / 2, HEIGHT - 8, escaped(acrossLabel)));
    svg.append(
        text(
            "<text transform=\"translate(10 %d) rotate(-90)\">%s</text>",
            TOP + INNER_HEIGHT / 2, escaped(upLabel)));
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
        path.append(series.mark() == Mark.POINTS ? "h0" : "");
      }
      penDown = shown && series.mark() != Mark.POINTS;
    }
    return path.toString();
  }

  private static double tenths(double pixels) {
    return Math.round(10 * pixels) / 10.0;
  }
}
