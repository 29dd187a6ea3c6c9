package org.adaptiveot.solver.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Freedom;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Potential;
import org.adaptiveot.game.Strategy;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.LinearSystem;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.sample.Pair;

/**
 * The game once more, with every layer in play at once. A layer that plays alone cannot leave work
 * for the next, so its Gaussians never narrow to the finest features of a map.
 *
 * <p>The adversary has lenses of all widths, and the amplitudes that best show the gaps for a given
 * mean ‖∇g‖². Then −∇g is the least move that closes them. The mover follows it by
 * Levenberg-Marquardt steps in all the layers' parameters, which grow to Gauss and Newton's.
 */
final class JointGame {
  /** The adversary has a lens for so many points, up to a limit. */
  private static final int POINTS_PER_LENS = 8;

  private static final int MOST_LENSES = 128;

  /** Keeps lenses that hardly differ from asking for long moves. */
  private static final double RIDGE = 0.01;

  /** A lens that sees no point of the image is as stiff as one that sees this many. */
  private static final double LEAST_POINTS = 0.1;

  /** Damps a parameter that moves nothing yet, as a share of the usual one's damping. */
  private static final double IDLE_DAMPING = 0.01;

  /** The multiplications that all steps together may take. */
  private static final double WORK = 4e9;

  /** A layer may shrink no direction to less than this share of what its quadratic leaves. */
  private static final double LEAST_STRETCH = 0.02;

  private static final double NUDGE = 1e-6;
  private static final int MOST_REJECTIONS = 12;

  private final Block source;
  private final Block target;
  private final List<Strategy> layers;
  private double damping = 1;

  /** The layers are those of the square cost. */
  JointGame(Pair pair, List<Layer> start) {
    source = pair.source();
    target = pair.target();
    layers = new ArrayList<>();
    start.forEach(
        layer -> layers.add(Strategy.mover(scaled(((Potential) layer).psi(), 1), Freedom.ALL)));
  }

  /** Amplitudes in units of curvature (power 1), in which a Gaussian can narrow, or back (−1). */
  private static Expansion scaled(Expansion psi, int power) {
    return psi.withGaussians(
        psi.gaussians().stream()
            .map(
                bump ->
                    bump.withAmplitude(
                        bump.amplitude() * Math.pow(Dense.dot(bump.shape(), bump.shape()), power)))
            .toList());
  }

  private static Layer layer(Strategy parameters) {
    return new Potential(scaled(parameters.expansion(), -1).convex(1 - LEAST_STRETCH));
  }

  private static List<Layer> map(List<Strategy> parameters) {
    return parameters.stream().map(JointGame::layer).toList();
  }

  List<Layer> play(int mostSteps, DoubleConsumer progress) {
    double size = layers.stream().mapToInt(Strategy::size).sum();
    int steps =
        (int) Math.min(mostSteps, WORK / (size * size * source.size() * source.dimension()));
    for (int k = 0; k < steps && step(); k++) {
      progress.accept((k + 1.0) / steps);
    }
    return map(layers);
  }

