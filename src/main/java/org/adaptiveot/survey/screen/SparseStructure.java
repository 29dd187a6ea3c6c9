package org.adaptiveot.survey.screen;

import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_FLATNESS;

import java.util.Comparator;
import java.util.List;
import org.adaptiveot.math.Symmetric;

/**
 * Tells whether scattered voxels trace a wire, a mast or a thinly scanned surface. Haze and noise
 * fill a volume instead. Voxels are given as their offsets from the one in question.
 */
final class SparseStructure {
  /** A voxel's centre lies this near a line through the points in it. */
  private static final double LINE_WIDTH = 1;

  /** Fewer voxels than these fall in line, or in a plane, by chance. */
  private static final int LEAST_IN_LINE = 3;

  /** A line may be one of this many, as the wires of a power line are. */
  private static final int MOST_LINES = 8;

  /** The directions to this many of the nearest voxels are tried. */
  private static final int MOST_TRIED = 48;

  /** A plane's thickness: that of rounding to voxels, and a share of its own width. */
  private static final double ROUNDING = 0.33;

  private static final double FLATNESS = 0.06;

  private SparseStructure() {}

  static boolean holdsCentre(List<int[]> offsets) {
    List<int[]> nearest =
        offsets.stream()
            .sorted(Comparator.comparingDouble(offset -> dot(offset, offset)))
            .limit(MOST_TRIED)
            .toList();
    return isPlane(nearest) || nearest.stream().anyMatch(along -> isLine(along, offsets));
  }

  private static boolean isLine(int[] along, List<int[]> offsets) {
    double length = dot(along, along);
    int onLine = 0;
    for (int[] offset : offsets) {
      double ahead = dot(offset, along);
      onLine += dot(offset, offset) - ahead * ahead / length <= LINE_WIDTH * LINE_WIDTH ? 1 : 0;
    }
    return onLine >= LEAST_IN_LINE + offsets.size() / (2 * MOST_LINES);
  }

  private static boolean isPlane(List<int[]> nearest) {
    if (nearest.size() < POINTS_FOR_FLATNESS) {
      return false;
    }
    double[] moments = new double[Symmetric.SIZE];
    for (int[] offset : nearest.subList(0, POINTS_FOR_FLATNESS)) {
      Symmetric.addOuter(moments, 0, 1.0 / POINTS_FOR_FLATNESS, offset[0], offset[1], offset[2]);
    }
    double[] spreads = new double[3];
    Symmetric.decompose(moments, 0, spreads, new double[9]);
    return Math.sqrt(Math.max(0, spreads[0])) < ROUNDING + FLATNESS * Math.sqrt(spreads[2]);
  }

  private static double dot(int[] a, int[] b) {
    return (double) a[0] * b[0] + (double) a[1] * b[1] + (double) a[2] * b[2];
  }
}
