package org.adaptiveot.solver.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.adaptiveot.core.Threads;
import org.adaptiveot.game.Sample;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.paper.LocalProblem.Solution;
import org.adaptiveot.solver.paper.PaperSettings.Schedule;

/**
 * Solves the local maps of one sweep. It leaves nothing cached.
 *
 * @param large whether each game is played on a random part of its samples, and only finished on
 *     all
 */
record ForwardStep(
    Sample source, Sample target, LocalProblem local, int layers, long seed, boolean large) {
  /** Each game that is in play holds two cached nodes. */
  private static final int MOST_GAMES_AT_ONCE = 8;

  /** One layer in so many is left over when the path has reached the target. */
  private static final int LAYERS_PER_CORRECTION = 3;

  /** The local maps in order. Progress hears the share of them that is done. */
  List<Solution> along(Nodes nodes, DoubleConsumer progress) {
    List<Solution> solutions = new ArrayList<>();
    if (local.settings().schedule() == Schedule.SIDE_BY_SIDE) {
      // The last map has to start from the true image, to make up for the others.
      List<Integer> inner = IntStream.range(1, layers).boxed().toList();
      solutions.addAll(
          Threads.map(inner, MOST_GAMES_AT_ONCE, node -> betweenNodes(nodes, node), progress));
    }
    Sample image =
        source.push(new Composition(solutions.stream().map(Solution::layer).toList())).cached();
    try {
      while (solutions.size() < layers - 1) {
        Solution solution = toNode(image, nodes, solutions.size() + 1);
        solutions.add(solution);
        Sample earlier = image;
        image = image.push(solution.layer()).cached();
        earlier.release();
        progress.accept((double) solutions.size() / layers);
      }
      solutions.add(solve(image, target, layers));
      return solutions;
    } finally {
      image.release();
    }
  }

  private Solution betweenNodes(Nodes nodes, int node) {
    Sample previous = nodes.at(timeOf(node - 1)).cached();
    try {
      return toNode(previous, nodes, node);
    } finally {
      previous.release();
    }
  }

  private Solution toNode(Sample from, Nodes nodes, int node) {
    if (timeOf(node) == 1) {
      return solve(from, target, node);
    }
    Sample aim = nodes.at(timeOf(node)).cached();
    try {
      return solve(from, aim, node);
    } finally {
      aim.release();
    }
  }

  private Solution solve(Sample from, Sample to, int node) {
    return large
        ? local.solveInPart(from, to, seed, seedOf(node))
        : local.solve(from, to, seedOf(node), position -> {});
  }

  /**
   * Where a node lies on the path, 1 being the real target. Inner nodes only repeat the last
   * sweep's map, so chained layers arrive early, and those that are left correct it.
   */
  private double timeOf(int node) {
    int corrections =
        local.settings().schedule() == Schedule.CHAINED ? layers / LAYERS_PER_CORRECTION : 0;
    return Math.min(1, (double) node / (layers - corrections));
  }

  /** A layer draws the same numbers in every sweep, so that the sweeps can settle. */
  private long seedOf(int node) {
    return new SplittableRandom(seed).nextLong() + 7919L * node;
  }
}
