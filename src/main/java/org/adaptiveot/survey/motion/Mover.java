package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.motion.MotionTuning.ANCHOR;
import static org.adaptiveot.survey.motion.MotionTuning.ANCHOR_REACH;
import static org.adaptiveot.survey.motion.MotionTuning.BEND_SHARE;
import static org.adaptiveot.survey.motion.MotionTuning.CROSSING_SHARE;
import static org.adaptiveot.survey.motion.MotionTuning.FIRMNESS;
import static org.adaptiveot.survey.motion.MotionTuning.GAP_STIFFNESS;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_STRETCH;
import static org.adaptiveot.survey.motion.MotionTuning.RELAXATIONS;
import static org.adaptiveot.survey.motion.MotionTuning.SLIP_SHARE;
import static org.adaptiveot.survey.motion.MotionTuning.STRETCH_PER_SLACK;

import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;

/**
 * The mover of one window: a translation at each node of a lattice.
 *
 * <p>Its prior is a set of springs that it tunes before each reply. A spring slackens as it is
 * stretched, so steady ground is stiff and a fault stays sharp. Along the surface, a spring resists
 * only the stretch that the local {@link Slip} does not explain. One thread may use a mover.
 */
final class Mover implements Warp {

  final Lattice lattice;

  final double lens;
  private final Lattice.Corners corners;
  final double[] moves;

  /** A mover at rest. */
  Mover(Lattice lattice, double lens) {
    this.lattice = lattice;
    this.lens = lens;
    corners = lattice.new Corners();
    moves = new double[3 * lattice.size()];
  }

  @Override
  public void at(double x, double y, double z, double[] motion) {
    corners.around(x, y, z);
    corners.of(moves, motion);
  }

  /** The same motion on another lattice. */
  Mover on(Lattice other) {

    Mover made = new Mover(other, lens);
    double[] motion = new double[3];
    for (int node = 0; node < other.size(); node++) {
      at(other.x(node), other.y(node), other.z(node), motion);
      System.arraycopy(motion, 0, made.moves, 3 * node, 3);
    }
    return made;
  }

  /** The readings about the present motion, spread over the nodes by their weights. */
  NormalEquations gather(
      Readings readings, ReadingWeights around, Readings.Noise noise, double slack) {
    NormalEquations firm = NormalEquations.blank(lattice.size());
    NormalEquations loose = NormalEquations.blank(lattice.size());
    double[] motion = new double[3];
    for (int i = 0; i < readings.size(); i++) {
      around.of(moves, i, motion);
      double residual = readings.residual(i, motion);
      double precision = noise.precision(readings, i, residual, slack);
      NormalEquations into = readings.isFirm(i) ? firm : loose;
      for (int k = around.starts[i]; k < around.starts[i + 1]; k++) {
        into.add(around.nodes[k], readings, i, residual, around.weights[k] * precision);
      }
    }
    for (int node = 0; node < lattice.size(); node++) {
      firm.addWithoutGrowth(loose, node, lens);
    }
    return firm;
  }

  /**
   * Moves the nodes towards what the evidence asks.
   *
   * @param slack how wrong the motion may still be, in metres
   */
  void reply(NormalEquations evidence, double slack) {
    Springs springs = new Springs(lattice.graph);
    double least = LEAST_STRETCH * lens + STRETCH_PER_SLACK * slack;
    tieNeighbours(springs.linked, Slip.ratios(lattice, moves, evidence), least * least);
    System.arraycopy(evidence.information(), 0, springs.own, 0, springs.own.length);
    double[] forces = evidence.pull().clone();
    double reach = Math.pow(ANCHOR_REACH * lens, 2) + slack * slack;
    for (int node = 0; node < lattice.size(); node++) {
      double x = moves[3 * node];
      double y = moves[3 * node + 1];
      double z = moves[3 * node + 2];
      Symmetric.addProduct(evidence.information(), SIZE * node, x, y, z, forces, 3 * node);
      Symmetric.addDiagonal(springs.own, SIZE * node, ANCHOR / (x * x + y * y + z * z + reach));
    }
    springs.relax(forces, moves, RELAXATIONS);
  }

  private void tieNeighbours(double[] springs, double[] slip, double least) {
    NodeGraph graph = lattice.graph;
    double[] normals = lattice.normals();
    double[] across = new double[graph.links()];
    double[] along = new double[graph.links()];

    for (int node = 0; node < lattice.size(); node++) {
      int first = graph.starts[node];
      int end = graph.starts[node + 1];
      double allAcross = 0;
      double allAlong = 0;
      int at = 3 * node;
      for (int link = first; link < end; link++) {
        int other = 3 * graph.ahead[link];
        double rise = 0;
        for (int k = 0; k < 3; k++) {
          rise += normals[at + k] * (moves[other + k] - moves[at + k]);
        }
        for (int k = 0; k < 3; k++) {
          double aside = moves[other + k] - moves[at + k] - rise * (normals[at + k] + slip[at + k]);
          along[link] += aside * aside;
        }
        across[link] = rise * rise;
        allAcross += lattice.gaps.get(link) ? 0 : across[link];
        allAlong += lattice.gaps.get(link) ? 0 : along[link];
      }
      double slipSquare =
          slip[at] * slip[at] + slip[at + 1] * slip[at + 1] + slip[at + 2] * slip[at + 2];
      double crossing = CROSSING_SHARE / Math.max(1, end - first - 1);
      for (int link = first; link < end; link++) {
        double unit = (lattice.gaps.get(link) ? GAP_STIFFNESS : 1) / Math.sqrt(lens);
        double rise = across[link] + crossing * Math.max(0, allAcross - across[link]);
        double aside = along[link] + crossing * Math.max(0, allAlong - along[link]);

        double slack = least + BEND_SHARE * bend(node, graph.ahead[link]);
        double surface =
            unit * FIRMNESS / give(aside + SLIP_SHARE * rise * (1 + slipSquare) + slack);
        double normal = unit * FIRMNESS / give(rise + slack);
        // With n the normal and s the slip: surface · (I − (n + s) nᵀ)ᵀ (I − (n + s) nᵀ) + normal ·
        // n nᵀ.
        int to = SIZE * link;
        Symmetric.addDiagonal(springs, to, surface);
        Symmetric.addOuter(
            springs,
            to,
            normal + surface * slipSquare,
            normals[at],
            normals[at + 1],
            normals[at + 2]);
        Symmetric.addOuter(springs, to, surface, slip[at], slip[at + 1], slip[at + 2]);
        Symmetric.addOuter(
            springs,
            to,
            -surface,
            normals[at] + slip[at],
            normals[at + 1] + slip[at + 1],
            normals[at + 2] + slip[at + 2]);
      }
    }
  }

  /**
   * The squared stretch of a link on a curved surface that moves along its normal, as a tunnel
   * closes.
   */
  private double bend(int node, int other) {
    double[] normals = lattice.normals();
    double cosine =
        normals[3 * node] * normals[3 * other]
            + normals[3 * node + 1] * normals[3 * other + 1]
            + normals[3 * node + 2] * normals[3 * other + 2];
    return Math.pow(lattice.alongNormal(moves, node), 2) * 2 * Math.max(0, 1 - cosine);
  }

  private static double give(double squaredStretch) {
    double stretch = Math.sqrt(squaredStretch);
    return stretch * Math.sqrt(stretch);
  }
}
