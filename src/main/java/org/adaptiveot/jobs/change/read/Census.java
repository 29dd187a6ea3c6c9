package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Box;

/**
 * Where one epoch's points are: their verified bounds, and a sample that stands for their density.
 * The sample is the distinct points with the lowest {@linkplain Points#lot lots}, so neither the
 * tiling nor duplicates change it.
 */
public record Census(Box bounds, List<Mark> marks) implements Serializable {
  private static final int LEAST_MARKS = 1 << 14;

  /** Beyond half a billion points the sample grows, to keep some tens of marks in each window. */
  private static final int MOST_POINTS_PER_MARK = 1 << 15;

  /** Enough are drawn even if two points in three are duplicates. */
  private static final int OVERDRAW = 3;

  /** A sampled point and the number of points that it stands for. */
  public record Mark(double x, double y, double z, double weight) implements Serializable {}

  /** What some tasks have drawn from each epoch. */
  private record Draw(Side epoch, Box bounds, byte[] packed) implements Serializable {}

  /** Both epochs' censuses, in order, from one pass. */
  public static List<Census> take(Engine engine, Survey survey, Partitioned<Block> blocks) {
    long[] points = {survey.catalogue(Side.BEFORE).points(), survey.catalogue(Side.AFTER).points()};
    List<Draw> draws =
        engine.stage(
            "Reading the tiles",
            blocks.map(block -> draw(block, points[block.epoch().index()]))::collect);
    return Stream.of(Side.values())
        .map(
            epoch ->
                of(
                    draws.stream().filter(draw -> draw.epoch() == epoch).toList(),
                    points[epoch.index()]))
        .toList();
  }

  /** About how many distinct points there are. */
  public double points() {
    return marks.size() * marks.get(0).weight();
  }

  /** The bounds without stray points: without what lies far outside 98% of the marks. */
  public Box body() {
    double[] x = marks.stream().mapToDouble(Mark::x).sorted().toArray();
    double[] y = marks.stream().mapToDouble(Mark::y).sorted().toArray();
    int low = x.length / 100;
    int high = x.length - 1 - low;
    Box most = new Box(x[low], y[low], x[high], y[high]);
    Box near = most.grown(Math.max(most.width(), most.height()));
    if (near.holds(bounds.west(), bounds.south()) && near.holds(bounds.east(), bounds.north())) {
      return bounds;
    }
    Box body = most;
    for (Mark mark : marks) {
      body =
          near.holds(mark.x(), mark.y()) ? body.spanning(Box.around(mark.x(), mark.y(), 0)) : body;
    }
    return body.grown(0.02 * Math.max(body.width(), body.height())).within(bounds);
  }

  public String extent() {
    return String.format(
        Locale.ROOT,
        "x %.1f to %.1f, y %.1f to %.1f",
        bounds.west(),
        bounds.east(),
        bounds.south(),
        bounds.north());
  }

  private static int sampleSize(long points) {
    return (int) Math.max(LEAST_MARKS, Long.highestOneBit(points / MOST_POINTS_PER_MARK));
  }

  private static double drawnShare(long points) {
    return Math.min(1, (double) OVERDRAW * sampleSize(points) / points);
  }

  private static Draw draw(Block block, long epochPoints) {
    Points points = block.points();
    double share = drawnShare(epochPoints);
    return new Draw(block.epoch(), block.bounds(), points.packedShare(share));
  }

  private static Census of(List<Draw> draws, long epochPoints) {
    Points points = Points.unpacked(draws.stream().map(Draw::packed).toList());
    double share = Math.min(drawnShare(epochPoints), points.lotAfter(sampleSize(epochPoints)));
    List<Mark> marks = new ArrayList<>();
    int last = -1;
    for (int i : points.spatialOrder()) {
      if (points.lot(i) < share && (last < 0 || !points.samePlace(i, last))) {
        marks.add(
            new Mark(
                Packing.metres(points.x(i)),
                Packing.metres(points.y(i)),
                Packing.metres(points.z(i)),
                1 / share));
        last = i;
      }
    }
    Box bounds = draws.stream().map(Draw::bounds).reduce(Box.NOWHERE, Box::spanning);
    if (marks.isEmpty()) { // a few places, each repeated very often
      marks.add(new Mark(bounds.west(), bounds.south(), 0, 1));
    }
    marks.sort(Comparator.comparingDouble(Mark::x).thenComparingDouble(Mark::y));
    return new Census(bounds, marks);
  }
}
