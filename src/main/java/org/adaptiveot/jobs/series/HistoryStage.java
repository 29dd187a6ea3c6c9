package org.adaptiveot.jobs.series;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.History.Trends;
import org.adaptiveot.survey.series.Trend;

/**
 * Joins the stored readings of all epochs into histories, corrects them to the adjusted chain, and
 * writes them with their trends. The more epochs there are, the fewer points it holds at once.
 */
final class HistoryStage {
  /** Points times epochs. */
  private static final int READINGS_AT_ONCE = 1 << 19;

  /** A site of few batches is cut into about this many tasks, unless those would be small. */
  private static final int PARALLEL_TASKS = 8;

  private static final int SMALLEST_TASK = 64 * ReadingsFile.BLOCK;

  /**
   * One task's points.
   *
   * @param firstId the id of the batch's first point
   */
  private record Slice(int number, Batch batch, long firstId, int from, int to)
      implements Serializable {}

  private record Written(HistoryTally tally, TrendRasters.Places places) implements Serializable {}

  private final TrendRasters.Places mapped = new TrendRasters.Places();
  private final HistoryPlan plan;
  private final Slice slice;
  private final History history;
  private final HistoryTally tally;
  private final double[] place = new double[3];
  private final double[] normal = new double[3];
  private final double[] measuredAlong = new double[3];
  private final double[] image = new double[3];

  private HistoryStage(HistoryPlan plan, Slice slice) {
    this.plan = plan;
    this.slice = slice;
    history = new History(plan.times());
    tally = new HistoryTally(plan);
  }

  static HistoryTally run(Engine engine, List<Batch> batches, HistoryPlan plan, double cell) {
    List<Slice> slices = new ArrayList<>();
    long firstId = 0;
    for (Batch batch : batches) {
      int points = batch.points();
      int parts = Math.max(1, Math.min(PARALLEL_TASKS / batches.size(), points / SMALLEST_TASK));
      int size = (points / parts / ReadingsFile.BLOCK + 1) * ReadingsFile.BLOCK;
      for (int from = 0; from < points; from += size) {
        slices.add(new Slice(slices.size(), batch, firstId, from, Math.min(points, from + size)));
      }
      firstId += points;
    }
    Partitioned<Written> written =
        engine
            .each(slices)
            .map(slice -> new HistoryStage(plan, slice).write())
            .kept(Partitioned.Medium.DISK);
    Folder rasters = plan.result().child("rasters");
    TrendRasters.write(written.map(Written::places), cell, plan.reader().frame().crs(), rasters);
    return written.map(Written::tally).reduce(HistoryTally::plus);
  }

  private Written write() {
    String part = Figures.text("/part-%05d.parquet", slice.number());
    Folder result = plan.result();
    result.write(
        HistoryTables.PLACES + part,
        places -> result.write(HistoryTables.HISTORIES + part, rows -> write(places, rows)));
    return new Written(tally, mapped);
  }

  private void write(OutputStream places, OutputStream histories) throws IOException {
    try (HistoryTables tables = new HistoryTables(plan, places, histories)) {
      fill(tables);
    }
  }

  private void fill(HistoryTables tables) throws IOException {
    Batch batch = slice.batch();
    Points points = plan.reader().read(batch);
    Sightings.Finder finder = new Sightings.Finder(plan.probes());
    int chunk =
        Math.max(1, READINGS_AT_ONCE / plan.epochs() / ReadingsFile.BLOCK) * ReadingsFile.BLOCK;
    for (int first = slice.from(); first < slice.to(); first += chunk) {
      int count = Math.min(chunk, slice.to() - first);
      List<ReadingsFile.Rows> rows = new ArrayList<>();
      for (HistoryPlan.Later epoch : plan.later()) {
        rows.add(
            new ReadingsFile(epoch.folder(), batch.number(), batch.points()).read(first, count));
      }
      for (int row = 0; row < count; row++) {
        int i = first + row;
        place[0] = Packing.metres(points.x(i));
        place[1] = Packing.metres(points.y(i));
        place[2] = Packing.metres(points.z(i));
        Arrays.fill(normal, 0);
        for (int epoch = 1; epoch < plan.epochs(); epoch++) {
          rows.get(epoch - 1).get(row, history, epoch, measuredAlong);
          orient(epoch);
          adjust(epoch);
        }

        Trends trends = history.trends();
        tables.add(slice.firstId() + i, place, normal, history, trends);
        tally.add(history, trends);
        tally.shown.offer(points.lot(i), place, normal, history, trends);
        if (trends.leading().kind() != Trend.Kind.UNKNOWN) {
          mapped.add(place[0], place[1], trends.distance().rate(), trends.leading().onset());
        }
        tally.sightings.add(finder, place, history);
      }
    }
  }

  /** A place keeps its first normal, though a later comparison may take the other side for air. */
  private void orient(int epoch) {
    if (Dense.dot(normal, normal) == 0) {
      System.arraycopy(measuredAlong, 0, normal, 0, normal.length);
    } else if (Dense.dot(normal, measuredAlong) < 0) {
      history.distance[epoch] = -history.distance[epoch];
    }
  }

  /**
   * Takes the survey-wide motion out of a motion, as the adjusted chain has it, and brings a
   * distance into the series' frame.
   */
  private void adjust(int epoch) {
    HistoryPlan.Later later = plan.later().get(epoch - 1);
    double[] motion = history.motion[epoch];
    later
        .adjusted()
        .backward(place[0] + motion[0], place[1] + motion[1], place[2] + motion[2], motion);
    later.stored().forward(place[0], place[1], place[2], image);
    (later.aligned() ? later.adjusted() : Transform.IDENTITY)
        .backward(image[0], image[1], image[2], image);
    for (int axis = 0; axis < 3; axis++) {
      motion[axis] -= place[axis];
      history.distance[epoch] += normal[axis] * (image[axis] - place[axis]);
    }
  }
}
