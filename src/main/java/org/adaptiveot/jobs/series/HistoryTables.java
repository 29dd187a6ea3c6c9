package org.adaptiveot.jobs.series;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.adaptiveot.sources.tables.ParquetTable;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.History.Trends;
import org.adaptiveot.survey.series.Trend;
import org.apache.commons.lang3.time.DateUtils;

/** Writes one part of places/, with a row for each place, and of histories/, with one per epoch. */
final class HistoryTables implements Closeable {
  static final String PLACES = "places";
  static final String HISTORIES = "histories";

  private static final String PLACE_COLUMNS =
      """
      required int64 place; required double x; required double y; required double z;
      required float nx; required float ny; required float nz;
      required binary trend (STRING);
      optional float onset; optional int64 onset_date (TIMESTAMP(MILLIS,true));
      optional int32 onset_epoch;
      optional float rate; optional float latest_rate; optional float rate_uncertainty;
      optional float acceleration;
      optional float speed; optional float latest_speed; optional float speed_uncertainty;
      optional float motion_acceleration;
      optional float vx; optional float vy; optional float vz;
      """;

  private static final String HISTORY_COLUMNS =
      """
      required int64 place; required int32 epoch; optional int64 date (TIMESTAMP(MILLIS,true));
      optional float distance; optional float lod;
      optional float dx; optional float dy; optional float dz;
      optional float dxy_uncertainty; optional float dz_uncertainty;
      required int32 change;
      """;

  private final HistoryPlan plan;
  private final ParquetTable places;
  private final ParquetTable histories;

  HistoryTables(HistoryPlan plan, OutputStream forPlaces, OutputStream forHistories)
      throws IOException {
    this.plan = plan;
    places =
        new ParquetTable(
            PLACE_COLUMNS, Map.of("adaptiveot.series", "" + SeriesSummary.VERSION), forPlaces);
    histories =
        new ParquetTable(
            HISTORY_COLUMNS, Map.of("adaptiveot.series", "" + SeriesSummary.VERSION), forHistories);
  }

  void add(long id, double[] place, double[] normal, History history, Trends trends)
      throws IOException {
    places.row(() -> place(id, place, normal, trends));
    for (int k = 1; k < plan.epochs(); k++) {
      int epoch = k;
      histories.row(() -> reading(id, history, epoch));
    }
  }

  @Override
  public void close() throws IOException {
    try (histories) {
      places.close();
    }
  }

  private void place(long id, double[] place, double[] normal, Trends trends) {
    places.putLong(id);
    for (double coordinate : place) {
      places.putDouble(coordinate);
    }
    for (double component : normal) {
      places.putFloat(component);
    }
    Trend leading = trends.leading();
    places.putText(leading.kind().label());
    places.putFloat(leading.onset());
    if (leading.changed() && plan.millis().length > 0) {
      places.putLong(
          plan.millis()[0] + 1000 * Math.round(leading.onset() * DateUtils.MILLIS_PER_DAY / 1000));
    } else {
      places.putNull();
    }
    if (leading.changed()) {
      places.putInt(plan.numbers()[leading.onsetEpoch()]);
    } else {
      places.putNull();
    }
    rates(trends.distance());
    rates(trends.motion());
    for (double component : trends.direction()) {
      places.putFloat(component * trends.motion().latestRate());
    }
  }

  private void rates(Trend trend) {
    places.putFloat(trend.rate());
    places.putFloat(trend.latestRate());
    places.putFloat(trend.rateUncertainty());
    places.putFloat(trend.acceleration());
  }

  private void reading(long id, History history, int epoch) {
    histories.putLong(id);
    histories.putInt(plan.numbers()[epoch]);
    if (plan.millis().length > 0) {
      histories.putLong(plan.millis()[epoch]);
    } else {
      histories.putNull();
    }
    histories.putFloat(rounded(history.distance[epoch]));
    histories.putFloat(history.lod[epoch]);
    double known = history.follows(epoch) ? 1 : Double.NaN;
    for (double component : history.motion[epoch]) {
      histories.putFloat(known * rounded(component));
    }
    histories.putFloat(known * history.horizontalUncertainty[epoch]);
    histories.putFloat(known * history.verticalUncertainty[epoch]);
    histories.putInt(history.change[epoch]);
  }

  private double rounded(double length) {
    return plan.resolution() * Math.rint(length / plan.resolution()) + 0.0;
  }
}
