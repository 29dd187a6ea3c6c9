package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.MOST_REFINEMENTS;
import static org.adaptiveot.survey.motion.MotionTuning.BODY_MAJORITY;
import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_BODY_NODES;
import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_WINS;
import static org.adaptiveot.survey.motion.MotionTuning.GLIDE_LEVEL;
import static org.adaptiveot.survey.motion.MotionTuning.GLIDE_MARGIN;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_BODIES;
import static org.adaptiveot.survey.motion.MotionTuning.SAME_GLIDE;
import static org.adaptiveot.survey.motion.MotionTuning.TAKEN;
import static org.adaptiveot.survey.motion.MotionTuning.WINS_PER_LOSS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;

/**
 * Finds coherent bodies that glided farther than lenses can follow. Each proposed glide is refined
 * under lenses, claims the connected nodes whose surroundings agree with it, and stands if it
 * explains them far better than the continuous motion does.
 */
final class GlideSearch {

  /** A part of the first epoch and its glide. One thread may use it. */
  static final class Body {
    final double[] glide;
    private final boolean[] nodes;
    private final Lattice.Corners corners;

    private Body(double[] glide, boolean[] nodes, Lattice lattice) {
      this.glide = glide;
      this.nodes = nodes;
      corners = lattice.new Corners();
    }

    boolean holds(double x, double y, double z) {
      corners.around(x, y, z);
      double share = 0;
      for (int k = 0; k < corners.count; k++) {
        share += nodes[corners.nodes[k]] ? corners.weights[k] : 0;
      }
      return share > 0.5;
    }
  }

  private final Adversary adversary;
  private final Lattice lattice;
  private final Warp followed;
  private final Scales scales;

  GlideSearch(Adversary adversary, Lattice lattice, Warp followed, Scales scales) {
    this.followed = followed;
    this.adversary = adversary;
    this.lattice = lattice;
    this.scales = scales;
  }

  List<Body> bodies() {
    List<Body> bodies = new ArrayList<>();

    for (GlideVotes.Proposal proposal : new GlideVotes(scales).proposals(adversary, followed)) {
      Box square = proposal.square();
      double[] glide = proposal.glide();
      if (bodies.size() == MOST_BODIES
          || bodies.stream().anyMatch(body -> explains(body, proposal))) {
        continue;
      }
      Box around = square.grown(GLIDE_MARGIN * scales.width(GLIDE_LEVEL));
      Box landing =
          new Box(
              around.west() + glide[0],
              around.south() + glide[1],
              around.east() + glide[0],
              around.north() + glide[1]);
      // The test over the square is a cheap one, on its own few nodes.
      Adversary local = adversary.within(square, around.spanning(landing));
      Adversary glided = local.within(square, landing);
      refine(glided, GLIDE_LEVEL, glide, (x, y, z) -> true);
      Adversary resting = local.within(square, around);
      Lattice few = Lattice.of(resting, 1, scales);
      if (new GlideSearch(adversary, few, followed, scales)
              .wins(glided, resting, square, glide)
              .length
          > 0) {
        boolean[] nodes = wins(adversary, adversary, square, glide);
        if (IntStream.range(0, nodes.length).filter(node -> nodes[node]).count()
            >= FEWEST_BODY_NODES) {
          Body body = new Body(glide, nodes, lattice);
          refine(adversary, 0, glide, body::holds);
          bodies.add(body);
        }
      }
    }
    return bodies;
  }

  private boolean explains(Body body, GlideVotes.Proposal proposal) {
    return Math.sqrt(Dense.squaredDistance(body.glide, proposal.glide()))
            < SAME_GLIDE * scales.width(GLIDE_LEVEL)
        && IntStream.range(0, lattice.size())
            .anyMatch(
                node ->
                    body.nodes[node] && proposal.square().holds(lattice.x(node), lattice.y(node)));
  }

