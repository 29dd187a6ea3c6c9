package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.report.ClientText;
import org.adaptiveot.report.Conclusions;
import org.apache.commons.lang3.stream.Streams;

/**
 * The rules that turn a pair's summary into its findings.
 *
 * @param levelOfDetection the median one
 */
record ChangeFindings(JsonNode summary, List<? extends JsonNode> objects, double levelOfDetection) {
  private static final List<List<String>> DIRECTIONS =
      List.of(List.of("west", "east"), List.of("south", "north"), List.of("lower", "higher"));

  Conclusions write() {
    if (!summary.path("status").asText().equals(Summary.DONE)) {
      return new Conclusions(
          "The two surveys could not be aligned, so no figure here can be trusted.",
          List.of(),
          List.of(),
          List.of(
              text(
                  "The registration, which finds the offset between the surveys, ended as '%s'. Any offset that is left shows as change.",
                  summary.at("/registration/status").asText().replace('_', ' ')),
              transform()),
          List.of());
    }
    ChangeAccount account = new ChangeAccount(summary, objects);
    List<String> trust = new ArrayList<>(List.of(transform(), detection()));
    trust.addAll(account.doubts());
    JsonNode counts = summary.path("objects");
    return new Conclusions(
        account.headline(counts), account.what(counts), account.howMuch(), trust, advice());
  }

  /** The survey-wide transform, and what was done with it. */
  private String transform() {
    JsonNode fit = summary.path("registration");
    List<String> parts = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      double offset = summary.path("offset").path(axis).asDouble();
      if (offset != 0) {
        parts.add(
            length(Math.abs(offset), doubt(axis))
                + " "
                + DIRECTIONS.get(axis).get(offset > 0 ? 1 : 0));
      }
    }
    double turn = fit.at("/angles/2").asDouble();
    double tilt = Math.hypot(fit.at("/angles/0").asDouble(), fit.at("/angles/1").asDouble());
    if (turn != 0) {
      parts.add(text("turned by %.3f°", turn));
    }
    if (tilt != 0) {
      parts.add(text("tilted by %.3f°", tilt));
    }
    if (fit.path("scale").asDouble() != 1) {
      parts.add(text("scaled by %.5f", fit.path("scale").asDouble()));
    }
    if (fit.path("dome").asDouble() != 0) {
      parts.add("domed");
    }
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
      fate =
          "may be real, as settlement or snow is, so it was left in. "
              + new ChangeAccount(summary, objects).withoutOffset();
    }
    return text(
        "As a whole, the second survey lies %s. This offset %s.",
        ChangeAccount.listed(parts), fate);
  }

  /**
   * Whether the transform stands clear of its uncertainty. A turn or a scale is fitted only then.
   */
  private boolean isClear() {
    return !summary.at("/registration/model").asText().matches("shift|none")
        || IntStream.range(0, 3)
            .anyMatch(axis -> Math.abs(summary.path("offset").path(axis).asDouble()) > doubt(axis));
  }

  private double doubt(int axis) {
    return summary
        .path("registration")
        .path(axis < 2 ? "horizontal_uncertainty" : "vertical_uncertainty")
        .asDouble();
  }

  private String detection() {
    double unknown =
        summary.at("/counts/before/unknown").asDouble()
            + summary.at("/counts/after/unknown").asDouble();
    double points =
        summary.at("/points/before").asDouble() + summary.at("/points/after").asDouble();
    boolean notes =
        Streams.of(summary.path("warnings"))
            .anyMatch(one -> !new ClientText(List.of()).of(one.asText()).isBlank());
    return text(
        "Each ± holds 19 times in 20. At a typical point, change under %s cannot be told from noise. Of the points, %s could not be compared.%s",
        length(levelOfDetection),
        percent(unknown / points),
        notes ? " Read the notes on the data too." : "");
  }

  private List<String> advice() {
    if (summary.at("/volumes/aligned").isObject()) {
      return List.of(
          "Pass --align if the offset is an error of the surveys, or --no-align if it is real. Either narrows each ±.");
    }
    if (!isClear()) {
      return List.of();
    }
    return summary.at("/settings/align").asBoolean()
        ? List.of("If the site did move as one, --no-align leaves the offset in.")
        : List.of("If the offset is an error of the surveys, --align takes it out.");
  }
}
