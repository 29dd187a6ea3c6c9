package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.change.write.ZoneTable;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.series.Chain;

/**
 * Makes a series' result from its stored comparisons: adjusts the chain, and writes the histories,
 * the objects, the summary and the report.
 *
 * @param warnings all that {@code warn} has been told
 */
record Assembly(
    SeriesJob job,
    Stages stages,
    EpochRun run,
    Collection<String> warnings,
    Consumer<String> warn) {
  /** A place's history over this many epochs takes about the memory and time of one comparison. */
  private static final int EPOCHS_PER_COMPARISON = 50;

  SeriesSummary write(Folder result) {
    List<UsedEpoch> used = run.used;
    Chain chain = UsedEpoch.chainOf(used);
    List<EpochFiles> files =
        Stream.concat(Stream.of(run.first()), used.stream().map(UsedEpoch::files)).toList();
    Timeline timeline = Timeline.of(files, job.storage(), warn);
    ObjectLog objects = new ObjectLog();
    used.forEach(objects::add);

    // The frame is that of the first epoch, unless only later ones state a system.
    EpochFiles stating =
        used.stream()
            .filter(one -> !one.measured().anchor().isEmpty() && !one.files().isGone())
            .map(UsedEpoch::files)
            .findFirst()
            .orElse(run.first());
    Survey survey =
        Survey.open(
            job.storage(), run.settings.fromFirst(run.first(), stating), job.engines().workers());
    HistoryPlan plan = plan(survey, chain, timeline, objects, result);
    HistoryTally tally;
    long effort = plan.points() * (1 + used.size() / EPOCHS_PER_COMPARISON);
    try (Engine engine = job.engines().forSurvey(effort, stages)) {
      tally =
          HistoryStage.run(
              engine,
              ReadingsStage.firstBatches(survey),
              plan,
              used.get(0).measured().setting("cell", 1));
    }

    List<SeriesSummary.When> epochs = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      epochs.add(new SeriesSummary.When(plan.numbers()[k], files.get(k).name(), timeline.text(k)));
    }
    DatedObjects dated = objects.dated(tally.sightings, epochs);
    dated.writeTo(result);
    SeriesSummaryBuilder builder = new SeriesSummaryBuilder(run, chain, timeline, tally, dated);
    builder.warnings().forEach(warn);
    SeriesReportBuilder report =
        SeriesReportBuilder.of(
            builder.summary(
                survey.frame().crs().describe(), List.copyOf(warnings), stages.seconds()),
            plan,
            tally,
            dated);
    SeriesSummary summary = report.concluded();
    result.writeText(SeriesJob.REPORT, report.report(run.settings.comparison()).html());

    if (run.settings.comparison().scope().zones() != null) {
      result.write(ZoneTable.NAME, summary.zoneTable()::write);
    }
    result.writeText(Summary.NAME, SeriesStore.text(summary));
    return summary;
  }

  private HistoryPlan plan(
      Survey survey, Chain chain, Timeline timeline, ObjectLog objects, Folder result) {
    List<UsedEpoch> used = run.used;
    int[] numbers =
        IntStream.concat(IntStream.of(0), used.stream().mapToInt(UsedEpoch::number)).toArray();
    boolean aligned = used.stream().anyMatch(epoch -> epoch.measured().isAligned());
    List<HistoryPlan.Later> later = new ArrayList<>();
    for (UsedEpoch epoch : used) {
      later.add(
          new HistoryPlan.Later(
              epoch.folder(),
              epoch.measured().transform(),
              chain.transform(later.size() + 1),
              epoch.measured().isAligned(),
              aligned));
    }
    return new HistoryPlan(
        survey.reader(),
        numbers,
        timeline.times(numbers),
        IntStream.range(0, timeline.dates().size()).mapToLong(timeline::millis).toArray(),
        later,
        objects.probes(),
        used.get(0).measured().resolution(),
        survey.catalogue(Side.BEFORE).points(),
        result);
  }
}
