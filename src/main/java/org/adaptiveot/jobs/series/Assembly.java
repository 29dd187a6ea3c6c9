package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.change.write.ZoneTable;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tables.JsonTable;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Chain;
import org.apache.commons.collections4.ListUtils;

/**
 * Makes a series' result from its stored comparisons: adjusts the chain, and writes the histories,
 * the objects, the summary and the report.
 */
final class Assembly {
  /** A place's history over this many epochs takes about the memory and time of one comparison. */
  private static final int EPOCHS_PER_COMPARISON = 50;

  private Assembly() {}

  /**
   * @param warnings all that the run has warned of
   */
  static Summary write(EpochRun run, Collection<String> warnings, Folder result) {
    List<UsedEpoch> used = run.used;
    Chain chain = UsedEpoch.chainOf(used);
    int[] numbers = run.numbers();
    List<EpochFiles> files = Arrays.stream(numbers).mapToObj(run.epochs::get).toList();
    Timeline timeline = Timeline.of(files, run.job.storage(), run.warn);
    ObjectLog log = new ObjectLog();
    used.forEach(log::add);
    // The frame is that of the first epoch, unless only later ones state a system.
    EpochFiles stating =
        used.stream()
            .filter(one -> !one.measured().anchor().isEmpty() && !one.files().isGone())
            .map(UsedEpoch::files)
            .findFirst()
            .orElse(run.first());
    ChangeSettings pair = run.settings.fromFirst(run.first(), stating);
    Survey survey = run.open(pair);
    HistoryPlan plan =
        new HistoryPlan(
            numbers,
            timeline.times(numbers),
            timeline.millis(),
            later(used, chain),
            log.probes(),
            used.get(0).measured().resolution(),
            survey.catalogue(Side.BEFORE).points(),
            result);
    HistoryTally tally;
    long effort = plan.points() * (2 + used.size() / EPOCHS_PER_COMPARISON);
    try (Engine engine = run.job.engines().forSurvey(effort, run.stages)) {
      double cell = used.get(0).measured().setting("cell", 1);

      tally =
          engine.stage("Writing the histories", () -> HistoryStage.run(engine, survey, plan, cell));
    }
    List<ObjectNode> features =
        log.dated(
            tally.sightings,
            k -> new ObjectLog.When(numbers[k], files.get(k).name(), timeline.text(k)));
    List<ObjectNode> objects = features.stream().map(ObjectRows::flat).toList();
    result.writeText(GeoJson.NAME, GeoJson.HEAD + GeoJson.lines(features) + GeoJson.TAIL);
    result.write(
        "objects.csv",
        new JsonTable(ListUtils.union(GeoJson.COLUMNS, ObjectLog.PROPERTIES), objects)::write);
    SeriesSummary account = new SeriesSummary(run, chain, timeline, tally, objects);
    account.warnings().forEach(run.warn);
    ObjectNode summary = account.tree(survey.frame().crs().describe(), warnings);
    SeriesReportBuilder report = SeriesReportBuilder.of(summary, plan, tally, objects);
    summary.set("findings", SeriesStore.JSON.valueToTree(report.findings().write()));
    result.writeText(ChangeJob.REPORT, report.report(run.settings.comparison()).html());
    if (pair.options().zones() != null) {
      result.write(ZoneTable.NAME, SeriesSummary.zoneTable(summary)::write);
    }
    result.writeText(Summary.NAME, SeriesStore.text(summary));
    return new Summary(summary);
  }

  private static List<HistoryPlan.Later> later(List<UsedEpoch> used, Chain chain) {
    boolean aligned = used.stream().anyMatch(epoch -> epoch.measured().isAligned());
    List<HistoryPlan.Later> later = new ArrayList<>();
    for (UsedEpoch epoch : used) {
      Transform stored =
          epoch.measured().isAligned() ? epoch.measured().transform() : Transform.IDENTITY;
      later.add(
          new HistoryPlan.Later(
              epoch.folder(), stored, chain.transform(later.size() + 1), aligned));
    }
    return later;
  }
}
