package org.adaptiveot.survey;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * What a patch shows before any lens is aimed at it: enough to choose the scales and the centre of
 * the survey-wide layer without its points.
 *
 * @param beforeSpacing the side of the square of surface that holds one point; NaN if too few
 * @param sumX with {@code sumY}, the sums of the first epoch's coordinates
 * @param sumSquares the sum of their squares
 */
public record PatchStats(
    int beforePoints,
    int afterPoints,
    double beforeSpacing,
    double afterSpacing,
    double sumX,
    double sumY,
    double sumSquares)
    implements Serializable {
  /** The spacing is read from cubes that hold about this many points. */
  private static final double POINTS_PER_CUBE = 24;

  public static PatchStats at(Patch patch) {
    Cloud before = patch.before();
    double sumX = 0;
    double sumY = 0;
    double sumSquares = 0;
    for (int i = 0; i < before.size(); i++) {
      sumX += before.x()[i];
      sumY += before.y()[i];
      sumSquares += before.x()[i] * before.x()[i] + before.y()[i] * before.y()[i];
    }
    Cloud after = patch.after();
    return new PatchStats(
        before.size(), after.size(), spacing(before), spacing(after), sumX, sumY, sumSquares);
  }

  public boolean hasBothEpochs() {
    return beforePoints > 0 && afterPoints > 0;
  }

  /** Counts in cubes, not plan cells, so that a cliff has the spacing of its face. */
  private static double spacing(Cloud cloud) {
    if (cloud.size() <= POINTS_PER_CUBE) {
      return Double.NaN;
    }
    double side = 1;
    double crowd = 1;
    for (int round = 0; round < 5; round++) {
      side *= round == 0 ? 1 : Math.min(4, Math.sqrt(POINTS_PER_CUBE / crowd));
      crowd = medianCrowd(cloud, side);
    }
    return side / Math.sqrt(crowd);
  }

  /** How many points share a cube with the median point. */
  private static double medianCrowd(Cloud cloud, double side) {
    VoxelTable cubes = new VoxelTable(cloud.size() / 8);
    int[] counts = new int[cloud.size()];
    for (int i = 0; i < cloud.size(); i++) {
      counts[
          cubes.add(
              VoxelTable.key(cloud.x()[i] / side, cloud.y()[i] / side, cloud.z()[i] / side))]++;
    }
    Arrays.sort(counts, 0, cubes.size());
    int cube = 0;
    for (int passed = counts[0]; passed < cloud.size() / 2; passed += counts[cube]) {
      cube++;
    }
    return counts[cube];
  }
}
