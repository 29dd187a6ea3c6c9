package org.adaptiveot.survey;

import static org.adaptiveot.survey.SurveyTuning.BARE;
import static org.adaptiveot.survey.SurveyTuning.CANOPY_POWER;
import static org.adaptiveot.survey.SurveyTuning.MOST_ROUNDS;
import static org.adaptiveot.survey.SurveyTuning.POINTS_PER_CUBE;
import static org.adaptiveot.survey.SurveyTuning.SETTLED;
import static org.adaptiveot.survey.SurveyTuning.WIDE_CUBE;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.VoxelTable;
import org.apache.commons.math3.stat.StatUtils;

/**
 * What a patch shows before any lens is aimed at it: enough to choose the scales without its
 * points.
 *
 * @param beforeSpacing the side of the square of surface that holds one point; NaN if too few
 * @param cover the sparser epoch's spacing in wide cubes, which take in all layers of foliage
 * @param noise the thickness of the noisier epoch's smoothest surfaces; NaN if too few
 */
public record PatchStats(
    int beforePoints,
    int afterPoints,
    double beforeSpacing,
    double afterSpacing,
    double cover,
    double noise)
    implements Serializable {

  public static PatchStats at(Patch patch) {
    Cloud before = patch.before();
    Cloud after = patch.after();
    double first = spacing(before);
    double second = spacing(after);
    return new PatchStats(
        before.size(),
        after.size(),
        first,
        second,
        Math.max(cover(before, first), cover(after, second)),
        Math.max(noise(before, first), noise(after, second)));
  }

  public boolean hasBothEpochs() {
    return beforePoints > 0 && afterPoints > 0;
  }

  /** Counts in cubes, not plan cells, so that a cliff has the spacing of its face. */
  private static double spacing(Cloud cloud) {
    if (cloud.size() <= POINTS_PER_CUBE) {
      return Double.NaN;
    }
    // The first guess spreads the points evenly over the two longest sides of their box.
    double[] sides =
        Stream.of(cloud.x(), cloud.y(), cloud.z())
            .mapToDouble(axis -> Math.sqrt(StatUtils.populationVariance(axis)))
            .sorted()
            .toArray();
    double side =
        Math.sqrt(
            12
                * POINTS_PER_CUBE
                * Math.max(sides[1], sides[2] / cloud.size())
                * sides[2]
                / cloud.size());
    if (!(side > 0)) {
      return Double.NaN;
    }
    double crowd = medianCrowd(cloud, side);
    for (int round = 1;
        round < MOST_ROUNDS && Math.abs(crowd / POINTS_PER_CUBE - 1) > SETTLED;
        round++) {
      side *= Math.min(4, Math.sqrt(POINTS_PER_CUBE / crowd));
      crowd = medianCrowd(cloud, side);
    }
    return side / Math.sqrt(crowd);
  }

  private static double cover(Cloud cloud, double spacing) {
    double side = WIDE_CUBE * spacing;
    return Double.isNaN(side)
        ? side
        : spacing
            * Math.pow(Math.min(1, WIDE_CUBE / Math.sqrt(medianCrowd(cloud, side))), CANOPY_POWER);
  }

  /** A noisy surface is as thick in wide cubes as in narrow ones. Foliage is not. */
  private static double noise(Cloud cloud, double spacing) {
    if (Double.isNaN(spacing)) {
      return spacing;
    }
    double side = spacing * Math.sqrt(POINTS_PER_CUBE);
    double thickness = thinnest(cloud, side);
    boolean plain = thickness < BARE * spacing || thinnest(cloud, 3 * side) < 2 * thickness;
    return plain ? thickness : BARE * spacing;
  }

  /** The thickness that a fifth of the well-filled cubes stay below. */
  private static double thinnest(Cloud cloud, double side) {
    double[][] axes = {cloud.x(), cloud.y(), cloud.z()};
    List<PointMoments> spreads =
        PointMoments.inCubes(cloud.size(), (p, axis) -> axes[axis][p], side);
    double full = (double) cloud.size() / spreads.size();
    double[] thickness =
        spreads.stream()
            .filter(spread -> spread.count() >= Math.max(full, POINTS_PER_CUBE / 2))
            .mapToDouble(
                spread ->
                    Math.sqrt(spread.axes().variances()[0] * spread.count() / (spread.count() - 3)))
            .sorted()
            .toArray();
    return thickness.length == 0 ? 0 : thickness[thickness.length / 5];
  }

  /**
   * How many points share a cube with the median point. A plane through the mean halves no cube.
   */
  private static double medianCrowd(Cloud cloud, double side) {
    double x = StatUtils.mean(cloud.x()) - side / 2;
    double y = StatUtils.mean(cloud.y()) - side / 2;
    double z = StatUtils.mean(cloud.z()) - side / 2;
    return VoxelTable.medianCrowd(
        cloud.size(),
        i ->
            VoxelTable.key(
                (cloud.x()[i] - x) / side, (cloud.y()[i] - y) / side, (cloud.z()[i] - z) / side));
  }
}
