package org.adaptiveot.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The page of a {@code series} run: a 3-D view with a time slider, in which a click plots a place's
 * history.
 */
public record SeriesReport(
    String description,
    List<Page.Fact> facts,
    List<String> warnings,
    Slider slider,
    List<Plot> plots,
    ChangeReport.Table epochs) {
  /** The slider's stops after the first. */
  public static final int MOST_EPOCHS = 40;

  public static final int MOST_EVENTS = 500;
  private static final int MOST_WARNINGS = 20;
  private static final int SCENE_BYTES = 9_000_000;

  /**
   * What the view shows.
   *
   * @param places with the values trend, onset and rate, and distance1, lod1, motion1 and so on for
   *     each stop after the first
   * @param start the first epoch's date in milliseconds since 1970, if times are in days
   * @param trends the labels, by the value of trend
   */
  public record Slider(
      PointScene places,
      List<Stop> stops,
      @Nullable Long start,
      List<String> trends,
      List<Event> events) {}

  /** An epoch on the slider. */
  public record Stop(int epoch, String name, @Nullable String date, double time) {}

  /** An object, the ends of its interval as text, and the epoch that ends it. */
  public record Event(
      int id,
      String kind,
      String from,
      String to,
      int epoch,
      double volume,
      double[] centre,
      double radius) {}

  /** How many places with so many values each keep the page under 10 MB. */
  public static int mostPlaces(int values) {
    return SCENE_BYTES / (PointScene.BYTES_PER_POINT + values * PointScene.BYTES_PER_VALUE);
  }

  public String html() {
    ObjectNode data = new ObjectMapper().createObjectNode().put("start", slider.start());
    data.putPOJO("stops", slider.stops()).putPOJO("trends", slider.trends());
    data.putPOJO("events", slider.events());
    return new Page("A site over time")
        .paragraph(description)
        .facts(facts)
        .warnings(warnings.subList(0, Math.min(warnings.size(), MOST_WARNINGS)))
        .style("series.css")
        .markup(Markup.resource("series.html"))
        .heading("The whole site")
        .plots(plots)
        .heading(epochs.heading())
        .paragraph(epochs.note())
        .table(epochs.header(), epochs.rows())
        .data("data", data)
        .scene(slider.places())
        .scripts("history-plot.js", "series.js")
        .html();
  }
}
