package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.error.ErrorModel.CERTAIN;
import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_CERTAIN;
import static org.adaptiveot.survey.motion.MotionTuning.KEPT;
import static org.adaptiveot.survey.motion.MotionTuning.NODES_PER_ROUND;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.error.ErrorModel;

/**
 * Holds a motion against the hypothesis that nothing moved, region by region. A region is all that
 * is connected to a node whose motion is certain, for as far as it is likely (hysteresis, as in
 * Canny, 1986). It keeps its motion whole, and all else has none. Its sideways part stands only if
 * it explains relief that a change of height cannot.
 */
final class MovedRegions {
  private MovedRegions() {}

  /**
   * Keeps the motion of the regions, in place.
   *
   * @param wide with {@code narrow}, the readings around each node. Thin motion shows in one, and
   *     that of a small patch in the other
   * @return for each node, 1 if it has moved and 0 if not
   */
  static double[] keep(Lattice lattice, double[] moves, Quality wide, Quality narrow) {
    NodeGraph graph = lattice.graph;
    IntToDoubleFunction confirmed =
        node -> Math.max(wide.confirmedScore(moves, node), narrow.confirmedScore(moves, node));
    // Wide surroundings reach into a neighbour that moved, so the narrow ones must lean that way
    // too.
    IntPredicate likely =
        node ->
            confirmed.applyAsDouble(node) > Normal.Z95 * Normal.Z95
                && narrow.confirmedScore(moves, node) > KEPT * KEPT;
    double[] nearby = new double[lattice.size()];
    Arrays.setAll(
        nearby, node -> Math.min(ErrorModel.CERTAIN * ErrorModel.CERTAIN, wide.score(moves, node)));
    graph.diffuse(nearby, 1, QUALITY_ROUNDS);
    int[] regions = graph.parts(node -> nearby[node] > KEPT * KEPT || likely.test(node));
    dropUnseenSlip(lattice, moves, regions, wide);
    int[] moved = graph.parts(likely, lattice.gaps);
    int[] sure = new int[moved.length];
    boolean[] kept = new boolean[moved.length];
    for (int node = 0; node < moved.length; node++) {
      if (moved[node] >= 0 && confirmed.applyAsDouble(node) > CERTAIN * CERTAIN) {
        kept[regions[node]] |= ++sure[moved[node]] >= FEWEST_CERTAIN;
      }
    }
    Arrays.setAll(moves, k -> regions[k / 3] >= 0 && kept[regions[k / 3]] ? moves[k] : 0);
    return Arrays.stream(moved)
        .mapToDouble(set -> set >= 0 && sure[set] >= FEWEST_CERTAIN ? 1 : 0)
        .toArray();
  }

  /**
   * Leaves a region that has no face only its change of height, unless that explains too little.
   */
  static void dropUnseenSlip(Lattice lattice, double[] moves, int[] regions, Quality quality) {
    double[] normals = lattice.normals();
    double[] sideways = new double[regions.length];
    for (int node = 0; node < regions.length; node++) {
      if (regions[node] >= 0) {
        sideways[regions[node]] +=
            normals[3 * node + 2] < STEEP
                ? Double.POSITIVE_INFINITY
                : Math.max(0, quality.sidewaysScore(moves, node) - 1);
      }
    }
    for (int node = 0, at = 0; node < regions.length; node++, at += 3) {
      if (regions[node] >= 0
          && sideways[regions[node]] < NODES_PER_ROUND * QUALITY_ROUNDS * CERTAIN * CERTAIN) {
        moves[at + 2] = lattice.alongNormal(moves, node) / normals[at + 2];
        moves[at] = 0;
        moves[at + 1] = 0;
      }
    }
  }
}