  private void refine(Adversary lenses, int level, double[] glide, Adversary.Part part) {
    double width = scales.width(level);
    double slack = width / 2;

    Readings readings = lenses.read(level, constant(glide));
    for (int round = 0; round < MOST_REFINEMENTS; round++, slack /= 2) {
      readings = round == 0 || level == 0 ? readings : lenses.read(level, constant(glide));
      NormalEquations sums = NormalEquations.blank(1);
      for (int i = 0; i < readings.size(); i++) {
        if (part.holds(readings.x(i), readings.y(i), readings.z(i))) {
          double residual = readings.residual(i, glide);
          sums.add(
              0,
              readings,
              i,
              residual,
              Readings.Noise.AS_STATED.precision(readings, i, residual, slack));
        }
      }

      Symmetric.addDiagonal(sums.information(), 0, 1 / (width * width));
      Symmetric.invert(sums.information(), 0);
      Symmetric.addProduct(
          sums.information(), 0, sums.pull()[0], sums.pull()[1], sums.pull()[2], glide, 0);
    }
  }

  /**
   * The nodes that a glide claims, or none if the continuous motion explains them as well.
   *
   * @param glided has the second epoch where the glide leads, and {@code lenses} where it starts
   */
  private boolean[] wins(Adversary glided, Adversary lenses, Box square, double[] glide) {
    Support support = Support.of(lattice, glided, constant(glide));
    boolean[] nodes = claim(square, support, Support.of(lattice, lenses, Warp.NONE));
    Support rival = Support.of(lattice, lenses, followed);
    int wins = 0;
    int losses = 0;
    Lattice.Corners corners = lattice.new Corners();
    for (int node = 0; node < nodes.length; node++) {
      if (nodes[node] && support.net(node) > 2 * Math.max(1, rival.net(node))) {
        // One of a row of like houses also matches the next, but that one is still accounted for.
        corners.around(
            lattice.x(node) + glide[0], lattice.y(node) + glide[1], lattice.z(node) + glide[2]);
        double taken = 0;
        for (int k = 0; k < corners.count; k++) {
          taken += nodes[corners.nodes[k]] ? 0 : corners.weights[k] * rival.net(corners.nodes[k]);
        }
        boolean vacant = taken < TAKEN * support.net(node);
        wins += vacant ? 1 : 0;
        losses += vacant ? 0 : 1;
      } else if (nodes[node] && rival.net(node) > 2 * Math.max(1, support.net(node))) {
        losses++;
      }
    }
    // One square may hold only the gap that a slab left, so the fit is judged on the whole body.
    boolean stands =
        wins >= Math.max(FEWEST_WINS, WINS_PER_LOSS * losses)
            && (lenses != adversary || support.beats(rival, node -> nodes[node]));
    return stands ? nodes : new boolean[0];
  }

  /** The largest connected part, among those over a square, that sides with the glide. */
  private boolean[] claim(Box square, Support support, Support rival) {
    int[] parts =
        lattice.graph.parts(
            node ->
                support.net(node)
                    > Math.max(rival.net(node), BODY_MAJORITY * support.readings(node)));
    int[] sizes = new int[parts.length];
    int best = 0;
    for (int node = 0; node < parts.length; node++) {
      if (parts[node] >= 0
          && square.holds(lattice.x(node), lattice.y(node))
          && ++sizes[parts[node]] > sizes[best]) {
        best = parts[node];
      }
    }
    // What the body encloses rode along, unless it is large enough to speak for itself.
    int body = sizes[best] > 0 ? best : parts.length;
    int[] holes = lattice.graph.parts(node -> parts[node] != body);
    Arrays.fill(sizes, 0);
    Arrays.stream(holes).filter(hole -> hole >= 0).forEach(hole -> sizes[hole]++);
    boolean[] nodes = new boolean[parts.length];
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = parts[node] == body;
    }
    lattice.graph.settle(
        (from, to) -> {
          boolean joins = nodes[from] && !nodes[to] && sizes[holes[to]] < FEWEST_BODY_NODES;
          nodes[to] |= joins;
          return joins;
        });
    return nodes;
  }

  private static Warp constant(double[] glide) {
    return (x, y, z, motion) -> System.arraycopy(glide, 0, motion, 0, 3);
  }
}
