package org.adaptiveot.jobs.series;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.series.SeriesSummary.Epoch;
import org.adaptiveot.report.ChangeReport.Table;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.report.SeriesReport;
import org.adaptiveot.survey.series.Trend;

/** Chooses what the report of a series shows. */
record SeriesReportBuilder(
    SeriesSummary summary, HistoryPlan plan, HistoryTally tally, DatedObjects objects) {

  SeriesReport report() {
    List<SeriesReport.Stop> stops =
        IntStream.concat(IntStream.of(0), Arrays.stream(tally.shown.epochs()))
            .mapToObj(
                k ->
                    new SeriesReport.Stop(
                        plan.numbers()[k], epoch(k).name(), epoch(k).date(), plan.times()[k]))
            .toList();
    return new SeriesReport(
        "Each epoch is compared with the first, %s. Coordinates: %s."
            .formatted(epoch(0).name(), summary.crs()),
        summary.facts(),
        summary.warnings(),
        new SeriesReport.Slider(
            tally.shown.scene(10 * plan.resolution()),
            stops,
            plan.millis().length > 0 ? plan.millis()[0] : null,
            Stream.of(Trend.Kind.values()).map(Trend.Kind::label).toList(),
            events()),
        plots(),
        epochs());
  }

  private Epoch epoch(int used) {
    return summary.epochs().get(plan.numbers()[used]);
  }

  /** The largest, in time order. */
  private List<SeriesReport.Event> events() {
    return objects.features().stream()
        .sorted(Comparator.comparingDouble(one -> -one.at("/properties/volume").asDouble()))
        .limit(SeriesReport.MOST_EVENTS)
        .map(feature -> event(feature.path("id").asInt(), feature.path("properties")))
        .sorted(Comparator.comparingInt(SeriesReport.Event::epoch))
        .toList();
  }

  private static SeriesReport.Event event(int id, JsonNode object) {
    double area = Math.max(object.path("area").asDouble(), object.path("surface_area").asDouble());
    return new SeriesReport.Event(
        id,
        object.path("kind").asText(),
        object.path("from_date").asText(object.path("from_name").asText()),
        object.path("to_date").asText(object.path("to_name").asText()),
        object.path("to_epoch").asInt(),
        object.path("volume").asDouble(),
        Stream.of("x", "y", "z").mapToDouble(axis -> object.path(axis).asDouble()).toArray(),
        Math.sqrt(area / Math.PI));
  }

  private List<Plot> plots() {
    String time = plan.millis().length > 0 ? "Days since " + epoch(0).date() : "Epoch";
    double[] begun = new double[plan.epochs()];
    for (int k = 1; k < begun.length; k++) {
      begun[k] = begun[k - 1] + 100.0 * tally.onsets[k] / plan.points();
    }
    return List.of(
        new Plot("Places that have begun to change", time, "% of all")
            .line("", Ink.BLUE, plan.times(), begun),
        new Plot("Volume since the first epoch", time, "m³")
            .line("Cut", Ink.VERMILION, plan.times(), sinceFirst("/volumes/cut"))
            .line("Fill", Ink.BLUE, plan.times(), sinceFirst("/volumes/fill")),
        new Plot("Motion of the moving ground", time, "m")
            .line("Median", Ink.BLUE, plan.times(), sinceFirst("/motion/median"))
            .line("Largest", Ink.VERMILION, plan.times(), sinceFirst("/motion/largest")));
  }

  private double[] sinceFirst(String pointer) {
    return IntStream.range(0, plan.epochs())
        .mapToObj(k -> epoch(k).sinceFirst())
        .mapToDouble(found -> found == null ? 0 : found.at(pointer).asDouble())
        .toArray();
  }

  private Table epochs() {
    List<List<String>> rows = new ArrayList<>();
    for (Epoch epoch : summary.epochs()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  epoch.name(),
                  Objects.toString(epoch.date(), ""),
                  epoch.status().replace('_', ' ')));
      SeriesSummary.Registration found = epoch.registration();
      SeriesSummary.News news = epoch.news();
      if (found != null && news != null) {
        row.add(
            found.links().stream().filter(SeriesSummary.Tie::agrees).count()
                + " of "
                + found.links().size());
        row.add(text("%.0f%%", 100 * found.stableShare()));
        row.add(text("%.2f", 1000 * found.horizontalUncertainty()));
        row.add(text("%.2f", 1000 * found.verticalUncertainty()));
        row.add(text("%,d", news.objects()));
        row.add(Figures.rounded(news.volume()));
      }
      rows.add(row);
    }
    return new Table(
        "Epochs",
        "Each is registered to its neighbours and to the first. Uncertainties are at 95%.",
        List.of(
            "Epoch",
            "Date",
            "Status",
            "Links that agree",
            "Stable",
            "± in plan, mm",
            "± in height, mm",
            "New objects",
            "Their m³"),
        rows);
  }
}