  /** False if no step, however short, brings the image nearer to where the adversary points. */
  private boolean step() {
    List<Layer> map = map(layers);
    Block image = new Composition(map).apply(source);
    double[] moves = moves(image);
    double[][] slopes = slopes(map, flat(image.columns()));
    double[] weights = weights(image);
    double[][] normal = new Block(slopes, weights, 0).gram();
    double[] pull = Dense.times(slopes, Dense.product(weights, moves));
    double[] diagonal = IntStream.range(0, pull.length).mapToDouble(p -> normal[p][p]).toArray();
    double usual = diagonal[Dense.order(diagonal)[pull.length / 2]];
    for (int rejected = 0; rejected < MOST_REJECTIONS; rejected++, damping *= 4) {
      double[][] damped = Dense.copy(normal);
      for (int p = 0; p < pull.length; p++) {
        damped[p][p] += damping * (normal[p][p] + IDLE_DAMPING * usual) + Float.MIN_NORMAL;
      }
      double[] step = LinearSystem.solve(damped, pull);
      if (!Double.isFinite(Dense.norm(step))) {
        continue;
      }
      List<Strategy> next = new ArrayList<>();
      for (int t = 0, at = 0; t < layers.size(); at += layers.get(t++).size()) {
        next.add(layers.get(t).moved(step, at));
      }
      double[] left =
          Dense.plus(
              Dense.plus(flat(image.columns()), 1, moves),
              -1,
              flat(new Composition(map(next)).apply(source).columns()));
      if (Dense.dot(left, Dense.product(weights, left))
          < Dense.dot(moves, Dense.product(weights, moves))) {
        Collections.copy(layers, next);
        damping /= 3;
        return true;
      }
    }
    return false;
  }

  /** The derivative of the image in each parameter, by differences. */
  private double[][] slopes(List<Layer> map, double[] image) {
    List<double[]> slopes = new ArrayList<>();
    Block node = source;
    for (int t = 0; t < layers.size(); t++) {
      Composition rest = new Composition(map.subList(t + 1, map.size()));
      for (double[] unit : Dense.identity(layers.get(t).size())) {
        Block nudged =
            rest.apply(layer(layers.get(t).moved(Dense.times(NUDGE, unit), 0)).apply(node));
        slopes.add(Dense.times(1 / NUDGE, Dense.plus(flat(nudged.columns()), -1, image)));
      }
      node = map.get(t).apply(node);
    }
    return slopes.toArray(double[][]::new);
  }

  /** −∇g at each point of the image, column after column. */
  private double[] moves(Block image) {
    List<Expansion> lenses = lenses(Block.joined(List.of(target, image)).rows());
    double[][] gradients =
        lenses.stream().map(lens -> flat(lens.gradients(image))).toArray(double[][]::new);
    double[] amplitudes =
        lenses.stream().mapToDouble(lens -> mean(lens, target) - mean(lens, image)).toArray();
    double[][] efforts = new Block(gradients, weights(image), 0).gram();
    for (int k = 0; k < efforts.length; k++) {
      efforts[k][k] =
          (1 + RIDGE) * efforts[k][k]
              + LEAST_POINTS
                  * Math.pow(lenses.get(k).gaussians().get(0).shape()[0], 2)
                  / image.size();
    }
    return Dense.times(Dense.transposed(gradients), LinearSystem.solve(efforts, amplitudes));
  }

  /** Each at the point that is farthest from all before it, and as wide as that distance. */
  private static List<Expansion> lenses(double[][] points) {
    List<Expansion> lenses = new ArrayList<>();
    double[] squares =
        Arrays.stream(points)
            .mapToDouble(point -> Dense.squaredDistance(point, points[0]))
            .toArray();
    while (lenses.size() < Math.min(MOST_LENSES, 2 + points.length / POINTS_PER_LENS)) {
      int far = Dense.largest(squares);
      double width = Math.sqrt(squares[far]) + NUDGE;
      lenses.add(
          Expansion.of(
              points[0].length, List.of(Gaussian.round(Family.ISOTROPIC, 1, points[far], width))));
      Arrays.setAll(
          squares, i -> Math.min(squares[i], Dense.squaredDistance(points[i], points[far])));
    }
    return lenses;
  }

  private static double mean(Expansion lens, Block points) {
    return Dense.dot(lens.values(points), points.weights()) / Dense.sum(points.weights());
  }

  /** Each point's share of the mass, once for each column. */
  private static double[] weights(Block points) {
    double[] shares = Dense.shares(points.weights());
    return flat(Collections.nCopies(points.dimension(), shares).toArray(double[][]::new));
  }

  private static double[] flat(double[][] columns) {
    return Arrays.stream(columns).reduce(Dense::joined).orElseThrow();
  }
}
