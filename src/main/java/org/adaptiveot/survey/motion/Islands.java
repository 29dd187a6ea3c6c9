package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.motion.MotionTuning.LEANING;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_ISLAND_HEIGHT;
import static org.adaptiveot.survey.motion.MotionTuning.SHORE;
import static org.adaptiveot.survey.motion.MotionTuning.STEEPEST_STRAIN;
import static org.adaptiveot.survey.motion.MotionTuning.WIDE_ISLAND;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Scales;

/**
 * Takes objects out of a motion. A low shed or a rockfall's scar looks to a lens like a surface
 * that moved along its normal, and motion that swallowed it would hide it. It is told by standing
 * high for its width, all around: a grey-scale opening by reconstruction (Vincent, 1993) removes it
 * and leaves faults, bowls and leaning pillars as they are.
 */
final class Islands {

  private Islands() {}

  /**
   * Steep islands go first, or the ground around a deep one would seem to stand high.
   *
   * @param refuted nodes that are islands whatever their shape
   * @return the nodes of all islands, and those beside them
   */
  static BitSet flatten(Lattice lattice, double[] moves, Scales scales, BitSet refuted) {
    BitSet all = new BitSet();
    for (double strain = 9 * STEEPEST_STRAIN; strain > STEEPEST_STRAIN / 2; strain /= 3) {
      all.or(flatten(lattice, moves, scales, strain, refuted));
    }
    return all;
  }

  /** Gives each node of an island the least move of the nearest nodes beyond it. */
  private static BitSet flatten(
      Lattice lattice, double[] moves, Scales scales, double strain, BitSet refuted) {
    NodeGraph graph = lattice.graph;
    boolean[] island = new boolean[lattice.size()];
    double[] across =
        IntStream.range(0, island.length)
            .mapToDouble(node -> lattice.alongNormal(moves, node))
            .toArray();
    BitSet leaning = leaning(lattice, across);
    refuted.stream().forEach(node -> island[node] = true);
    for (int sign = -1; sign <= 1; sign += 2) {
      mark(lattice, Dense.times(sign, across), scales, strain, leaning, island);
    }
    // The nodes beside an island have been pulled by its flank.
    boolean[] inner = island.clone();
    graph.sweep(
        (from, to) -> {
          island[to] |= inner[from];
          return false;
        });
    leaning.stream().forEach(node -> island[node] = false);
    BitSet all = new BitSet();
    IntStream.range(0, island.length).filter(node -> island[node]).forEach(all::set);
    boolean[] waiting = island.clone();
    for (boolean changed = true; changed; ) {
      changed =
          graph.sweep(
              (from, to) -> {
                boolean fills =
                    island[to]
                        && !island[from]
                        && (waiting[to] || Lattice.length(moves, from) < Lattice.length(moves, to));
                if (fills) {
                  System.arraycopy(moves, 3 * from, moves, 3 * to, 3);
                  waiting[to] = false;
                }
                return fills;
              });
      System.arraycopy(waiting, 0, island, 0, island.length);
    }
    return all;
  }

  /**
   * Nothing is laid down on a face, so a wedge that widens upwards on one is a body that leans out.
   */
  private static BitSet leaning(Lattice lattice, double[] across) {
    int[] runs = new int[lattice.size()];
    double[] slopes = new double[runs.length];
    BitSet leaning = new BitSet();
    lattice.graph.settle(
        (from, to) -> {
          double rise = lattice.z(to) - lattice.z(from);
          if (rise < lattice.pitch / 2 || lattice.normals()[3 * to + 2] > STEEP) {
            return false;
          }
          double slope = (across[to] - across[from]) / rise;
          boolean steady =
              slope < 2 * slopes[from] && (slopes[from] < 2 * slope || leaning.get(from));
          int run = steady ? runs[from] + 1 : 1;
          if (run <= runs[to] || across[to] < 0) {
            return false;
          }
          runs[to] = run;
          slopes[to] = leaning.get(from) && steady ? slopes[from] : slope;
          leaning.set(to, run >= LEANING);
          return true;
        });
    return leaning;
  }

  private static void mark(
      Lattice lattice,
      double[] heights,
      Scales scales,
      double strain,
      BitSet leaning,
      boolean[] island) {
    NodeGraph graph = lattice.graph;
    double least = LEAST_ISLAND_HEIGHT * scales.lens();
    double[] gentle = eroded(lattice, heights, strain);
    double[] supported = gentle.clone();
    leaning.stream().forEach(node -> supported[node] = heights[node]);
    graph.settle(
        (from, to) -> {
          double level = Math.min(supported[from], heights[to]);
          boolean rises = level > supported[to] + least / 16;
          supported[to] = rises ? level : supported[to];
          return rises;
        });
    boolean[] found = new boolean[heights.length];
    for (int node = 0; node < found.length; node++) {
      found[node] = heights[node] > supported[node] + least;
    }
    for (int step = 0; step < SHORE; step++) {
      boolean[] inner = found.clone();
      boolean first = step == 0;
      graph.sweep(
          (from, to) -> {
            found[to] |=
                inner[from] && heights[to] < heights[from] && (first || heights[to] > gentle[to]);
            return false;
          });
    }
    for (int node = 0; node < found.length; node++) {
      island[node] |= found[node];
    }
  }

  /** The highest field below these heights that is nowhere steeper than motion may be. */
  private static double[] eroded(Lattice lattice, double[] heights, double strain) {
    NodeGraph graph = lattice.graph;
    double[] lowered = heights.clone();
    double[] old = new double[heights.length];
    for (double out = 0.5; out < 2 * WIDE_ISLAND; out++) {
      double rise = strain * lattice.pitch * (1 + 3 * Math.pow(out / WIDE_ISLAND, 2));
      System.arraycopy(lowered, 0, old, 0, old.length);
      boolean changed =
          graph.sweep(
              (from, to) -> {
                boolean lowers = old[from] + rise < lowered[to];
                lowered[to] = lowers ? old[from] + rise : lowered[to];
                return lowers;
              });
      if (!changed) {
        break;
      }
    }
    return lowered;
  }
}
