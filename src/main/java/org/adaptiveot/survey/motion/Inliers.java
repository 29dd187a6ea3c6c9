package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.MOST_REFINEMENTS;
import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_INLIERS;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_ISLAND_HEIGHT;
import static org.adaptiveot.survey.motion.MotionTuning.NARROW_ROUNDS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.lens.Readings;

/**
 * Counts the readings around each node that agree with a motion. A robust fit sees only those that
 * agree already, so it can neither shift a break nor notice that they are few.
 *
 * @param slack how wrong the motion may still be, in metres
 */
record Inliers(
    Mover mover, Readings readings, ReadingWeights around, Readings.Noise noise, double slack) {
  /**
   * Gives each node at a break the motion of its neighbour across it, if that has more inliers, as
   * in PatchMatch (Barnes et al., 2009).
   */
  void propagate() {
    boolean shifted = true;
    for (int round = 0; round < MOST_REFINEMENTS && shifted; round++) {
      double[][] offers = offers();
      double[] gains = new double[offers.length];
      for (int i = 0; i < readings.size(); i++) {
        for (int k = around.starts[i]; k < around.starts[i + 1]; k++) {
          int node = around.nodes[k];
          if (offers[node] != null) {
            gains[node] +=
                around.weights[k] * (agreement(i, offers[node]) - agreement(i, move(node)));
          }
        }
      }
      int[] gaining = IntStream.range(0, gains.length).filter(node -> gains[node] > 0).toArray();
      Arrays.stream(gaining)
          .forEach(node -> System.arraycopy(offers[node], 0, mover.moves, 3 * node, 3));
      shifted = gaining.length > 0;
    }
  }

  /** The nodes that rose or sank on few inliers, as where one contour of a new heap holds them. */
  BitSet refuted() {
    Lattice lattice = mover.lattice;
    double[] votes = new double[lattice.size()];
    double[] motion = new double[3];
    for (int i = 0; i < readings.size(); i++) {
      around.of(mover.moves, i, motion);
      double vote = agreement(i, motion) - FEWEST_INLIERS;
      for (int k = around.starts[i]; k < around.starts[i + 1]; k++) {
        votes[around.nodes[k]] += around.weights[k] * vote;
      }
    }
    lattice.graph.diffuse(votes, 1, NARROW_ROUNDS, lattice.gaps);
    BitSet refuted = new BitSet();
    for (int node = 0; node < votes.length; node++) {
      double rise = Math.abs(lattice.alongNormal(mover.moves, node));
      refuted.set(node, votes[node] < 0 && rise > LEAST_ISLAND_HEIGHT * mover.lens);
    }
    return refuted;
  }

  /**
   * For each node, the most unlike of its neighbours' moves, if one differs by more than a lens.
   */
  private double[][] offers() {
    double[] moves = mover.moves;
    double[][] offers = new double[mover.lattice.size()][];
    double[] widest = Dense.filled(offers.length, mover.lens * mover.lens);
    mover.lattice.graph.sweep(
        (from, to) -> {
          double square = 0;
          for (int k = 0; k < 3; k++) {
            square += Math.pow(moves[3 * from + k] - moves[3 * to + k], 2);
          }
          if (square > widest[to]) {
            widest[to] = square;
            offers[to] = move(from);
          }
          return false;
        });
    return offers;
  }

  private double agreement(int reading, double[] motion) {
    return noise.agreement(readings, reading, readings.residual(reading, motion), slack);
  }

  private double[] move(int node) {
    return Arrays.copyOfRange(mover.moves, 3 * node, 3 * node + 3);
  }
}
