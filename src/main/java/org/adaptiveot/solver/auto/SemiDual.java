package org.adaptiveot.solver.auto;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Jet;

/**
 * The semi-dual objective, mean φ(source) + mean φ*(target), which the optimal potential minimises.
 * Its excess is about half the mean squared error of ∇φ in the metric (∇²φ)⁻¹. Its gradient is the
 * gap between the features' means over the source and over the target's preimages.
 *
 * @param slopes the Gaussian map's, largest first, which give each direction its scale
 * @param tilt the coefficients of a linear term in the parameters, or none
 */
record SemiDual(Pair data, double[] slopes, double[] tilt) {
  /** Points in one parallel task. It is fixed, so that sums do not depend on the cores. */
  private static final int CHUNK = 1024;

  /** A Hessian only steers, so it takes this many points a side, or an eighth if that is more. */
  private static final int HESSIAN_POINTS = 1200;

  /** A slope below this share of the largest is too small to set a tolerance. */
  private static final double RESOLUTION = 1e-8;

  /** The objective at one potential, with the target's preimages under its gradient. */
  record Position(
      ConvexPotential potential, double value, double[] gradient, double[][] preimages) {}

  /** Some points' part of the objective and of its gradient. */
  record Sums(double weight, double value, double[] gradient) implements Serializable {
    Sums plus(Sums other) {
      return new Sums(
          weight + other.weight, value + other.value, Dense.plus(gradient, 1, other.gradient));
    }

    Sums perWeight() {
      return new Sums(1, value / weight, Dense.times(1 / weight, gradient));
    }
  }

  SemiDual(Pair data, double[] slopes) {
    this(data, slopes, new double[0]);
  }

  SemiDual tilted(double[] coefficients) {
    return new SemiDual(data, slopes, coefficients);
  }

  /** The scale of the objective in its weakest direction, as far as rounding lets it be seen. */
  double curvature() {
    return Math.max(slopes[slopes.length - 1], RESOLUTION * slopes[0]);
  }

  Position at(ConvexPotential potential) {
    return at(potential, guesses(data.target(), slopes));
  }

  /** The position, with the preimages sought from these guesses. */
  Position at(ConvexPotential potential, double[][] guesses) {
    double[][] preimages = Dense.copy(guesses);
    PointSet source = data.source();
    PointSet target = data.target();
    int chunks = (Math.max(source.size(), target.size()) + CHUNK - 1) / CHUNK;
    List<Sums> parts =
        IntStream.range(0, chunks)
            .parallel()
            .map(chunk -> chunk * CHUNK)
            .mapToObj(
                from ->
                    overSource(potential, source, from, from + CHUNK)
                        .plus(overTarget(potential, slopes, target, preimages, from, from + CHUNK)))
            .toList();
    double[] linear = Arrays.copyOf(tilt, potential.size());
    Sums start = new Sums(0, Dense.dot(linear, potential.parameters()), linear);
    Sums total = parts.stream().reduce(start, Sums::plus);
    return new Position(potential, total.value, total.gradient, preimages);
  }

  /** The target's preimages under the Gaussian map. */
  static double[][] guesses(PointSet target, double[] slopes) {
    double[][] guesses = Dense.copy(target.rows());
    for (double[] guess : guesses) {
      Arrays.setAll(guess, j -> guess[j] / slopes[j]);
    }
    return guesses;
  }

  /** The source beside the target's preimages, which agree in law at the optimum. */
  Pair pulledBack(Position position) {
    return new Pair(data.source(), data.target().withRows(position.preimages));
  }

  /**
   * The Gauss-Newton Hessian, mean movesᵀ·(∇²φ)⁻¹·moves. It is averaged over both sides: the source
   * has points where the target has a gap, and the preimages have them in the tails.
   */
  double[][] hessian(Position position) {
    Pair sides = pulledBack(position);
    List<double[][]> halves =
        List.of(sides.source(), sides.target()).parallelStream()
            .map(points -> halfHessian(position.potential, points))
            .toList();
    return Dense.plus(halves.get(0), 1, halves.get(1));
  }

  /** The sums over those of the rows in a range that exist. */
  static Sums overSource(ConvexPotential potential, PointSet source, int from, int to) {
    Jet jet = new Jet(potential.dimension());
    double[] features = new double[potential.size()];
    double[] gradient = new double[features.length];
    double weight = 0;
    for (int i = from; i < Math.min(to, source.size()); i++) {
      potential.features(source.rows()[i], jet, features);
      add(gradient, source.weights()[i], features);
      weight += source.weights()[i];
    }
    // By Euler's theorem, since φ is homogeneous of degree one in its parameters.
    return new Sums(weight, Dense.dot(potential.parameters(), gradient), gradient);
  }

  /** Likewise for the target. It moves those rows of {@code preimages} from guesses to answers. */
  static Sums overTarget(
      ConvexPotential potential,
      double[] slopes,
      PointSet target,
      double[][] preimages,
      int from,
      int to) {
    Jet jet = new Jet(potential.dimension());
    LegendreTransform conjugate = new LegendreTransform(potential, slopes);
    double[] features = new double[potential.size()];
    double[] gradient = new double[features.length];
    double weight = 0;
    double value = 0;
    for (int i = from; i < Math.min(to, target.size()); i++) {
      value += target.weights()[i] * conjugate.at(target.rows()[i], preimages[i]);
      potential.features(preimages[i], jet, features);
      add(gradient, -target.weights()[i], features);
      weight += target.weights()[i];
    }
    return new Sums(weight, value, gradient);
  }

  private static double[][] halfHessian(ConvexPotential potential, PointSet points) {
    int size = potential.size();
    int count = Math.min(points.size(), Math.max(HESSIAN_POINTS, points.size() / 8));
    Jet jet = new Jet(potential.dimension());
    double[][] moves = new double[potential.dimension()][size];
    Gram gram = new Gram(size);
    for (int k = 0; k < count; k++) {
      int i = (int) ((long) k * points.size() / count);
      potential.moves(points.rows()[i], jet, moves);
      potential.expand(points.rows()[i], jet);
      if (Cholesky.factor(jet.hessian())) {
        Cholesky.forward(jet.hessian(), moves);
        for (double[] move : moves) {
          gram.add(points.weights()[i] * points.size() / count / 2, move);
        }
      }
    }
    return gram.sum();
  }

  private static void add(double[] sum, double factor, double[] addend) {
    for (int p = 0; p < sum.length; p++) {
      sum[p] += factor * addend[p];
    }
  }
}
