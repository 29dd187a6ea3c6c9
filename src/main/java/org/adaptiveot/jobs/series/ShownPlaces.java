package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.window.LotSample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.report.SiteReport;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.Trend;

/** The places whose histories the report has room for: a draw by lot that favours the changed. */
final class ShownPlaces implements Serializable {

  private static final double FAVOUR = 4;
  private static final List<Trend.Kind> KINDS = List.of(Trend.Kind.values());
  private static final List<String> ONCE =
      List.of("trend", "onset", "rate", "rate_uncertainty", "follows");
  private static final List<String> BY_EPOCH =
      List.of("distance", "lod", "motion", "motion_uncertainty");

  /** The slider's stops after the first. */
  private static final int MOST_EPOCHS = 40;

  private final int[] epochs;
  private final int most;
  private final double[] origin;
  private final LotSample shown;

  ShownPlaces(HistoryPlan plan) {
    int all = plan.epochs();
    origin = plan.later().get(0).adjusted().centre();
    int count = Math.min(all - 1, MOST_EPOCHS);
    epochs = IntStream.rangeClosed(1, count).map(k -> k * (all - 1) / count).toArray();
    most = PointScene.most(SiteReport.MOST_BYTES, names());
    shown = new LotSample(names().size(), (float) most / plan.points());
  }

  /** The later epochs that are shown: all, or evenly chosen ones up to the last. */
  int[] epochs() {
    return epochs.clone();
  }

  /** Whether the last epoch measured what the rate is of, without which there is no present one. */
  static boolean isCurrent(History history, History.Trends trends) {
    int last = history.distance.length - 1;
    return isOfMotion(trends) ? history.follows(last) : !Double.isNaN(history.distance[last]);
  }

  private static boolean isOfMotion(History.Trends trends) {
    return trends.leading().latestRate() == trends.motion().latestRate();
  }

  void offer(double lot, double[] place, double[] normal, History history, History.Trends trends) {
    Trend trend = trends.leading();
    float rank = (float) (lot / (trend.changed() ? FAVOUR : 1));
    // Strays and unwanted classes were never compared, and have no normal.
    if (!shown.takes(rank) || Dense.norm(normal) == 0) {
      return;
    }
    FloatBuffer row =
        FloatBuffer.allocate(LotSample.VALUES + ONCE.size() + epochs.length * BY_EPOCH.size());
    DoubleConsumer put = value -> row.put((float) value);
    put.accept(rank);
    Arrays.stream(Dense.plus(place, -1, origin)).forEach(put);
    Arrays.stream(normal).forEach(put);
    double follows = isOfMotion(trends) ? 1 : 0;
    DoubleStream.of(
            KINDS.indexOf(trend.kind()),
            trend.onset(),
            trend.latestRate(),
            trend.rateUncertainty(),
            follows)
        .forEach(put);
    for (int epoch : epochs) {
      put.accept(history.distance[epoch]);
      put.accept(history.lod[epoch]);
      put.accept(history.follows(epoch) ? Dense.norm(history.motion[epoch]) : Double.NaN);
      put.accept(
          Math.max(history.horizontalUncertainty[epoch], history.verticalUncertainty[epoch]));
    }
    shown.add(row.array(), most);
  }

  void add(ShownPlaces other) {
    shown.add(other.shown, most);
  }

  /** The places, with the values that series-site.js reads. */
  PointScene scene(int room, double precision) {
    shown.limit(PointScene.most(room, names()));
    return shown.scene(origin, precision, names());
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(ONCE);
    IntStream.rangeClosed(1, epochs.length)
        .forEach(k -> BY_EPOCH.forEach(name -> names.add(name + k)));
    return names;
  }
}
