package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.SurveyTuning.ALIASING;
import static org.adaptiveot.survey.SurveyTuning.BARE;
import static org.adaptiveot.survey.SurveyTuning.VAGUEST;
import static org.adaptiveot.survey.motion.MotionTuning.HEAVY_TAILS;
import static org.adaptiveot.survey.motion.MotionTuning.NODES_PER_ROUND;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.SMOOTHING;
import static org.adaptiveot.survey.motion.MotionTuning.UNDERGROWTH;

import java.util.Arrays;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.lens.NormalEquations;

/**
 * How well the readings near each node fix its motion, with the errors of the model that no reading
 * shows. The mover's springs are left out, so motion that is only carried over from elsewhere
 * counts as unseen.
 */
final class Quality {
  private final Lattice lattice;
  private final double maxShift;

  /** For each node: the inverse covariance of its motion, and its three 95% uncertainties. */
  private final double[] precisions;

  private final double[] uncertainties;

  /** The motion that the readings around each node ask for by themselves. */
  private final double[] asked;

  /** The multiple of each node's own motion that they ask for. */
  private final double[] shares;

  /**
   * Pools the evidence over so many rounds of diffusion.
   *
   * @param overlap how many lenses share each point
   */
  Quality(
      Lattice lattice,
      double[] moves,
      NormalEquations evidence,
      int rounds,
      double overlap,
      ErrorModel errors,
      Scales scales) {
    this.lattice = lattice;
    maxShift = scales.maxShift();
    precisions = evidence.information().clone();
    uncertainties = new double[3 * lattice.size()];
    asked = evidence.pull().clone();
    for (int node = 0, at = 0; node < lattice.size(); node++, at += 3) {
      Symmetric.addProduct(
          precisions, SIZE * node, moves[at], moves[at + 1], moves[at + 2], asked, at);
    }
    shares = new double[lattice.size()];
    double[] illusion = evidence.illusion().clone();
    lattice.graph.diffuse(precisions, SIZE, rounds, lattice.gaps);
    lattice.graph.diffuse(illusion, 1, rounds, lattice.gaps);
    lattice.graph.diffuse(asked, 3, rounds, lattice.gaps);
    double[] widening = evidence.widening().clone();
    lattice.graph.diffuse(widening, 1, rounds, lattice.gaps);
    double[] pooled = lattice.graph.pooled(rounds);
    double across =
        HEAVY_TAILS
            * HEAVY_TAILS
            * errors.ofMean(NODES_PER_ROUND * rounds * lattice.pitch * lattice.pitch);
    // Where even the smoothest ground is thick, it has undergrowth, which no two scans enter alike.
    across += Math.pow(UNDERGROWTH * Math.max(0, scales.noise() - BARE * scales.cover()), 2);
    double along = Math.pow(ALIASING * scales.spacing(), 2);
    double[] normals = lattice.normals();
    double[][] shared = new double[lattice.groups()][];
    double[] seen = new double[3];
    double[] axes = new double[9];
    for (int node = 0; node < lattice.size(); node++) {
      int at = 3 * node;
      int to = SIZE * node;
      int group = lattice.groupOf(node);
      double nodes = pooled[node];
      if (shared[group] == null) {
        shared[group] = errors.sharedAt(lattice.x(node), lattice.y(node), lattice.z(node));
      }
      double own = Symmetric.form(precisions, to, moves[at], moves[at + 1], moves[at + 2]);
      shares[node] =
          own > 0
              ? Math.max(
                      0,
                      moves[at] * asked[at]
                          + moves[at + 1] * asked[at + 1]
                          + moves[at + 2] * asked[at + 2])
                  / own
              : 0;
      Symmetric.decompose(precisions, to, seen, axes);
      // A scan thins out with the range, and its errors grow with it.
      double growth = Math.pow(1 + widening[node] / (Dense.sum(seen) + Double.MIN_NORMAL), 2);
      Arrays.fill(precisions, to, to + SIZE, 0);
      Symmetric.addScaled(precisions, to, growth, shared[group], 0);
      Symmetric.addDiagonal(precisions, to, growth * (across + along));
      Symmetric.addOuter(
          precisions, to, -growth * along, normals[at], normals[at + 1], normals[at + 2]);
      double[] pull = Arrays.copyOfRange(asked, at, at + 3);
      Arrays.fill(asked, at, at + 3, 0);
      for (int k = 0; k < 9; k += 3) {
        double real = NormalEquations.real(seen[k / 3], illusion[node]);
        // A lens follows no more than its width, so what it fixes more loosely it does not see.
        real = nodes / overlap * real * Math.pow(VAGUEST * lattice.pitch, 2) > 1 ? real : 0;
        double variance = 1 / (nodes / overlap * real + 1 / (maxShift * maxShift));
        // Unseen slip leaves the height open only as far as the ground surely slopes.
        boolean level = axes[k + 2] * axes[k + 2] * seen[2] < illusion[node];
        Symmetric.addOuter(precisions, to, variance, axes[k], axes[k + 1], level ? 0 : axes[k + 2]);
        double pulled = pull[0] * axes[k] + pull[1] * axes[k + 1] + pull[2] * axes[k + 2];
        for (int axis = 0; axis < 3 && real > 0; axis++) {
          asked[at + axis] += pulled / seen[k / 3] * axes[k + axis];
        }
      }
      double longest = Symmetric.largestInPlan(precisions, to);
      double shortest = precisions[to + Symmetric.XX] + precisions[to + Symmetric.YY] - longest;
      double round = Math.pow(ErrorModel.RADIUS95 / Normal.Z95, 2) - 1;
      uncertainties[at] = interval(longest + round * shortest);
      uncertainties[at + 1] = interval(precisions[to + Symmetric.ZZ]);
      Symmetric.invert(precisions, to);
      // With the motion along the surface held, since that sweeps no volume.
      uncertainties[at + 2] = interval(1 / score(normals, node));
    }
  }

