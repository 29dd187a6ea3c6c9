package org.adaptiveot.report;

import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.report.Markup.element;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.lang3.StringUtils;

/**
 * The page of a {@code change} or {@code series} run: the findings beside the map, the objects, and
 * then the tables. It stays under 10 MB, and leaves what does not fit to the other outputs.
 *
 * @param subtitle the epochs, and their coordinate system
 * @param notes the warnings, as {@link ClientText} words them
 * @param data for the scripts: {@code objects} and {@code objectCount}, and what change-site.js or
 *     series-site.js reads
 * @param points gives a scene of at most so many bytes
 * @param results tables for the client, which follow the objects
 * @param methods tables for the surveyor, which end the page
 */
public record SiteReport(
    String title,
    String subtitle,
    Conclusions findings,
    boolean trusted,
    List<String> notes,
    ObjectNode data,
    IntFunction<PointScene> points,
    List<Table> results,
    List<Plot> plots,
    List<Table> methods) {
  public static final int MOST_OBJECTS = 500;
  private static final int MOST_BYTES = 9_500_000;
  private static final int MOST_NOTES = 20;

  /** So many characters of notes stand with the findings, and still leave page 1 its map. */
  private static final int BRIEF_NOTES = 500;

  private static final int MOST_ROWS = 500;
  private static final int LONGEST_TEXT = 1000;
  private static final int LONGEST_CELL = 300;

  private static final String SCRIPTS =
      "dom figures deflated cloud scale pen gestures view camera splats cloud-view layers map-view marks blocks"
          + " chart section section-plot site change-site timeline history-plot series-site csv object-table explorer";

  /** Text in rows under a heading. */
  public record Table(String heading, String note, List<String> header, List<List<String>> rows) {}

  /** The page. Its points get the room that the rest leaves. */
  public String html() {
    Page page = new Page(shortened(title)).style("explorer.css").paragraph(shortened(subtitle));
    page.markup(
            "<main><section id=\"findings\"><div class=\"headline"
                + (trusted ? "" : " failed")
                + "\">")
        .markup(Markup.escaped(shortened(findings.headline())) + "</div>");
    for (var answer : findings.answers()) {
      page.markup(element("h2", answer.getKey()));
      answer.getValue().forEach(sentence -> page.paragraph(shortened(sentence)));
    }
    List<String> said = notes.stream().filter(note -> !note.isBlank()).distinct().toList();
    boolean brief = said.stream().mapToInt(String::length).sum() <= BRIEF_NOTES;
    page.warnings(brief ? said : List.of());
    page.markup("</section>" + Markup.resource("explorer.html") + "</main>");
    if (!brief) {
      page.heading("Notes on the data")
          .warnings(said.stream().limit(MOST_NOTES).map(SiteReport::shortened).toList());
      more(page, said.size() - MOST_NOTES);
    }
    results.forEach(table -> add(page, table));
    page.markup(
        "<section id=\"gallery\" hidden><h2>Sections through the largest objects</h2><div class=\"plots\"></div></section>");
    page.markup("<section>").heading("The whole site").plots(plots).markup("</section>");
    methods.forEach(table -> add(page, table));
    page.markup(
        "<div class=\"signature\"><span>Checked by</span><span>Date</span><span>Signature</span></div>");
    page.data("data", data);
    for (String module : SCRIPTS.split(" ", -1)) {
      page.script(module + ".js");
    }
    int room = MOST_BYTES - page.html().getBytes(StandardCharsets.UTF_8).length;
    return page.data("scene", points.apply(Math.max(0, room)).json()).script("report.js").html();
  }

  private static void add(Page page, Table table) {
    page.markup("<section>")
        .heading(table.heading())
        .paragraph(StringUtils.abbreviate(table.note(), "…", 3 * LONGEST_TEXT));
    if (!table.rows().isEmpty()) {
      page.table(
          table.header(),
          table.rows().stream()
              .limit(MOST_ROWS)
              .map(
                  row ->
                      row.stream()
                          .map(
                              cell ->
                                  StringUtils.abbreviate(
                                      cell.replace("± ", "±\u00a0"), "…", LONGEST_CELL))
                          .toList())
              .toList());
      more(page, table.rows().size() - MOST_ROWS);
    }
    page.markup("</section>");
  }

  private static void more(Page page, int count) {
    if (count > 0) {
      page.paragraph(text("%,d more are in summary.json.", count));
    }
  }

  private static String shortened(String text) {
    return StringUtils.abbreviate(Conclusions.glued(text), "…", LONGEST_TEXT);
  }
}
