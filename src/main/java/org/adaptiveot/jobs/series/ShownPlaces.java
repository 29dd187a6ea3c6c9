package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.Trend;

/** The places whose histories the report has room for: a draw by lot that favours the changed. */
final class ShownPlaces implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double FAVOUR = 4;
  private static final List<Trend.Kind> KINDS = List.of(Trend.Kind.values());
  private static final List<String> ONCE =
      List.of("trend", "onset", "rate", "rate_uncertainty", "follows");
  private static final List<String> BY_EPOCH =
      List.of("distance", "lod", "motion", "motion_uncertainty");

  /** The slider's stops after the first. */
  private static final int MOST_EPOCHS = 40;

  private static final int ROOM = 8_500_000;

  /** A place as its task has it. The arrays are the task's, and are used again. */
  record Spot(long id, double lot, double[] place, double[] normal) {}

  private record Shown(long id, double rank, double[] place, double[] normal, float[] values)
      implements Serializable {}

  private final int[] epochs;
  private final int most;
  private final ArrayList<Shown> shown = new ArrayList<>();
  private double worstRank;

  ShownPlaces(int all, long points) {
    int count = Math.min(all - 1, MOST_EPOCHS);
    epochs = IntStream.rangeClosed(1, count).map(k -> k * (all - 1) / count).toArray();
    most = PointScene.most(ROOM, names());
    worstRank = (double) most / points;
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

  void offer(Spot spot, History history, History.Trends trends) {
    Trend trend = trends.leading();
    double rank = spot.lot() / (trend.changed() ? FAVOUR : 1);
    // Strays and unwanted classes were never compared, and have no normal.
    if (rank > worstRank || Dense.norm(spot.normal()) == 0) {
      return;
    }
    float[] values = new float[ONCE.size() + epochs.length * BY_EPOCH.size()];
    int next = 0;
    values[next++] = KINDS.indexOf(trend.kind());
    values[next++] = (float) trend.onset();
    values[next++] = (float) trend.latestRate();
    values[next++] = (float) trend.rateUncertainty();
    values[next++] = isOfMotion(trends) ? 1 : 0;
    for (int epoch : epochs) {
      values[next++] = (float) history.distance[epoch];
      values[next++] = (float) history.lod[epoch];
      values[next++] =
          history.follows(epoch) ? (float) Dense.norm(history.motion[epoch]) : Float.NaN;
      values[next++] =
          (float)
              Math.max(history.horizontalUncertainty[epoch], history.verticalUncertainty[epoch]);
    }
    shown.add(new Shown(spot.id(), rank, spot.place().clone(), spot.normal().clone(), values));
    if (shown.size() > 2 * most) {
      trim();
    }
  }

  void add(ShownPlaces other) {
    shown.addAll(other.shown);
    trim();
  }

  /** The places, with the values that series-site.js reads. */
  PointScene scene(double precision) {
    trim();
    shown.sort(Comparator.comparingLong(Shown::id));
    double[] origin = shown.isEmpty() ? new double[3] : shown.get(0).place();
    float[] places = new float[3 * shown.size()];
    float[] normals = new float[places.length];
    for (int k = 0; k < places.length; k++) {
      places[k] = (float) (shown.get(k / 3).place()[k % 3] - origin[k % 3]);
      normals[k] = (float) shown.get(k / 3).normal()[k % 3];
    }
    return new PointScene(origin, places, normals, precision).with(names(), this::column);
  }

  private float[] column(int value) {
    float[] column = new float[shown.size()];
    for (int i = 0; i < column.length; i++) {
      column[i] = shown.get(i).values()[value];
    }
    return column;
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(ONCE);
    IntStream.rangeClosed(1, epochs.length)
        .forEach(k -> BY_EPOCH.forEach(name -> names.add(name + k)));
    return names;
  }

  private void trim() {
    if (shown.size() > most) {
      shown.sort(Comparator.comparingDouble(Shown::rank).thenComparingLong(Shown::id));
      shown.subList(most, shown.size()).clear();
      worstRank = shown.get(most - 1).rank();
    }
  }
}
