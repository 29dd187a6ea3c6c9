package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.write.ZoneTable;
import org.adaptiveot.sources.tables.JsonTable;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Chain;
import org.adaptiveot.survey.series.Link;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.stream.Streams;

/**
 * Turns what the driver knows of a finished series into its summary.json, which docs/series.md
 * lists. Later releases may add keys; a change of meaning takes a new version.
 *
 * @param objects as {@link ObjectRows#flat} has them
 */
record SeriesSummary(
    EpochRun run, Chain chain, Timeline timeline, HistoryTally tally, List<ObjectNode> objects) {
  static final int VERSION = 1;
  static final String DONE = "done";
  static final String NOT_CONVERGED = "not_converged";
  static final String SKIPPED = "skipped";
  static final int DECIMALS = 7;
  private static final List<String> SINCE_FIRST =
      List.of(
          "points",
          "strays",
          "counts",
          "motion",
          "volumes",
          "zones",
          "objects",
          "skipped_tiles",
          "frame",
          "error_model",
          "check_points");

  /** What the comparisons have warned of, and what only the adjusted chain can tell. */
  List<String> warnings() {
    Map<String, List<String>> epochs = new LinkedHashMap<>();
    for (int k = 1; k <= run.used.size(); k++) {
      UsedEpoch epoch = run.used.get(k - 1);
      List<String> own = new ArrayList<>();
      epoch.measured().summary().path("warnings").forEach(warning -> own.add(warning.asText()));
      if (chain.isDoubtful(k)) {
        own.add(
            "No two of its registrations to other epochs agree, so its distances and motion are"
                + " doubtful. Mark the stable ground with --stable, or leave the epoch out.");
      }
      own.forEach(
          text -> epochs.computeIfAbsent(text, key -> new ArrayList<>()).add(epoch.files().name()));
    }
    List<String> warnings = new ArrayList<>();
    epochs.forEach(
        (text, names) -> {
          boolean everywhere = names.size() == run.used.size() && names.size() > 1;
          boolean named = names.size() == 1 && text.contains(names.get(0));
          warnings.add(
              everywhere || named ? text : "Epoch " + Figures.firstOf(names) + ": " + text);
        });
    return warnings;
  }

  /** All but the findings. Lengths are in metres. */
  ObjectNode tree(String crs, Collection<String> warnings) {
    ArrayNode epochs = SeriesStore.JSON.createArrayNode();
    for (int number = 0, k = 0; number < run.epochs.size(); number++) {
      EpochFiles files = run.epochs.get(number);
      ObjectNode epoch = epochs.addObject().put("name", files.name()).put("path", files.shown());
      EpochRun.LeftOut why = run.leftOut.get(number);
      String date =
          why == null
              ? timeline.text(k)
              : EpochDate.inName(files.name()).map(EpochDate::text).orElse(null);
      Stream.of("date", "date_source", "status", "reason", "registration", "since_first", "news")
          .forEach(epoch::putNull);
      if (why == null) {
        describe(k++, epoch.put("date", date));
      } else {
        epoch
            .put("date", date)
            .put("date_source", date == null ? null : EpochDate.Source.NAME.label());
        epoch.put("status", why.status()).put("reason", why.reason());
      }
    }
    boolean sound =
        Streams.of(epochs)
            .allMatch(one -> List.of(DONE, SKIPPED).contains(one.get("status").asText()));
    ObjectNode json = SeriesStore.JSON.createObjectNode();
    json.put("version", VERSION)
        .put("release", Version.current())
        .put("status", sound ? DONE : NOT_CONVERGED);
    json.put("crs", crs).put("time_unit", timeline.unit()).putPOJO("epochs", epochs);
    json.putPOJO("places", tally.byTrend)
        .putObject("latest_rate")
        .put("median", Figures.rounded(tally.rate(0.5), DECIMALS + 2))
        .put("high", Figures.rounded(tally.rate(0.99), DECIMALS + 2));
    Map<String, Long> kinds = new TreeMap<>();
    objects.forEach(one -> kinds.merge(one.path("kind").asText(), 1L, Long::sum));
    Map<String, Object> settings = run.settings.comparison().byName();
    settings.keySet().removeAll(SeriesSettings.UNUSED);
    settings.put("skip_bad_epochs", run.settings.badEpochs() == SeriesSettings.BadEpochs.SKIP);
    json.putPOJO("objects", kinds).putPOJO("settings", settings).putPOJO("warnings", warnings);
    run.stages.writeTo(json.putPOJO("compared", run.compared));
    return SeriesStore.JSON.valueToTree(json);
  }

  /** A row for each later epoch and zone of a summary, with the volumes since the first epoch. */
  static JsonTable zoneTable(JsonNode summary) {
    List<ObjectNode> rows = new ArrayList<>();
    for (int k = 0; k < summary.path("epochs").size(); k++) {
      JsonNode epoch = summary.path("epochs").get(k);
      for (JsonNode zone : epoch.at("/since_first/zones")) {
        ObjectNode row = zone.<ObjectNode>deepCopy().put("epoch", k);
        rows.add(row.put("epoch_name", epoch.path("name").asText()).set("date", epoch.get("date")));
      }
    }
    return new JsonTable(
        ListUtils.union(List.of("epoch", "epoch_name", "date"), ZoneTable.COLUMNS), rows);
  }

  /** Of the epoch that is the k-th to take part: its place in the chain, and what is new in it. */
  private void describe(int k, ObjectNode epoch) {
    Registration found = k == 0 ? Registration.NONE : chain.registration(k);
    Transform transform = chain.transform(k);
    epoch
        .put("date_source", timeline.source(k))
        .put("status", k > 0 && chain.isDoubtful(k) ? "doubtful" : DONE);
    ArrayNode links =
        epoch
            .putObject("registration")
            .putPOJO("matrix", transform.matrix())
            .put("model", found.model().toString())
            .putPOJO(
                "centre", Arrays.stream(transform.centre()).map(SeriesSummary::length).toArray())
            .put("dome", transform.parameter(Transform.DOME))
            .put("horizontal_uncertainty", length(found.horizontalUncertainty()))
            .put("vertical_uncertainty", length(found.verticalUncertainty()))
            .put("stable_share", Figures.rounded(found.stableShare(), 3))
            .put("residual", length(found.residual()))
            .putArray("links");
    for (Link link : chain.linksTo(k)) {
      links
          .addObject()
          .put("from", run.numbers()[link.from()])
          .put("stable_share", Figures.rounded(link.stableShare(), 3))
          .put("misclosure", length(chain.gap(link)))
          .put("agrees", chain.holds(link));
    }
    if (k > 0) {
      UsedEpoch used = run.used.get(k - 1);
      epoch.set(
          "since_first", used.measured().summary().<ObjectNode>deepCopy().retain(SINCE_FIRST));
      List<ObjectNode> fresh =
          ListUtils.select(objects, one -> one.path("to_epoch").asInt() == used.number());
      double volume =
          fresh.stream()
              .filter(one -> !one.path("kind").asText().equals("moved"))
              .mapToDouble(one -> one.path("volume").asDouble())
              .sum();
      ObjectNode news = epoch.putObject("news").put("onsets", tally.onsets[k]);
      news.put("objects", fresh.size()).put("volume", Figures.rounded(volume, 9));
    }
  }

  private static double length(double metres) {
    return Figures.rounded(metres, DECIMALS);
  }
}
