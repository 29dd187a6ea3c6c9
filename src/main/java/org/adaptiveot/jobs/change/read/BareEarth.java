package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.FULL;
import static org.adaptiveot.survey.DeliveryTuning.THINNED;
import static org.adaptiveot.survey.SurveyTuning.LEAST_CLASS_SHARE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * One epoch holds only ground, and the other trees or buildings too.
 *
 * @param filtered whether it shows that its other points were taken out. If not, the site may truly
 *     have been bare
 */
record BareEarth(Side epoch, boolean filtered) {
  /** The classes of a terrain model: ground, key points, water, road and ignored ground. */
  private static final List<Integer> TERRAIN = List.of(2, 8, 9, 11, 20);

  /** Densities are compared in cells that hold about this many points of the full sample. */
  private static final int PER_CELL = 3;

  /** Fewer points than these may all lie on the ground by chance. */
  private static final int LEAST_POINTS = 100;

  /** A sample, and which of its points stand above the ground. */
  private record Cover(PointDraw draw, Points points, BitSet raised, boolean classified) {
    static Cover of(PointDraw draw) {
      Points points = draw.points();
      BitSet raised = new BitSet();
      for (int i = 0; i < points.size(); i++) {
        int pointClass = Points.classOf(points.kind(i));
        boolean ground = TERRAIN.contains(pointClass) || (points.kind(i) & Points.LOW) != 0;
        raised.set(i, !ground);
      }
      return new Cover(draw, points, raised, ScreenStage.isClassified(draw));
    }

    double share() {
      return (double) raised.cardinality() / points.size();
    }

    /** The share within another epoch's bounds, or in all if too few points lie there. */
    double shareWithin(Box bounds) {
      int[] inside =
          IntStream.range(0, points.size())
              .filter(i -> bounds.holds(Packing.metres(points.x(i)), Packing.metres(points.y(i))))
              .toArray();
      return inside.length < LEAST_POINTS
          ? share()
          : (double) Arrays.stream(inside).filter(raised::get).count() / inside.length;
    }
  }

  static Optional<BareEarth> among(List<PointDraw> draws, Survey survey) {
    List<Cover> covers = draws.stream().map(Cover::of).toList();
    for (Side epoch : Side.values()) {
      Cover bare = covers.get(epoch.index());
      Cover full = covers.get(1 - epoch.index());
      double standing = full.shareWithin(bare.draw.bounds());
      // The filter misses some of a rough ground, where classes miss none.
      boolean isBare =
          bare.share() < (bare.classified ? LEAST_CLASS_SHARE : Math.min(FULL, standing / 4));
      if (isBare && standing >= FULL && bare.points.size() >= LEAST_POINTS) {
        return Optional.of(
            new BareEarth(
                epoch, bare.classified || survey.grid(epoch).isPresent() || isThinned(bare, full)));
      }
    }
    return Optional.empty();
  }

  String warning() {
    String other = epoch.other().label();
    return filtered
        ? ("--%s holds only the ground, so only the ground of --%s is compared, and its other"
                + " points are unknown. Pass --classes all to compare everything.")
            .formatted(epoch.label(), other)
        : ("--%s shows bare ground where --%s has trees or buildings, which count as change. If it"
                + " is a terrain model, pass --classes 2.")
            .formatted(epoch.label(), other);
  }

  /** Whether the bare epoch has far fewer points where the other has something standing. */
  private static boolean isThinned(Cover bare, Cover full) {
    double side =
        LocalSpacing.typical(full.draw.census()) * Math.sqrt(PER_CELL / full.draw.share());
    VoxelTable cells = new VoxelTable(full.points.size());
    int[] balance = new int[full.points.size()];
    for (int i = 0; i < full.points.size(); i++) {
      balance[cells.add(key(full.points, i, side))] += full.raised.get(i) ? 1 : -1;
    }
    double[] points = new double[2];
    for (int i = 0; i < bare.points.size(); i++) {
      int cell = cells.find(key(bare.points, i, side));
      if (cell != VoxelTable.ABSENT) {
        points[balance[cell] > 0 ? 1 : 0]++;
      }
    }
    long covered = IntStream.range(0, cells.size()).filter(cell -> balance[cell] > 0).count();
    return points[1] / covered < THINNED * points[0] / (cells.size() - covered);
  }

  private static long key(Points points, int i, double side) {
    return VoxelTable.key(
        Packing.metres(points.x(i)) / side, Packing.metres(points.y(i)) / side, 0);
  }
}
