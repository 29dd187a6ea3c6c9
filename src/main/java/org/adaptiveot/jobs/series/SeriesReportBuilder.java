package org.adaptiveot.jobs.series;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.write.ReportTables;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.report.SiteReport;
import org.adaptiveot.report.SiteReport.Table;
import org.adaptiveot.survey.series.Trend;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.stream.Streams;

/** Chooses what the report of a series shows. */
record SeriesReportBuilder(
    JsonNode summary,
    HistoryPlan plan,
    HistoryTally tally,
    SeriesFindings findings,
    int objectCount) {
  static SeriesReportBuilder of(
      JsonNode summary, HistoryPlan plan, HistoryTally tally, List<ObjectNode> objects) {
    List<ObjectNode> largest =
        objects.stream()
            .sorted(Comparator.comparingDouble(one -> -one.path("volume").asDouble()))
            .limit(SiteReport.MOST_OBJECTS)
            .sorted(Comparator.comparingInt(one -> one.path("id").asInt()))
            .map(ObjectNode::deepCopy)
            .toList();
    JsonNode tree = summary.deepCopy();
    tree.path("epochs").forEach(epoch -> shorten(epoch, "name"));
    largest.forEach(one -> List.of("from_name", "to_name").forEach(key -> shorten(one, key)));
    SeriesFindings findings = new SeriesFindings(tree, largest);
    return new SeriesReportBuilder(summary, plan, tally, findings, objects.size());
  }

  SiteReport report(ChangeSettings settings) {
    ObjectNode data = SeriesStore.JSON.createObjectNode().put("dated", plan.millis().length > 0);
    ArrayNode stops = data.put("objectCount", objectCount).putArray("stops");
    for (int k : IntStream.concat(IntStream.of(0), Arrays.stream(tally.shown.epochs())).toArray()) {
      JsonNode epoch = findings.used().get(k);
      ObjectNode stop =
          stops.addObject().put("epoch", plan.numbers()[k]).put("time", plan.times()[k]);
      stop.putPOJO("name", epoch.get("name")).putPOJO("date", epoch.get("date"));
    }
    data.putPOJO("trends", Stream.of(Trend.Kind.values()).map(Trend.Kind::label).toList());
    data.putArray("objects").addAll(findings.objects());
    String last = SeriesFindings.label(findings.last());
    return new SiteReport(
        settings.title().isBlank() ? "A site over time" : settings.title(),
        text("%d surveys, from %s, each compared with the first.", plan.epochs(), findings.span()),
        summary,
        ListUtils.union(
            Streams.of(summary.path("epochs")).map(one -> one.path("path").asText()).toList(),
            settings.files()),
        data,
        room -> tally.shown.scene(room, 10 * plan.resolution()),
        ReportTables.results(findings.account(), "Volumes from the first survey to " + last),
        plots(),
        List.of(epochs(), ReportTables.settings(findings.summary().path("settings"))));
  }

  /** Epochs that lie far apart on a disk have long paths for names. The last folder is enough. */
  private static void shorten(JsonNode owner, String key) {
    ((ObjectNode) owner).put(key, owner.path(key).asText().replaceFirst(".*/(?=[^/]+/[^/]+$)", ""));
  }

  private List<Plot> plots() {
    String time =
        (plan.millis().length > 0 ? "Days" : "Surveys")
            + " since "
            + SeriesFindings.label(findings.used().get(0));
    double[] begun = new double[plan.epochs()];
    for (int k = 1; k < begun.length; k++) {
      begun[k] = begun[k - 1] + 100.0 * tally.onsets[k] / plan.points();
    }
    return List.of(
        new Plot("Places whose change has a known start", time, "% of all")
            .line("", Ink.BLUE, plan.times(), begun),
        new Plot("Volume since the first survey", time, "m³")
            .line("Cut", Ink.VERMILION, plan.times(), sinceFirst("/volumes/cut"))
            .line("Fill", Ink.BLUE, plan.times(), sinceFirst("/volumes/fill")),
        new Plot("Motion of the moving ground", time, "m")
            .line("Median", Ink.BLUE, plan.times(), sinceFirst("/motion/median"))
            .line("Largest", Ink.VERMILION, plan.times(), sinceFirst("/motion/largest")));
  }

  private double[] sinceFirst(String pointer) {
    return findings.used().stream()
        .mapToDouble(one -> one.at("/since_first" + pointer).asDouble())
        .toArray();
  }

  private Table epochs() {
    String note =
        "The offset is how far a survey lies from the first as a whole, measured on surfaces that did not change.";
    Table table =
        new Table("Surveys", note)
            .row("Survey", "Date", "Status", "Offset", "Surface that fits", "New objects");
    for (JsonNode epoch : findings.epochs().toList()) {
      boolean compared = epoch.hasNonNull("news");
      table.row(
          epoch.path("name").asText(),
          epoch.path("date").asText(""),
          epoch
              .path("status")
              .asText()
              .replace("done", "used")
              .replace("not_converged", "not aligned"),
          compared ? SeriesFindings.offset(epoch) : "",
          compared ? Figures.percent(epoch.at("/registration/stable_share").asDouble()) : "",
          epoch.at("/news/objects").asText());
    }
    return table;
  }
}
