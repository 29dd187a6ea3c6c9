package org.adaptiveot.jobs.series;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.BatchReader;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.History;
import org.adaptiveot.survey.series.History.Trends;
import org.adaptiveot.survey.series.Trend;

/**
 * Joins the stored readings of all epochs into histories, corrects them to the adjusted chain, and
 * writes them with their trends. The more epochs there are, the fewer places a task holds.
 */
final class HistoryStage {
  /** Places times epochs. */
  private static final int READINGS_PER_TASK = 1 << 20;

  /**
   * One task's places: some consecutive points of a batch.
   *
   * @param firstId the number of the first among all places
   */
  private record Slice(int number, Batch batch, long firstId, int from, int to)
      implements Serializable {}

  private record Packed(int slice, byte[] points) implements Serializable {}

  private record Written(HistoryTally tally, List<double[]> places) implements Serializable {}

  private final List<double[]> mapped = new ArrayList<>();
  private final HistoryPlan plan;
  private final History history;
  private final HistoryTally tally;
  private final double[] place = new double[3];
  private final double[] normal = new double[3];
  private final double[] measuredAlong = new double[3];
  private final double[] image = new double[3];

  private HistoryStage(HistoryPlan plan) {
    this.plan = plan;
    history = new History(plan.times());
    tally = new HistoryTally(plan);
  }

  static HistoryTally run(Engine engine, Survey survey, HistoryPlan plan, double cell) {
    int size =
        Math.max(1, READINGS_PER_TASK / plan.epochs() / ReadingsFile.BLOCK) * ReadingsFile.BLOCK;
    List<Slice> slices = new ArrayList<>();
    long firstId = 0;
    for (Batch batch : survey.firstBatches()) {
      for (int from = 0; from < batch.points(); from += size) {
        slices.add(
            new Slice(
                slices.size(), batch, firstId + from, from, Math.min(batch.points(), from + size)));
      }
      firstId += batch.points();
    }
    BatchReader reader = survey.reader();
    Partitioned<Written> written =
        engine
            .each(
                List.copyOf(
                    slices.stream()
                        .collect(Collectors.groupingBy(slice -> slice.batch.number()))
                        .values()))
            .flatMap(some -> packed(reader.read(some.get(0).batch), some))
            .shuffle(Packed::slice, slices.size())
            .gather(
                slices, (slice, own) -> List.of(new HistoryStage(plan).write(slice, own.next())))
            .kept(Partitioned.Medium.DISK);
    TrendRasters.write(
        written.map(Written::places), cell, survey.frame().crs(), plan.result().child("rasters"));
    return written.map(Written::tally).reduce(HistoryTally::plus);
  }

  private static List<Packed> packed(Points points, List<Slice> slices) {
    return slices.stream()
        .map(slice -> new Packed(slice.number, points.packed(slice.from, slice.to)))
        .toList();
  }

  private Written write(Slice slice, Packed packed) {
    String part = Figures.text("/part-%05d.parquet", slice.number());
    Folder result = plan.result();
    result.write(
        HistoryTables.PLACES + part,
        places ->
            result.write(
                HistoryTables.HISTORIES + part,
                rows -> {
                  try (HistoryTables tables = new HistoryTables(plan, places, rows)) {
                    fill(tables, slice, Points.unpacked(List.of(packed.points)));
                  }
                }));
    return new Written(tally, mapped);
  }

  private void fill(HistoryTables tables, Slice slice, Points points) throws IOException {
    Sightings.Finder finder = new Sightings.Finder(plan.probes());
    List<ReadingsFile.Rows> rows =
        plan.later().stream()
            .map(
                epoch ->
                    new ReadingsFile(epoch.folder(), slice.batch).read(slice.from, points.size()))
            .toList();
    for (int i = 0; i < points.size(); i++) {
      place[0] = Packing.metres(points.x(i));
      place[1] = Packing.metres(points.y(i));
      place[2] = Packing.metres(points.z(i));
      Arrays.fill(normal, 0);
      for (int epoch = 1; epoch < plan.epochs(); epoch++) {
        rows.get(epoch - 1).get(i, history, epoch, measuredAlong);
        orient(epoch);
        adjust(epoch);
      }
      Trends trends = history.trends();
      tables.add(slice.firstId + i, place, normal, history, trends);
      tally.add(history, trends);
      tally.shown.offer(points.lot(i), place, normal, history, trends);
      tally.sightings.add(finder, place, history);
      if (trends.leading().kind() != Trend.Kind.UNKNOWN) {
        mapped.add(
            new double[] {place[0], place[1], trends.distance().rate(), trends.leading().onset()});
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
