package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.adaptiveot.jobs.change.window.Histogram;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.History.Trends;
import org.adaptiveot.survey.series.Trend;
import org.adaptiveot.survey.series.Trend.Kind;

/** What the driver learns of the histories. Tallies give the same sum in any order. */
final class HistoryTally implements Serializable {

  /** By epoch, the places whose change it is the first to show. */
  final long[] onsets;

  final Sightings sightings = new Sightings();
  final ShownPlaces shown;
  private final double duration;

  /** How far each place that changes gradually would go in that time, at its latest rate. */
  private final Histogram rates = new Histogram();

  /** Places by their trend's label. */
  final Map<String, Long> byTrend = new LinkedHashMap<>();

  HistoryTally(HistoryPlan plan) {
    duration = plan.times()[plan.epochs() - 1];
    onsets = new long[plan.epochs()];
    shown = new ShownPlaces(plan);
    for (Kind kind : Kind.values()) {
      byTrend.put(kind.label(), 0L);
    }
  }

  void add(History history, Trends trends) {
    Trend trend = trends.leading();
    byTrend.merge(trend.kind().label(), 1L, Long::sum);
    if (trend.changed()) {
      onsets[trend.onsetEpoch()]++;
      if (trend.kind() != Kind.SUDDEN && ShownPlaces.isCurrent(history, trends)) {
        rates.add((float) (duration * Math.abs(trend.latestRate())));
      }
    }
  }

  /** The latest rate that this share of the gradually changing places stays under. */
  double rate(double share) {
    return rates.quantile(share) / duration;
  }

  HistoryTally plus(HistoryTally other) {
    other.byTrend.forEach((label, count) -> byTrend.merge(label, count, Long::sum));
    Arrays.setAll(onsets, epoch -> onsets[epoch] + other.onsets[epoch]);
    rates.add(other.rates);
    sightings.add(other.sightings);
    shown.add(other.shown);
    return this;
  }
}
