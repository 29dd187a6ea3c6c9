package org.adaptiveot.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.adaptiveot.core.Version;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.text.StringEscapeUtils;

/** One HTML file that needs no network. Every string given to it is shown as text. */
public final class Page {
  /** A headline figure. */
  public record Fact(String name, String value, String note) {}

  private final String title;
  private final StringBuilder body = new StringBuilder();

  public Page(String title) {
    this.title = title;
  }

  public Page heading(String text) {
    return markup(element("h2", text));
  }

  public Page paragraph(String text) {
    return markup(element("p", text));
  }

  public Page facts(List<Fact> facts) {
    markup("<dl class=\"facts\">");
    for (Fact fact : facts) {
      markup("<div>" + element("dt", fact.name()) + "<dd>" + element("b", fact.value()));
      markup(element("small", fact.note()) + "</dd></div>");
    }
    return markup("</dl>");
  }

  /** Shows nothing when there are none. */
  public Page warnings(List<String> warnings) {
    if (warnings.isEmpty()) {
      return this;
    }
    markup("<ul class=\"warnings\">");
    warnings.forEach(warning -> markup(element("li", warning)));
    return markup("</ul>");
  }

  public Page table(List<String> header, List<List<String>> rows) {
    markup("<div class=\"scroll\"><table><thead><tr>");
    header.forEach(name -> body.append(element("th", name)));
    markup("</tr></thead><tbody>");
    for (List<String> row : rows) {
      body.append("<tr>");
      for (int k = 0; k < row.size(); k++) {
        body.append(
            "<td data-label=\"" + escaped(header.get(k)) + "\">" + escaped(row.get(k)) + "</td>");
      }
      markup("</tr>");
    }
    return markup("</tbody></table></div>");
  }

  /** Plots side by side, three to a row on a wide screen. */
  public Page plots(List<Plot> plots) {
    markup("<div class=\"plots\">");
    plots.forEach(plot -> markup(plot.figure()));
    return markup("</div>");
  }

  /** Adds JSON for the scripts. No "<" is left in it, so nothing in it can end its element. */
  Page data(String id, JsonNode json) {
    String text = json.toString().replace("<", "\\u003c");
    return markup("<script id=\"" + id + "\" type=\"application/json\">" + text + "</script>");
  }

  Page script(String module) {
    return markup("<script>" + resource(module + ".js") + "</script>");
  }

  /** Adds our own markup, never a user's text. */
  Page markup(String html) {
    body.append(html).append('\n');
    return this;
  }

  public String html() {
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
        style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <link rel="icon" href="data:,">
        <title>%1$s</title>
        <style>%2$s</style>
        </head>
        <body>
        <h1>%1$s</h1>
        %3$s<footer>adaptive-ot %4$s</footer>
        </body>
        </html>
        """
        .formatted(escaped(title), resource("page.css"), body, escaped(Version.current()));
  }

  /** Text that stays text inside an element or a quoted attribute. */
  static String escaped(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }

  /** An element that holds only text. */
  static String element(String tag, String text) {
    return "<" + tag + ">" + escaped(text) + "</" + tag + ">";
  }

  /** A style sheet or script that lies beside this class. */
  static String resource(String name) {
    return Uncheck.get(() -> IOUtils.toString(Page.class.getResource(name), UTF_8));
  }
}
