package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.series.SeriesSummary.Epoch;
import org.adaptiveot.jobs.series.SeriesSummary.News;
import org.adaptiveot.jobs.series.SeriesSummary.Tie;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Chain;
import org.jspecify.annotations.Nullable;

/** Turns what the driver knows of a finished series into its summary. */
record SeriesSummaryBuilder(
    EpochRun run, Chain chain, Timeline timeline, HistoryTally tally, DatedObjects objects) {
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
  private static final int DECIMALS = 7;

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
          String more = names.size() > 1 ? " and " + (names.size() - 1) + " more" : "";
          boolean everywhere = names.size() == run.used.size() && names.size() > 1;
          boolean named = names.size() == 1 && text.contains(names.get(0));
          warnings.add(everywhere || named ? text : "Epoch " + names.get(0) + more + ": " + text);
        });
    return warnings;
  }

  SeriesSummary summary(String crs, List<String> warnings, Map<String, Double> seconds) {
    Map<Integer, Epoch> epochs = new TreeMap<>();
    epochs.put(0, epoch(0, run.first(), SeriesSummary.DONE, null, null));
    for (int k = 1; k <= run.used.size(); k++) {
      UsedEpoch used = run.used.get(k - 1);
      ObjectNode sinceFirst =
          ((ObjectNode) used.measured().summary().deepCopy()).retain(SINCE_FIRST);
      String status = chain.isDoubtful(k) ? SeriesSummary.DOUBTFUL : SeriesSummary.DONE;
      epochs.put(used.number(), epoch(k, used.files(), status, sinceFirst, news(k, used.number())));
    }
    run.leftOut.forEach(
        (number, why) -> {
          EpochFiles files = run.epochs.get(number);
          String date = EpochDate.inName(files.name()).map(EpochDate::text).orElse(null);
          String source = date == null ? null : EpochDate.Source.NAME.label();
          epochs.put(
              number,
              new Epoch(
                  files.name(),
                  files.shown(),
                  date,
                  source,
                  why.status(),
                  why.reason(),
                  null,
                  null,
                  null));
        });
    boolean sound =
        epochs.values().stream()
            .allMatch(
                epoch ->
                    List.of(SeriesSummary.DONE, SeriesSummary.SKIPPED).contains(epoch.status()));
    Map<String, Object> settings = run.settings.comparison().byName();
    settings.keySet().removeAll(SeriesSettings.UNUSED);
    settings.put("skip_bad_epochs", run.settings.badEpochs() == SeriesSettings.BadEpochs.SKIP);
    Map<String, Double> timings = new LinkedHashMap<>();
    seconds.forEach((stage, time) -> timings.put(stage, Figures.rounded(time, 2)));
    return new SeriesSummary(
        SeriesSummary.VERSION,
        Version.current(),
        sound ? SeriesSummary.DONE : SeriesSummary.NOT_CONVERGED,
        crs,
        timeline.unit(),
        List.copyOf(epochs.values()),
        tally.byTrend(),
        new SeriesSummary.Rates(
            Figures.rounded(tally.rate(0.5), DECIMALS + 2),
            Figures.rounded(tally.rate(0.99), DECIMALS + 2)),
        objects.byKind(),
        settings,
        warnings,
        List.copyOf(run.compared),
        timings,
        Conclusions.NONE);
  }

  private Epoch epoch(
      int k, EpochFiles files, String status, @Nullable JsonNode sinceFirst, @Nullable News news) {
    return new Epoch(
        files.name(),
        files.shown(),
        timeline.text(k),
        timeline.source(k),
        status,
        null,
        registration(k),
        sinceFirst,
        news);
  }

  private News news(int k, int number) {
    double volume =
        objects
            .newIn(number)
            .filter(object -> !object.path("kind").asText().equals("moved"))
            .mapToDouble(object -> object.path("volume").asDouble())
            .sum();
    return new News(tally.onsets[k], objects.newIn(number).count(), Figures.rounded(volume, 9));
  }

  private SeriesSummary.Registration registration(int k) {
    Registration found = k == 0 ? Registration.NONE : chain.registration(k);
    List<Tie> ties =
        chain.linksTo(k).stream()
            .map(
                link ->
                    new Tie(
                        link.from() == 0 ? 0 : run.used.get(link.from() - 1).number(),
                        Figures.rounded(link.stableShare(), 3),
                        length(chain.gap(link)),
                        chain.holds(link)))
            .toList();
    Transform transform = chain.transform(k);
    return new SeriesSummary.Registration(
        transform.matrix(),
        found.model().toString(),
        Arrays.stream(transform.centre()).map(SeriesSummaryBuilder::length).toArray(),
        transform.parameter(Transform.DOME),
        length(found.horizontalUncertainty()),
        length(found.verticalUncertainty()),
        Figures.rounded(found.stableShare(), 3),
        length(found.residual()),
        ties);
  }

  private static double length(double metres) {
    return Figures.rounded(metres, DECIMALS);
  }
}