  /** The square of a node's motion in a field, in standard deviations. */
  double score(double[] moves, int node) {
    int at = 3 * node;
    return Math.max(
        0, Symmetric.form(precisions, SIZE * node, moves[at], moves[at + 1], moves[at + 2]));
  }

  /** The same of what the readings ask for. */
  double askedScore(int node) {
    return score(asked, node);
  }

  /** The part of a score that no motion along the node's normal explains. */
  double sidewaysScore(double[] moves, int node) {
    double[] normals = lattice.normals();
    int at = 3 * node;
    double[] pull = new double[3];
    Symmetric.addProduct(
        precisions, SIZE * node, normals[at], normals[at + 1], normals[at + 2], pull, 0);
    double both = pull[0] * moves[at] + pull[1] * moves[at + 1] + pull[2] * moves[at + 2];
    return score(moves, node) - both * both / score(normals, node);
  }

  /**
   * Readings fix only the mean motion around a node. Where the motion varies there, the node's own
   * is the less sure.
   */
  void widenBySpread(double[] moves) {
    double[] means = moves.clone();
    double[] squares = Arrays.stream(moves).map(move -> move * move).toArray();
    lattice.graph.diffuse(means, 3, QUALITY_ROUNDS, lattice.gaps);
    lattice.graph.diffuse(squares, 3, QUALITY_ROUNDS, lattice.gaps);
    Arrays.setAll(
        squares, k -> SMOOTHING * SMOOTHING * Math.max(0, squares[k] - means[k] * means[k]));
    for (int at = 0; at < moves.length; at += 3) {
      uncertainties[at] = Math.hypot(uncertainties[at], interval(squares[at] + squares[at + 1]));
      uncertainties[at + 1] = Math.hypot(uncertainties[at + 1], interval(squares[at + 2]));
    }
  }

  /** Writes the uncertainties between some corners: horizontal, vertical and along the normal. */
  void uncertainties(Lattice.Corners corners, double[] out) {
    corners.of(uncertainties, out);
    if (corners.count == 0) {
      Arrays.fill(out, maxShift);
    }
  }

  /** The half width of a 95% interval, which is at most the largest shift searched for. */
  private double interval(double variance) {
    return Math.min(maxShift, Normal.Z95 * Math.sqrt(variance));
  }

  /**
   * The same of as much of a node's motion as they ask for. One with less than half of that has
   * only had some leaked to it by the springs.
   */
  double confirmedScore(double[] moves, int node) {
    return shares[node] < 2 ? shares[node] * shares[node] * score(moves, node) : 0;
  }
}
