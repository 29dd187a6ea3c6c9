package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.Pyramid;
import org.apache.commons.math3.stat.StatUtils;

/** The spacing of an epoch around each point of a sample of it, roughly. */
public final class LocalSpacing {
  /** It is read from the finest neighbourhoods that hold this many other points of the sample. */
  private static final int CROWD = 12;

  /** The sparsest share of the sample, which may be strays, counts as no sparser than the rest. */
  private static final double SPARSEST = 0.05;

  private LocalSpacing() {}

  /**
   * For each mark, the side of the square that holds one point: of the surface, or in plan.
   *
   * @param up 1 for the surface and 0 for the plan
   */
  public static double[] of(List<Mark> marks, int up) {
    int size = marks.size();
    Cloud sample =
        new Cloud(
            marks.stream().mapToDouble(Mark::x).toArray(),
            marks.stream().mapToDouble(Mark::y).toArray(),
            marks.stream().mapToDouble(mark -> up * mark.z()).toArray(),
            new byte[size],
            new byte[size]);
    double extent = Packing.metres(1);
    for (double[] axis : List.of(sample.x(), sample.y(), sample.z())) {
      extent = Math.max(extent, StatUtils.percentile(axis, 90) - StatUtils.percentile(axis, 10));
    }
    Pyramid pyramid = new Pyramid(sample, extent / Math.sqrt(size) / 8);
    double[] spacings = new double[size];

    for (int k = 1, left = size; left > 0; k++) {
      Pyramid.Level level = pyramid.level(k);
      for (int voxel = 0; voxel < level.size; voxel++) {
        int others = -1;
        for (int rank = level.start(voxel); rank < level.end(voxel); rank++) {
          if (spacings[pyramid.point(rank)] == 0) {
            others =
                others >= 0
                    ? others
                    : level.pointsAround(
                            level.mean(voxel, 0), level.mean(voxel, 1), level.mean(voxel, 2))
                        - 1;
            if (others >= CROWD || level.side > extent) {
              spacings[pyramid.point(rank)] =
                  3 * level.side / Math.sqrt(Math.max(1, others) * marks.get(0).weight());
              left--;
            }
          }
        }
      }
    }
    double most = StatUtils.percentile(spacings, 100 * (1 - SPARSEST));
    return Arrays.stream(spacings).map(spacing -> Math.min(most, spacing)).toArray();
  }

  /**
   * The indices of so many marks that stand for all, from the densest place to the sparsest. A mark
   * weighs as its spacing does. By points, the ground under a tripod would decide alone, and by
   * area the horizon.
   */
  public static int[] typical(double[] spacings, int count) {
    int[] rising = Dense.order(spacings);
    double step = Arrays.stream(spacings).sum() / count;
    int[] chosen = new int[count];
    double passed = spacings[rising[0]];
    for (int k = 0, at = 0; k < count; k++) {
      while (passed < (k + 0.5) * step) {
        passed += spacings[rising[++at]];
      }
      chosen[k] = rising[at];
    }
    return chosen;
  }

  /** The spacing that stands for an epoch. */
  static double typical(Census census) {
    double[] spacings = of(census.marks(), 1);
    return spacings[typical(spacings, 1)[0]];
  }
}
