package org.adaptiveot.jobs.series;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.jobs.change.write.ChangeAccount.listed;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.write.ChangeAccount;
import org.adaptiveot.report.Conclusions;
import org.apache.commons.lang3.stream.Streams;

/** The rules that turn a series' summary into its findings. */
record SeriesFindings(JsonNode summary, List<? extends JsonNode> objects) {
  private static final List<Map.Entry<String, String>> TRENDS =
      List.of(
          Map.entry("steady", "change steadily"),
          Map.entry("accelerating", "are speeding up"),
          Map.entry("slowing", "are slowing"),
          Map.entry("sudden", "changed suddenly"),
          Map.entry("fluctuating", "go to and fro"));
  private static final Map<String, String> SOURCES =
      Map.of("name", "the files' names", "gps_time", "GPS times", "header", "the files' headers");

  /** As the report's slider names an epoch. */
  static String label(JsonNode epoch) {
    return epoch.path("date").asText(epoch.path("name").asText());
  }

  /** The epochs that take part. */
  List<JsonNode> used() {
    return epochs().filter(epoch -> epoch.hasNonNull("registration")).toList();
  }

  Stream<JsonNode> epochs() {
    return Streams.of(summary.path("epochs"));
  }

  JsonNode last() {
    return used().get(used().size() - 1);
  }

  /** From the first epoch to the last. */
  ChangeAccount account() {
    return new ChangeAccount(last().path("since_first"), objects);
  }

  Conclusions write() {
    JsonNode places = summary.path("places");
    double all = Streams.of(places).mapToDouble(JsonNode::asDouble).sum();
    List<String> trends = new ArrayList<>();
    double changed = 0;
    for (var trend : TRENDS) {
      double share = places.path(trend.getKey()).asDouble() / all;
      changed += share;
      if (share > 0) {
        trends.add(percent(share) + " " + trend.getValue());
      }
    }
    List<String> what = new ArrayList<>();
    what.add(
        trends.isEmpty()
            ? "No place shows a trend."
            : "Of the places, which are the first survey's points, " + listed(trends) + ".");
    what.addAll(account().what(summary.path("objects")));
    long fresh = last().at("/news/objects").asLong();
    what.add(
        text(
            "The last survey, %s, shows %s.",
            label(last()), fresh == 0 ? "no new object" : counted(fresh, "new object")));

    List<String> howMuch = new ArrayList<>(account().howMuch());
    if (summary.at("/latest_rate/high").asDouble() > 0) {
      howMuch.add(
          text(
              "Gradual change now runs at %s per %s at a typical place, and one place in a hundred passes %s.",
              length(summary.at("/latest_rate/median").asDouble()),
              summary.path("time_unit").asText().replace("epoch", "survey"),
              length(summary.at("/latest_rate/high").asDouble())));
    }
    String headline =
        text(
            "From %s to %s, %s of the site changed. %s",
            label(used().get(0)),
            label(last()),
            percent(changed),
            account().outcome(summary.path("objects")));
    boolean sound = summary.path("status").asText().equals(SeriesSummary.DONE);
    return new Conclusions(
        (sound ? "" : "Not every survey could be aligned, so these figures are in doubt. ")
            + headline,
        what,
        howMuch,
        trust(places.path("unknown").asDouble() / all),
        List.of());
  }

  private List<String> trust(double unknown) {
    List<String> trust = new ArrayList<>(List.of(transform()));
    List<String> apart =
        epochs()
            .filter(epoch -> !epoch.path("status").asText().equals(SeriesSummary.DONE))
            .map(
                epoch ->
                    label(epoch)
                        + (epoch.hasNonNull("registration") ? " is doubtful" : " was left out"))
            .toList();
    if (!apart.isEmpty()) {
      trust.add("The survey " + listed(apart) + ".");
    }
    String dates =
        last().hasNonNull("date")
            ? "Dates are from "
                + listed(
                    used().stream()
                        .map(
                            epoch ->
                                SOURCES.getOrDefault(
                                    epoch.path("date_source").asText(), "the settings"))
                        .distinct()
                        .toList())
            : "The surveys have no dates, so rates are per survey";
    trust.add(
        text(
            "Each ± holds 19 times in 20. Of the places, %s were never seen again. %s.",
            percent(unknown), dates));
    trust.addAll(account().doubts());
    return trust;
  }

  /** How far the farthest epoch lies from the first at the site's middle, and what was done. */
  private String transform() {
    double farthest = 0;
    double doubt = 0;
    for (JsonNode epoch : used()) {
      JsonNode fit = epoch.path("registration");
      farthest = Math.max(farthest, offset(fit));
      doubt =
          Math.max(
              doubt,
              Math.max(
                  fit.path("horizontal_uncertainty").asDouble(),
                  fit.path("vertical_uncertainty").asDouble()));
    }
    return text(
        "As a whole, the later surveys lie up to %s from the first. These survey-wide offsets were %s.",
        length(farthest, doubt),
        isAligned()
            ? "taken for errors of the surveys, and removed"
            : "left in, and count as change");
  }

  /** A comparison that states no frame is of a release that always aligned. */
  private boolean isAligned() {
    return used().stream()
        .skip(1)
        .anyMatch(epoch -> epoch.at("/since_first/frame").asText("taken_out").equals("taken_out"));
  }

  static double offset(JsonNode registration) {
    double squares = 0;
    for (int row = 0; row < 3; row++) {
      double shift =
          registration.path("matrix").path(4 * row + 3).asDouble()
              - registration.path("centre").path(row).asDouble();
      for (int k = 0; k < 3; k++) {
        shift +=
            registration.path("matrix").path(4 * row + k).asDouble()
                * registration.path("centre").path(k).asDouble();
      }
      squares += shift * shift;
    }
    return Math.sqrt(squares);
  }
}
