package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;

import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Warp;

/**
 * The mover of one window: the survey-wide layer plus a translation at each node of a lattice.
 *
 * <p>Its prior is a set of springs that it tunes before each reply. A spring slackens as it is
 * stretched, so steady ground is stiff and a fault stays sharp. Sideways, a spring resists only the
 * stretch that the local {@link Slip} does not explain. One thread at a time may use a mover.
 */
final class Mover implements Warp {
  // A spring stretched by d metres has the stiffness FIRMNESS / d^1.5, so its energy grows as √d.
  private static final double UPRIGHT_FIRMNESS = 17;
  private static final double SIDEWAYS_FIRMNESS = 12;

  /** A spring counts as stretched by at least this many metres, plus a share of the slack. */
  private static final double LEAST_STRETCH = 0.003;

  private static final double STRETCH_PER_SLACK = 0.3;

  // The shares of other squared stretches that slacken a spring too: of the node's other spring,
  // of the sideways stretch for the upright part, and of the slip for the sideways part.
  private static final double CROSSING_SHARE = 0.5;
  private static final double SIDEWAYS_SHARE = 0.3;
  private static final double SLIP_SHARE = 0.03;

  /** A weak tie to the survey-wide layer, which gives way beyond {@link #ANCHOR_REACH} metres. */
  private static final double ANCHOR = 0.01;

  private static final double ANCHOR_REACH = 0.02;

  /** The next reply tunes the springs again, so this one need not balance them exactly. */
  private static final int RELAXATIONS = 3;

  private final Lattice lattice;
  private final Lattice.Corners corners;
  private final double[] moves;

  Mover(Lattice lattice) {

    this.lattice = lattice;
    corners = new Lattice.Corners(lattice);
    moves = new double[3 * lattice.size()];
  }

  Lattice lattice() {
    return lattice;
  }

  /** Each node's motion relative to the survey-wide layer. */
  double[] moves() {
    return moves;
  }

  @Override
  public void at(double x, double y, double[] motion) {
    corners.around(x, y);
    motion[0] = corners.of(moves, 0);
    motion[1] = corners.of(moves, 1);
    motion[2] = corners.of(moves, 2);
  }

  /** The same motion on another lattice. */
  Mover on(Lattice other) {
    Mover made = new Mover(other);
    for (int node = 0; node < other.size(); node++) {
      corners.around(other.x(node), other.y(node));
      for (int k = 0; k < 3; k++) {
        made.moves[3 * node + k] = corners.of(moves, k);
      }
    }
    return made;
  }

  /**
   * Moves the nodes towards what the evidence asks.
   *
   * @param slack how wrong the motion may still be, in metres
   */
  void reply(NormalEquations evidence, double slack) {
    Springs springs = new Springs(lattice.columns(), lattice.rows());
    double least = LEAST_STRETCH + STRETCH_PER_SLACK * slack;
    tieNeighbours(springs, Slip.ratios(lattice, moves, evidence), least * least);
    System.arraycopy(evidence.information(), 0, springs.own(), 0, springs.own().length);
    double[] forces = evidence.pull().clone();
    for (int node = 0; node < lattice.size(); node++) {
      double x = moves[3 * node];
      double y = moves[3 * node + 1];
      double z = moves[3 * node + 2];
      Symmetric.addProduct(evidence.information(), SIZE * node, x, y, z, forces, 3 * node);
      double away = x * x + y * y + z * z + ANCHOR_REACH * ANCHOR_REACH + slack * slack;
      Symmetric.addDiagonal(springs.own(), SIZE * node, ANCHOR / away);
    }
    springs.relax(forces, moves, RELAXATIONS);
  }

  private void tieNeighbours(Springs springs, double[] slip, double least) {
    int columns = lattice.columns();
    for (int node = 0; node < lattice.size(); node++) {
      int eastern = (node + 1) % columns == 0 ? node : node + 1;
      int northern = node + columns < lattice.size() ? node + columns : node;
      Stretch east = stretch(node, eastern, slip);
      Stretch north = stretch(node, northern, slip);
      if (eastern != node) {
        tie(springs.east(), node, slip, east.crossedBy(north), least);
      }
      if (northern != node) {
        tie(springs.north(), node, slip, north.crossedBy(east), least);
      }
    }
  }

  private Stretch stretch(int node, int other, double[] slip) {
    double z = moves[3 * other + 2] - moves[3 * node + 2];
    double x = moves[3 * other] - moves[3 * node] - slip[2 * node] * z;
    double y = moves[3 * other + 1] - moves[3 * node + 1] - slip[2 * node + 1] * z;
    return new Stretch(z * z, x * x + y * y);
  }

  private static void tie(double[] springs, int node, double[] slip, Stretch by, double least) {
    double x = slip[2 * node];
    double y = slip[2 * node + 1];
    double slipped = by.rise * (1 + x * x + y * y);
    double sideways = SIDEWAYS_FIRMNESS / give(by.aside + SLIP_SHARE * slipped + least);
    Symmetric.addOuter(springs, SIZE * node, sideways, 1, 0, -x);
    Symmetric.addOuter(springs, SIZE * node, sideways, 0, 1, -y);
    springs[SIZE * node + Symmetric.ZZ] +=
        UPRIGHT_FIRMNESS / give(by.rise + SIDEWAYS_SHARE * by.aside + least);
  }

  private static double give(double squaredStretch) {
    double stretch = Math.sqrt(squaredStretch);
    return stretch * Math.sqrt(stretch);
  }

  /** The squares of a spring's rise, and of its sideways stretch that the slip does not explain. */
  private record Stretch(double rise, double aside) {
    Stretch crossedBy(Stretch other) {
      return new Stretch(rise + CROSSING_SHARE * other.rise, aside + CROSSING_SHARE * other.aside);
    }
  }
}
