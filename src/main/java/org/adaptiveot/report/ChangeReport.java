package org.adaptiveot.report;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The page of a {@code change} run. It stays under 10 MB: what does not fit is left to the other
 * outputs.
 *
 * @param description one line on the epochs and their coordinate system
 * @param tables shown in order, below the plots
 */
public record ChangeReport(
    String description,
    List<Page.Fact> facts,
    List<String> warnings,
    Views views,
    List<Plot> plots,
    List<Table> tables) {
  public static final int MOST_OBJECTS = 500;
  private static final int MOST_BYTES = 9_500_000;
  private static final int MOST_CORNERS = 100;
  private static final int MOST_PARTS = 12;
  private static final int MOST_WARNINGS = 20;
  private static final int MOST_ROWS = 200;
  private static final int LONGEST_TEXT = 1000;
  private static final int LONGEST_CELL = 300;

  /** A point with its six values. */
  private static final int POINT_BYTES =
      PointScene.BYTES_PER_POINT + 6 * PointScene.BYTES_PER_VALUE;

  /** The scripts of the 3-D view take less than this. */
  private static final int VIEWER_BYTES = 50_000;

  /**
   * What the plan, the 3-D view and the object table show.
   *
   * @param points gives at most so many, with the values epoch, change, distance, dx, dy and dz
   * @param levelOfDetection a typical one, at which the colours of distance begin
   * @param blocks some of those on which the registration was tested
   * @param objects the largest first
   * @param objectCount how many the run found, listed here or not
   */
  public record Views(
      ChangeMap map,
      IntFunction<PointScene> points,
      double levelOfDetection,
      List<Block> blocks,
      List<Listed> objects,
      long objectCount) {}

  /** A cube in the map's coordinates, and whether the registration explains the surface in it. */
  public record Block(double[] centre, double side, boolean stable) {}

  /**
   * A row of the object table, in metres and in the map's coordinates.
   *
   * @param id with {@code kind} and {@code type}, as in objects.geojson
   * @param outline the outer ring in plan as x, y, x, y, ...
   */
  public record Listed(
      String id,
      String kind,
      String type,
      Size size,
      double confidence,
      Course course,
      double[] outline) {}

  /** How large an object is. What is not known is NaN. */
  public record Size(double area, double depth, double volume, double volumeUncertainty) {}

  /**
   * Where an object is and where it went.
   *
   * @param motion its length, or NaN
   * @param rotation in degrees, or NaN
   * @param arrows each from x, y, z in the first epoch to x, y, z in the second
   */
  public record Course(double[] centre, double motion, double rotation, List<double[]> arrows) {}

  /** Text in rows under a heading. Its note may be empty. */
  public record Table(String heading, String note, List<String> header, List<List<String>> rows) {}

  /** The page. Its points get the room that the rest leaves. */
  public String html() {
    Page page =
        new Page("Change between two surveys")
            .paragraph(shortened(description, LONGEST_TEXT))
            .facts(facts);
    page.warnings(firstWarnings()).style("explorer.css").markup(Markup.resource("explorer.html"));
    if (views.objectCount() > listed().size()) {
      page.paragraph(
          text(
              "The table holds the largest %,d of %,d objects. All are in objects.geojson.",
              listed().size(), views.objectCount()));
    }
    page.heading("Distributions").plots(plots);
    tables.forEach(table -> add(page, table));
    page.data("data", data());
    int room = MOST_BYTES - VIEWER_BYTES - page.html().getBytes(StandardCharsets.UTF_8).length;
    return page.scene(views.points().apply(Math.max(0, room) / POINT_BYTES))
        .scripts("layers.js", "map-view.js", "plan.js", "blocks.js", "space.js", "section.js")
        .scripts("objects.js", "report.js")
        .html();
  }

  private static void add(Page page, Table table) {
    page.heading(table.heading());
    if (!table.note().isEmpty()) {
      page.paragraph(table.note());
    }
    page.table(
        table.header(),
        first(table.rows(), MOST_ROWS).stream()
            .map(row -> row.stream().map(cell -> shortened(cell, LONGEST_CELL)).toList())
            .toList());
    if (table.rows().size() > MOST_ROWS) {
      page.paragraph(text("%,d more are in summary.json.", table.rows().size() - MOST_ROWS));
    }
  }

  private List<Listed> listed() {
    return first(views.objects(), MOST_OBJECTS);
  }

  private List<String> firstWarnings() {
    List<String> shown = new ArrayList<>();
    first(warnings, MOST_WARNINGS).forEach(warning -> shown.add(shortened(warning, LONGEST_TEXT)));
    if (warnings.size() > MOST_WARNINGS) {
      shown.add(warnings.size() - MOST_WARNINGS + " more are in summary.json.");
    }
    return shown;
  }

  private ObjectNode data() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    views.map().writeTo(json);
    put(json, "least", views.levelOfDetection());
    ArrayNode blocks = json.putArray("blocks");
    for (Block block : views.blocks()) {
      ObjectNode row = blocks.addObject().put("side", (float) block.side());
      places(block.centre(), row.put("stable", block.stable()).putArray("centre"));
    }
    ArrayNode rows = json.putArray("objects");
    for (Listed object : listed()) {
      ObjectNode row = rows.addObject().put("id", object.id());
      row.put("kind", object.kind()).put("type", object.type());
      put(row, "area", object.size().area());
      put(row, "depth", object.size().depth());
      put(row, "volume", object.size().volume());
      put(row, "uncertainty", object.size().volumeUncertainty());
      put(row, "motion", object.course().motion());
      put(row, "rotation", object.course().rotation());
      put(row, "confidence", object.confidence());
      places(object.course().centre(), row.putArray("centre"));
      ArrayNode arrows = row.putArray("arrows");
      first(object.course().arrows(), MOST_PARTS).forEach(ends -> places(ends, arrows.addArray()));
      outline(object.outline(), row.putArray("outline"));
    }
    return json;
  }

  private static void places(double[] coordinates, ArrayNode array) {
    for (double coordinate : coordinates) {
      array.add(Math.rint(1e5 * coordinate) / 1e5);
    }
  }

  /** Corners in hundredths of a map cell, from the map's north-west corner. */
  private void outline(double[] ring, ArrayNode corners) {
    RasterExtent extent = views.map().extent();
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

  private static String shortened(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + "…";
  }
}
