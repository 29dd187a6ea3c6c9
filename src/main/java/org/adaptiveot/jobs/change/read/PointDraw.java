package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.PointClass;

/**
 * A sample of one epoch: the distinct points with the lowest {@linkplain Points#lot lots}, so that
 * neither the tiling nor duplicates change it.
 *
 * @param share of all distinct points
 * @param count of all points, with {@code strays} and {@code unwanted} those that were left out
 */
record PointDraw(Box bounds, Points points, double share, long count, long strays, long unwanted) {
  private static final int LEAST_MARKS = 1 << 14;

  /** Beyond half a billion points the sample grows, to keep some tens of marks in each window. */
  private static final int MOST_POINTS_PER_MARK = 1 << 15;

  /** Enough are drawn even if two points in three are duplicates. */
  private static final int OVERDRAW = 3;

  /** What one task has drawn. */
  private record Part(Side epoch, Box bounds, byte[] packed, int count, int strays, int unwanted)
      implements Serializable {}

  /**
   * Both epochs' samples, in order, from one pass.
   *
   * @param expected about how many points each has
   */
  static List<PointDraw> take(Partitioned<Block> blocks, long[] expected) {
    List<Part> parts = blocks.map(block -> part(block, expected[block.epoch().index()])).collect();
    return Stream.of(Side.values())
        .parallel()
        .map(
            epoch ->
                of(
                    parts.stream().filter(part -> part.epoch == epoch).toList(),
                    expected[epoch.index()]))
        .toList();
  }

  Census census() {
    IntFunction<Mark> mark = i -> new Mark(x(i), y(i), z(i), 1 / share);
    return Census.of(bounds, IntStream.range(0, size()).mapToObj(mark).toList());
  }

  int size() {
    return points.size();
  }

  double x(int i) {
    return Packing.metres(points.x(i));
  }

  double y(int i) {
    return Packing.metres(points.y(i));
  }

  double z(int i) {
    return Packing.metres(points.z(i));
  }

  Stream<Integer> classes() {
    return IntStream.range(0, size()).mapToObj(i -> Points.classOf(points.kind(i)));
  }

  /**
   * The share of the sample in some classes, of which the ground includes what the filter found.
   */
  double shareOf(List<Integer> classes) {
    int flag = classes.contains(PointClass.GROUND) ? Points.FILTERED_GROUND : 0;
    return shareThat(
        i -> classes.contains(Points.classOf(points.kind(i))) || (points.kind(i) & flag) != 0);
  }

  /** The share of the sample that passes a test of its index. */
  double shareThat(IntPredicate holds) {
    return (double) IntStream.range(0, size()).filter(holds).count() / Math.max(1, size());
  }

  private static int sampleSize(long points) {
    return (int) Math.max(LEAST_MARKS, Long.highestOneBit(points / MOST_POINTS_PER_MARK));
  }

  private static double drawnShare(long points) {
    return Math.min(1, (double) OVERDRAW * sampleSize(points) / points);
  }

  private static Part part(Block block, long expected) {
    return new Part(
        block.epoch(),
        block.bounds(),
        block.points().packedShare(drawnShare(expected)),
        Packing.rows(block.packed()),
        block.strays(),
        block.leftOut().stream().mapToInt(Packing::rows).sum() - block.strays());
  }

  private static PointDraw of(List<Part> parts, long expected) {
    Points drawn = Points.unpacked(parts.stream().map(Part::packed).toList());
    double share = Math.min(drawnShare(expected), drawn.lotAfter(sampleSize(expected)));
    drawn.removeIf(i -> drawn.lot(i) >= share);
    drawn.sort(new Origin(0, 0), drawn.roughSpacing());
    drawn.removeIf(i -> !drawn.isLastCopy(i));
    return new PointDraw(
        parts.stream().map(Part::bounds).reduce(Box.NOWHERE, Box::spanning),
        drawn,
        share,
        parts.stream().mapToLong(Part::count).sum(),
        parts.stream().mapToLong(Part::strays).sum(),
        parts.stream().mapToLong(Part::unwanted).sum());
  }
}
