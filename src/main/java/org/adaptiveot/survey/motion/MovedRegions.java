package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_CERTAIN;
import static org.adaptiveot.survey.motion.MotionTuning.GENTLE;
import static org.adaptiveot.survey.motion.MotionTuning.KEPT;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_VOUCHED;
import static org.adaptiveot.survey.motion.MotionTuning.MOVED;
import static org.adaptiveot.survey.motion.MotionTuning.NODES_PER_ROUND;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;

import java.util.Arrays;
import java.util.function.IntPredicate;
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
   * @return for each node, 1 if it has moved and 0 if not
   */
  static double[] keep(Lattice lattice, double[] moves, Quality quality) {
    NodeGraph graph = lattice.graph;
    double[] scores = new double[lattice.size()];
    Arrays.setAll(scores, node -> quality.score(moves, node));
    double[] nearby =
        Arrays.stream(scores).map(score -> Math.min(MOST_VOUCHED * MOST_VOUCHED, score)).toArray();
    graph.diffuse(nearby, 1, QUALITY_ROUNDS);
    // The fitted motion has the sharp outline, and the readings alone an honest variance.
    double certain = ErrorModel.CERTAIN * ErrorModel.CERTAIN;
    double[] asked = new double[scores.length];
    Arrays.setAll(asked, quality::askedScore);
    IntPredicate likely = node -> Math.min(scores[node], asked[node]) > MOVED * MOVED;
    int[] regions = graph.parts(node -> nearby[node] > KEPT * KEPT || likely.test(node));
    // Beside a large motion the springs leak a little of it, which is no motion of that ground.
    int[] moved =
        graph.parts(
            node ->
                (likely.test(node) || scores[node] > certain)
                    && MOST_VOUCHED * MOST_VOUCHED * scores[node] > asked[node],
            lattice.gaps);
    int[] sure = new int[scores.length];
    boolean[] kept = new boolean[regions.length];
    boolean[] steep = new boolean[regions.length];
    double[] sideways = new double[regions.length];
    double[] normals = lattice.normals();
    for (int node = 0; node < regions.length; node++) {
      if (regions[node] >= 0) {
        steep[regions[node]] |= normals[3 * node + 2] < GENTLE;
        sideways[regions[node]] += Math.max(0, quality.sidewaysScore(moves, node) - 1);
      }
      if (moved[node] >= 0
          && likely.test(node)
          && asked[node] > certain
          && 4 * scores[node] > asked[node]) {
        kept[regions[node]] |= ++sure[moved[node]] >= FEWEST_CERTAIN;
      }
    }
    double enough = NODES_PER_ROUND * QUALITY_ROUNDS * certain;
    for (int node = 0, at = 0; node < regions.length; node++, at += 3) {
      int region = regions[node];
      if (region < 0 || !kept[region]) {
        Arrays.fill(moves, at, at + 3, 0);
      } else if (!steep[region] && sideways[region] < enough) {
        moves[at + 2] = lattice.alongNormal(moves, node) / normals[at + 2];
        moves[at] = 0;
        moves[at + 1] = 0;
      }
    }
    Arrays.setAll(scores, node -> moved[node] >= 0 && sure[moved[node]] >= FEWEST_CERTAIN ? 1 : 0);
    return scores;
  }
}
