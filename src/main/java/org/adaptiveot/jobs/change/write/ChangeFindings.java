package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.jobs.change.write.ChangeAccount.listed;
import static org.adaptiveot.jobs.change.write.ChangeAccount.number;
import static org.adaptiveot.jobs.change.write.ReportTables.doubt;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.report.Conclusions;

/**
 * The rules that turn a pair's summary into its findings.
 *
 * @param levelOfDetection the median one
 */
record ChangeFindings(JsonNode summary, List<? extends JsonNode> objects, double levelOfDetection) {
  private static final List<String> DIRECTIONS =
      List.of("west", "east", "south", "north", "lower", "higher");

  Conclusions write() {
    if (!summary.path("status").asText().equals(Summary.DONE)) {
      String why =
          summary.at("/registration/status").asText().equals("ambiguous")
              ? "Two different alignments fit them about as well."
              : "No alignment fits enough of their surface.";
      List<String> trust = List.of(why + " Any offset that is left shows as change.", transform());
      String headline = "The two surveys could not be aligned, so no figure here can be trusted.";
      return new Conclusions(headline, List.of(), List.of(), trust, List.of());
    }
    ChangeAccount account = new ChangeAccount(summary, objects);
    String least =
        text(
            "At a typical point, change under %s cannot be told from noise. ",
            length(levelOfDetection));
    List<String> trust = List.of(transform(), least + String.join(" ", account.doubts()));
    JsonNode counts = summary.path("objects");
    return new Conclusions(
        account.headline(counts), account.what(counts), account.howMuch(), trust, advice());
  }

  /** The survey-wide transform, and what was done with it. */
  private String transform() {
    JsonNode fit = summary.path("registration");
    List<String> parts = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      double offset = number(summary, "offset/" + axis);
      if (offset != 0) {
        String way = DIRECTIONS.get(2 * axis + (offset > 0 ? 1 : 0));
        parts.add(length(Math.abs(offset), doubt(fit, axis)) + " " + way);
      }
    }
    double tilt = Math.hypot(number(fit, "angles/0"), number(fit, "angles/1"));
    parts.add(number(fit, "angles/2") == 0 ? "" : text("turned by %.3f°", number(fit, "angles/2")));
    parts.add(tilt == 0 ? "" : text("tilted by %.3f°", tilt));
    parts.add(number(fit, "scale") == 1 ? "" : text("scaled by %.5f", number(fit, "scale")));
    parts.add(number(fit, "dome") == 0 ? "" : "domed");
    parts.removeIf(String::isEmpty);
    if (parts.isEmpty()) {
      return "No survey-wide offset was taken out: the surveys are compared as they lie.";
    }
    String fate =
        isClear()
            ? "was left in, and counts as change"
            : "is too small to tell from none, and was left in";
    if (summary.at("/settings/align").asBoolean()) {
      fate = "was taken for an error of the surveys, and removed";
    } else if (summary.at("/volumes/aligned").isObject()) {
      String other = new ChangeAccount(summary, objects).withoutOffset();
      fate = "may be real, as settlement or snow is, so it was left in. " + other;
    }
    return text("As a whole, the second survey lies %s. This offset %s.", listed(parts), fate);
  }

  /**
   * Whether the transform stands clear of its uncertainty. A turn or a scale is fitted only then.
   */
  private boolean isClear() {
    JsonNode fit = summary.path("registration");
    return !fit.path("model").asText().matches("shift|none")
        || Stream.of(0, 1, 2)
            .anyMatch(k -> Math.abs(number(summary, "offset/" + k)) > doubt(fit, k));
  }

  private List<String> advice() {
    if (summary.at("/volumes/aligned").isObject()) {
      return List.of(
          "Pass --align if the offset is an error of the surveys, or --no-align if it is real. Either narrows each ±.");
    }
    String other =
        summary.at("/settings/align").asBoolean()
            ? "If the site did move as one, --no-align leaves the offset in."
            : "If the offset is an error of the surveys, --align takes it out.";
    return isClear() ? List.of(other) : List.of();
  }
}
