package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.motion.MotionTuning.BETTER_AGREEMENT;
import static org.adaptiveot.survey.motion.MotionTuning.GLIDE_LEVEL;
import static org.adaptiveot.survey.motion.MotionTuning.NARROW_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.RIVAL_PRIOR;

import java.util.function.IntPredicate;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;

/**
 * How the readings around each node of a lattice agree with a motion.
 *
 * @param votes two values for each node: its agreeing readings less the others, and all of them
 */
record Support(double[] votes) {
  static Support of(Lattice lattice, Adversary lenses, Warp warp) {
    Readings readings = lenses.read(GLIDE_LEVEL, warp);
    double[] motion = new double[3];
    Lattice.Corners corners = lattice.new Corners();
    double[] votes = new double[2 * lattice.size()];
    for (int i = 0; i < readings.size(); i++) {
      corners.around(readings.x(i), readings.y(i), readings.z(i));
      warp.at(readings.x(i), readings.y(i), readings.z(i), motion);
      int vote =
          Math.pow(readings.residual(i, motion), 2) < Normal.Z95 * Normal.Z95 * readings.variance(i)
              ? 1
              : -1;
      for (int k = 0; k < corners.count; k++) {
        votes[2 * corners.nodes[k]] += corners.weights[k] * vote;
        votes[2 * corners.nodes[k] + 1] += corners.weights[k];
      }
    }
    lattice.graph.diffuse(votes, 2, NARROW_ROUNDS);
    return new Support(votes);
  }

  /** A node's agreeing readings less the others. */
  double net(int node) {
    return votes[2 * node];
  }

  double readings(int node) {
    return votes[2 * node + 1];
  }

  /**
   * Whether some nodes agree better, reading for reading. Ground in the second epoch's shadow gives
   * the rival few readings, and a look-alike nearby would otherwise win by numbers.
   */
  boolean beats(Support rival, IntPredicate nodes) {
    double[] sums = new double[4];
    for (int at = 0; at < votes.length; at++) {
      if (nodes.test(at / 2)) {
        sums[at % 2] += votes[at];
        sums[2 + at % 2] += rival.votes[at];
      }
    }
    double prior = RIVAL_PRIOR * sums[1];
    return sums[0] / sums[1] > (sums[2] + prior / 2) / (sums[3] + prior) + BETTER_AGREEMENT;
  }
}
