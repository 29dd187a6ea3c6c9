package org.adaptiveot.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The page of a {@code change} run. It stays under 10 MB: what does not fit is left to the other
 * outputs.
 *
 * @param description one line on the epochs and their coordinate system
 * @param objects the largest first
 * @param objectCount how many the run found, listed here or not
 * @param details the settings and timings, by name
 */
public record ChangeReport(
    String description,
    List<Page.Fact> facts,
    List<String> warnings,
    ChangeMap map,
    List<Plot> histograms,
    List<Listed> objects,
    long objectCount,
    List<Plot> profiles,
    Map<String, String> details) {
  public static final int MOST_OBJECTS = 500;
  private static final int MOST_CORNERS = 100;
  private static final int MOST_PLOTS = 6;
  private static final int MOST_WARNINGS = 20;
  private static final int LONGEST_TEXT = 1000;

  /**
   * A row of the object table, in metres.
   *
   * @param id as in objects.geojson
   * @param kind "removed", "appeared" or "moved"
   * @param motion how far it moved, or NaN
   * @param outline the outer ring as x, y, x, y, ... in the map's coordinates
   */
  public record Listed(
      String id,
      String kind,
      double area,
      double height,
      double volume,
      double motion,
      double confidence,
      double[] outline) {}

  /** The page. */
  public String html() {
    Page page =
        new Page("Change between two surveys").paragraph(shortened(description)).facts(facts);
    page.warnings(firstWarnings()).markup(Markup.resource("map.html"));
    if (objectCount > listed().size()) {
      page.paragraph(
          String.format(
              Locale.ROOT,
              "The table holds the largest %,d of %,d objects. All are in objects.geojson.",
              listed().size(),
              objectCount));
    }
    if (!profiles.isEmpty()) {
      page.heading("Profiles through the largest objects").plots(first(profiles, MOST_PLOTS));
    }
    page.heading("Distributions").plots(first(histograms, MOST_PLOTS));
    page.heading("This run")
        .table(
            List.of("Setting", "Value"),
            details.entrySet().stream()
                .map(row -> List.of(row.getKey(), shortened(row.getValue())))
                .toList());
    // No "<" is left in the data, so nothing in it can end its element.
    page.markup(
        "<script id=\"data\" type=\"application/json\">"
            + data().replace("<", "\\u003c")
            + "</script>");
    page.markup("<style>" + Markup.resource("map.css") + "</style>");
    for (String script : List.of("layers.js", "view.js", "objects.js", "report.js")) {
      page.markup("<script>" + Markup.resource(script) + "</script>");
    }
    return page.html();
  }

  private List<Listed> listed() {
    return first(objects, MOST_OBJECTS);
  }

  private List<String> firstWarnings() {
    List<String> shown = new ArrayList<>();
    first(warnings, MOST_WARNINGS).forEach(warning -> shown.add(shortened(warning)));
    if (warnings.size() > MOST_WARNINGS) {
      shown.add(warnings.size() - MOST_WARNINGS + " more are in summary.json.");
    }
    return shown;
  }

  private String data() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    map.writeTo(json);
    ArrayNode rows = json.putArray("objects");
    for (Listed object : listed()) {
      ObjectNode row = rows.addObject().put("id", object.id()).put("kind", object.kind());
      put(row, "area", object.area());
      put(row, "height", object.height());
      put(row, "volume", object.volume());
      put(row, "motion", object.motion());
      put(row, "confidence", object.confidence());
      outline(object.outline(), row.putArray("outline"));
    }
    return json.toString();
  }

  /** Corners in hundredths of a map cell, from the map's north-west corner. */
  private void outline(double[] ring, ArrayNode corners) {
    RasterExtent extent = map.extent();
    int stride = 2 * (1 + ring.length / 2 / MOST_CORNERS);
    for (int k = 0; k + 1 < ring.length; k += stride) {
      corners.add(Math.round(100 * (ring[k] - extent.west()) / extent.cell()));
      corners.add(Math.round(100 * (extent.north() - ring[k + 1]) / extent.cell()));
    }
  }

  private static void put(ObjectNode row, String name, double value) {
    if (Double.isFinite(value)) {
      row.put(name, (float) value);
    }
  }

  private static <T> List<T> first(List<T> all, int most) {
    return all.subList(0, Math.min(all.size(), most));
  }

  private static String shortened(String text) {
    return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "…";
  }
}
