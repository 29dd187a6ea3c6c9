package org.adaptiveot.jobs.series;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.jobs.change.write.ChangeAccount.listed;
import static org.adaptiveot.jobs.change.write.ChangeAccount.number;
import static org.adaptiveot.jobs.change.write.ReportTables.doubt;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.write.ChangeAccount;
import org.adaptiveot.math.Dense;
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
    double all = Streams.of(summary.path("places")).mapToDouble(JsonNode::asDouble).sum();
    List<String> trends = new ArrayList<>();
    double changed = 0;
    for (var trend : TRENDS) {
      double share = number(summary, "places/" + trend.getKey()) / all;
      changed += share;
      if (share > 0) {
        trends.add(percent(share) + " " + trend.getValue());
      }
    }
    List<String> what = new ArrayList<>(account().what(summary.path("objects")));
    String places = "Of the places, which are the first survey's points, " + listed(trends) + ".";
    what.add(0, trends.isEmpty() ? "No place shows a trend." : places);
    long fresh = last().at("/news/objects").asLong();
    String news = fresh == 0 ? "no new object" : counted(fresh, "new object");
    what.add(text("The last survey, %s, shows %s.", label(last()), news));

    List<String> howMuch = new ArrayList<>(account().howMuch());
    if (number(summary, "latest_rate/high") > 0) {
      howMuch.add(
          text(
              "Where change is gradual, as motion or as distance across the surface, half of the places now pass %s per %s, and one in a hundred %s.",
              length(number(summary, "latest_rate/median")),
              summary.path("time_unit").asText().replace("epoch", "survey"),
              length(number(summary, "latest_rate/high"))));
    }
    boolean sound = summary.path("status").asText().equals(SeriesSummary.DONE);
    String headline =
        text(
            "%sFrom %s, %s of the site changed. %s",
            sound ? "" : "Not every survey could be aligned, so these figures are in doubt. ",
            span(),
            percent(changed),
            account().outcome(summary.path("objects")));
    return new Conclusions(headline, what, howMuch, trust(), List.of());
  }

  /** "2019 to 2024". */
  String span() {
    return label(used().get(0)) + " to " + label(last());
  }

  private List<String> trust() {
    JsonNode farthest =
        Collections.max(
            used().subList(1, used().size()), Comparator.comparingDouble(SeriesFindings::shift));
    // A comparison that states no frame is of a release that always aligned.
    boolean aligned =
        used().stream()
            .skip(1)
            .anyMatch(
                epoch -> epoch.at("/since_first/frame").asText("taken_out").equals("taken_out"));
    String fate =
        aligned ? "taken for errors of the surveys, and removed" : "left in, and count as change";
    List<String> trust = new ArrayList<>();
    trust.add(
        text(
            "As a whole, the later surveys lie up to %s from the first. These offsets were %s.",
            offset(farthest), fate));
    List<String> apart =
        epochs()
            .filter(epoch -> !epoch.path("status").asText().equals(SeriesSummary.DONE))
            .map(
                one ->
                    label(one)
                        + (one.hasNonNull("registration") ? " is doubtful" : " was left out"))
            .toList();
    if (!apart.isEmpty()) {
      trust.add("The survey " + listed(apart) + ".");
    }
    boolean named =
        used().stream().allMatch(one -> one.path("date_source").asText().equals("name"));
    String dates =
        named ? "Dates are from the files' names. " : "Dates are from names or GPS times. ";
    dates =
        last().hasNonNull("date") ? dates : "The surveys have no dates, so rates are per survey. ";
    trust.add(dates + String.join(" ", account().doubts()));
    return trust;
  }

  /** How far an epoch lies from the first at the site's middle, with its uncertainty. */
  static String offset(JsonNode epoch) {
    JsonNode fit = epoch.path("registration");
    return length(shift(epoch), Math.max(doubt(fit, 0), doubt(fit, 2)));
  }

  private static double shift(JsonNode epoch) {
    JsonNode fit = epoch.path("registration");
    double[] shift = new double[3];
    for (int k = 0; k < 12; k++) {
      double entry = number(fit, "matrix/" + k) - (k % 5 == 0 ? 1 : 0);
      shift[k / 4] += entry * (k % 4 == 3 ? 1 : number(fit, "centre/" + k % 4));
    }
    return Dense.norm(shift);
  }
}
