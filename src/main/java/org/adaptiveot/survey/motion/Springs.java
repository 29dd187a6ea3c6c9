package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;

import java.util.Arrays;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Symmetric;
import org.jspecify.annotations.Nullable;

/**
 * Nodes, each tied to its rest place and along its links by springs whose stiffness is a 3 by 3
 * matrix. The springs differ by many orders of magnitude, so the balance is found by conjugate
 * gradients, with a cycle of aggregation multigrid as the preconditioner.
 */
final class Springs {
  private final NodeGraph graph;
  private final int[] starts;
  private final int[] ahead;

  /**
   * The springs to the rest places, each positive definite, and those along the links. The caller
   * fills them.
   */
  final double[] own;

  final double[] linked;

  Springs(NodeGraph graph) {
    this.graph = graph;
    starts = graph.starts;
    ahead = graph.ahead;
    own = new double[SIZE * graph.size()];
    linked = new double[SIZE * graph.links()];
  }

  /** Brings {@code moves} nearer to the balance of the springs with these forces. */
  void relax(double[] forces, double[] moves, int steps) {
    Level top = new Level();
    double[] residual = top.forces;
    double[] hint = top.moves;
    double[] heading = new double[moves.length];
    double[] pull = new double[moves.length];
    pull(moves, pull);
    Arrays.setAll(residual, i -> forces[i] - pull[i]);
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < steps; step++) {
      top.cycle();
      double energy = Dense.dot(residual, hint);
      if (!(energy > 1e-12)) {
        return;
      }
      double kept = energy / previous;
      previous = energy;
      for (int i = 0; i < moves.length; i++) {
        heading[i] = hint[i] + kept * heading[i];
      }
      pull(heading, pull);
      double length = energy / Dense.dot(heading, pull);
      for (int i = 0; i < moves.length; i++) {
        moves[i] += length * heading[i];
        residual[i] -= length * pull[i];
      }
    }
  }

  /** The forces that hold the nodes at these moves. */
  void pull(double[] moves, double[] out) {
    Arrays.fill(out, 0);
    for (int node = 0; node < graph.size(); node++) {
      add(own, node, moves, node, out, node);
      for (int link = starts[node]; link < starts[node + 1]; link++) {
        int other = ahead[link];
        double x = moves[3 * node] - moves[3 * other];
        double y = moves[3 * node + 1] - moves[3 * other + 1];
        double z = moves[3 * node + 2] - moves[3 * other + 2];
        Symmetric.addProduct(linked, SIZE * link, x, y, z, out, 3 * node);
        Symmetric.addProduct(linked, SIZE * link, -x, -y, -z, out, 3 * other);
      }
    }
  }

  /** Adds a spring times one node's vector to another node's. */
  private static void add(
      double[] springs, int spring, double[] in, int from, double[] out, int to) {
    int at = 3 * from;
    Symmetric.addProduct(springs, SIZE * spring, in[at], in[at + 1], in[at + 2], out, 3 * to);
  }

  /** Merged nodes' neighbours are twice as far, so the springs between them are halved. */
  private Springs coarser() {
    NodeGraph.Merged merged = graph.merged();
    Springs coarse = new Springs(merged.graph());
    for (int node = 0; node < graph.size(); node++) {
      Symmetric.addScaled(coarse.own, SIZE * merged.parents()[node], 1, own, SIZE * node);
    }
    for (int link = 0; link < graph.links(); link++) {
      if (merged.parentLinks()[link] >= 0) {
        Symmetric.addScaled(
            coarse.linked, SIZE * merged.parentLinks()[link], 0.5, linked, SIZE * link);
      }
    }
    return coarse;
  }

  /** One graph of the cycle, smoothed by block Gauss-Seidel. */
  private final class Level {
    private final double[] compliance = own.clone();
    private final double[] forces = new double[3 * graph.size()];
    private final double[] moves = new double[forces.length];
    private final double[] load = new double[forces.length];
    private final @Nullable Level coarse = graph.links() == 0 ? null : coarser().new Level();

    Level() {
      for (int node = 0; node < graph.size(); node++) {
        for (int link = starts[node]; link < starts[node + 1]; link++) {
          Symmetric.addScaled(compliance, SIZE * node, 1, linked, SIZE * link);
          Symmetric.addScaled(compliance, SIZE * ahead[link], 1, linked, SIZE * link);
        }
        Symmetric.invert(compliance, SIZE * node);
      }
    }

    /** Finds rough moves for the forces, from rest. */
    void cycle() {
      System.arraycopy(forces, 0, load, 0, load.length);
      for (int node = 0; node < graph.size(); node++) {
        settle(node);
        pushAhead(node);
      }
      if (coarse != null) {
        correctFrom(coarse);
        System.arraycopy(forces, 0, load, 0, load.length);
        for (int node = 0; node < graph.size(); node++) {
          pushAhead(node);
        }
        for (int node = graph.size() - 1; node >= 0; node--) {
          addFromAhead(node, load, node);
          settle(node);
        }
      }
    }

    /** After a sweep from rest, what is out of balance is the pull of the nodes ahead. */
    private void correctFrom(Level wider) {
      int[] parents = graph.merged().parents();
      Arrays.fill(wider.forces, 0);
      for (int node = 0; node < parents.length; node++) {
        addFromAhead(node, wider.forces, parents[node]);
      }
      wider.cycle();
      for (int node = 0; node < parents.length; node++) {
        for (int k = 0; k < 3; k++) {
          moves[3 * node + k] += wider.moves[3 * parents[node] + k];
        }
      }
    }

    private void pushAhead(int node) {
      for (int link = starts[node]; link < starts[node + 1]; link++) {
        add(linked, link, moves, node, load, ahead[link]);
      }
    }

    private void addFromAhead(int node, double[] out, int to) {
      for (int link = starts[node]; link < starts[node + 1]; link++) {
        add(linked, link, moves, ahead[link], out, to);
      }
    }

    private void settle(int node) {
      moves[3 * node] = 0;
      moves[3 * node + 1] = 0;
      moves[3 * node + 2] = 0;
      add(compliance, node, load, node, moves, node);
    }
  }
}
