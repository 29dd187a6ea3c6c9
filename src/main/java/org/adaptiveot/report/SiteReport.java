package org.adaptiveot.report;

import static org.adaptiveot.core.Figures.text;
import static org.apache.commons.lang3.StringUtils.abbreviate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.stream.Streams;

/**
 * The page of a {@code change} or {@code series} run: the findings beside the map, the objects, and
 * then the tables. It stays under 10 MB, and leaves what does not fit to the other outputs.
 *
 * @param subtitle the epochs
 * @param summary with its {@code status}, {@code crs}, {@code findings} and {@code warnings}
 * @param paths those that the user gave, whose folders the page must not show
 * @param data for the scripts: {@code objects} and {@code objectCount}, and what change-site.js or
 *     series-site.js reads
 * @param points gives a scene of at most so many bytes
 * @param results tables for the client, which follow the objects
 * @param methods tables for the surveyor, which end the page
 */
public record SiteReport(
    String title,
    String subtitle,
    JsonNode summary,
    List<String> paths,
    ObjectNode data,
    IntFunction<PointScene> points,
    List<Table> results,
    List<Plot> plots,
    List<Table> methods) {
  public static final int MOST_OBJECTS = 500;
  public static final int MOST_BYTES = 9_500_000;
  private static final int MOST_NOTES = 20;

  /** So many characters of notes stand with the findings, and still leave page 1 its map. */
  private static final int BRIEF_NOTES = 500;

  private static final int MOST_ROWS = 500;
  private static final int LONGEST_TEXT = 1000;

  private static final String SCRIPTS =
      "dom figures deflated cloud scale pen gestures view camera splats cloud-view layers map-view marks blocks"
          + " chart section section-plot site change-site timeline history-plot series-site csv object-table explorer";

  /** Text in rows under a heading. The first row, if there is one, names the columns. */
  public record Table(String heading, String note, List<List<String>> rows) {
    public Table(String heading, String note) {
      this(heading, note, new ArrayList<>());
    }

    /** Adds a row. A number may break before its ±, but not after. */
    public Table row(String... cells) {
      rows.add(
          Stream.of(cells)
              .map(cell -> abbreviate(cell.replace("± ", "±\u00a0"), "…", LONGEST_TEXT / 3))
              .toList());
      return this;
    }
  }

  /** The page. Its points get the room that the rest leaves. */
  public String html() {
    String crs = summary.path("crs").asText().replaceFirst("^none$", "local, in metres");
    Page page =
        new Page(shortened(title)).markup("<style>" + Page.resource("explorer.css") + "</style>");
    page.paragraph(shortened(subtitle + " Coordinates: " + crs + "."));
    Conclusions findings = Conclusions.of(summary);
    String failed = summary.path("status").asText().equals("done") ? "" : " failed";
    page.markup("<main><section id=\"findings\"><div class=\"headline" + failed + "\">")
        .markup(Page.escaped(shortened(findings.headline())) + "</div>");
    findings
        .answers()
        .forEach(
            (question, sentences) -> {
              page.heading(question);
              sentences.forEach(sentence -> page.paragraph(shortened(sentence)));
            });
    List<String> notes =
        Streams.of(summary.path("warnings"))
            .map(warning -> ClientText.of(warning.asText(), paths))
            .filter(note -> !note.isBlank())
            .distinct()
            .toList();
    boolean brief = notes.stream().mapToInt(String::length).sum() <= BRIEF_NOTES;
    page.warnings(brief ? notes : List.of("Read the notes on the data too, further down."));
    page.markup("</section>" + Page.resource("explorer.html") + "</main>");
    if (!brief) {
      page.heading("Notes on the data")
          .warnings(notes.stream().limit(MOST_NOTES).map(SiteReport::shortened).toList());
      more(page, notes.size() - MOST_NOTES);
    }
    results.forEach(table -> add(page, table));
    page.markup(
        "<section id=\"gallery\" hidden><h2>Sections through the largest objects</h2><div class=\"plots\"></div></section>");
    page.markup("<section>").heading("The whole site").plots(plots).markup("</section>");
    methods.forEach(table -> add(page, table));
    page.markup(
        "<div class=\"signature\"><span>Checked by</span><span>Date</span><span>Signature</span></div>");
    page.data("data", data);
    Stream.of(SCRIPTS.split(" ", -1)).forEach(page::script);
    int room = MOST_BYTES - page.html().getBytes(StandardCharsets.UTF_8).length;
    return page.data("scene", points.apply(Math.max(0, room)).json()).script("report").html();
  }

  private static void add(Page page, Table table) {
    page.markup("<section>").heading(table.heading()).paragraph(shortened(table.note()));
    if (!table.rows().isEmpty()) {
      page.table(table.rows().get(0), table.rows().stream().skip(1).limit(MOST_ROWS).toList());
      more(page, table.rows().size() - 1 - MOST_ROWS);
    }
    page.markup("</section>");
  }

  private static void more(Page page, int count) {
    if (count > 0) {
      page.paragraph(text("%,d more are in summary.json.", count));
    }
  }

  private static String shortened(String text) {
    return abbreviate(Conclusions.glued(text), "…", LONGEST_TEXT);
  }
}
