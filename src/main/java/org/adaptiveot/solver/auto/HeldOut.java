package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;

/**
 * Scores a map on points that it was not fitted to.
 *
 * @param map from the source's frame to the target's
 */
record HeldOut(Problem problem, BlockFunction map) {
  private static final int NEWTON_STEPS = 12;

  /** The adversary's values are cut off here, so that no single point decides the estimate. */
  private static final double LARGEST_LOG_RATIO = 4;

  /** The directions of a wide problem that the adversary chooses. */
  private static final int PURSUED = 4;

  /** An estimate of a divergence, in nats. */
  record Bound(double value, double standardError) {}

  /**
   * The mean of ‖T(x) − x + travel‖ᵖ. Only the difference from the Gaussian map's cost is taken
   * from the held-out points, which leaves far less to chance.
   */
  double cost(double[] travel, double power) {
    PointSet heldOut = problem.heldOut().source();
    BlockFunction gaussian = problem.gaussian().layer();
    if (power == 2 && Dense.norm(travel) > 0) {
      // Between centred samples the square splits exactly.
      return Dense.dot(travel, travel) + cost(new double[travel.length], 2);
    }
    double own = cost(heldOut, map, travel, power);
    double corrected =
        own
            - cost(heldOut, gaussian, travel, power)
            + cost(problem.all().source(), gaussian, travel, power);
    return corrected > 0 ? corrected : own;
  }

  /**
   * The Donsker-Varadhan bound on KL(mapped source ‖ target). Its adversary has quadratics and
   * lenses, and is fitted by logistic regression to the points that are not held out.
   */
  Bound divergence() {
    SplittableRandom random = new SplittableRandom(~problem.seed());
    Pair training = problem.rest().after(map);
    Pair unseen = problem.heldOut().after(map);
    if (problem.isWide()) {
      double[][] view = view(training, random);
      training = training.times(view);
      unseen = unseen.times(view);
    }
    Lenses lenses = Lenses.between(training, problem.ties(), random);
    if (lenses.whitening().length == 0) {
      return new Bound(0, 0);
    }
    double[] adversary = regress(featuresOf(training, lenses));
    Pair test = featuresOf(unseen, lenses);
    Moments gain = moments(test.source(), row -> logRatio(adversary, row));
    Moments mass = moments(test.target(), row -> Math.exp(logRatio(adversary, row)));
    double variance =
        gain.covariance()[0][0] / gain.effectiveSize()
            + Math.pow(mass.radius() / mass.mean()[0], 2) / mass.effectiveSize();
    return new Bound(Math.max(0, gain.mean()[0] - Math.log(mass.mean()[0])), Math.sqrt(variance));
  }

  private static Moments moments(PointSet points, ToDoubleFunction<double[]> function) {
    double[][] values = {Arrays.stream(points.rows()).mapToDouble(function).toArray()};
    return Moments.of(new Block(values, points.weights(), 0));
  }

  /** The directions in which a wide pair differs most, and the target's two longest axes. */
  private static double[][] view(Pair pair, SplittableRandom random) {
    Spectrum spectrum = Spectrum.of(Moments.of(pair.target().block()).covariance());
    int rank = spectrum.countAbove(Math.max(Lenses.THIN * spectrum.values()[0], GaussianMap.FLAT));
    List<double[]> view = new ArrayList<>(List.of(spectrum.axes()[0], spectrum.axes()[1]));
    if (rank > view.size()) {
      double[] spreads = Arrays.stream(spectrum.values(), 0, rank).map(Math::sqrt).toArray();
      double[][] whitening = new double[rank][];
      Arrays.setAll(whitening, k -> Dense.times(1 / spreads[k], spectrum.axes()[k]));
      new DirectionSearch(pair.times(whitening), spreads)
          .search(new double[0][], random).stream()
              .limit(PURSUED)
              .map(lead -> Dense.times(Dense.transposed(whitening), lead.direction()))
              .forEach(view::add);
    }
    return view.toArray(double[][]::new);
  }

  private static double cost(PointSet points, BlockFunction map, double[] travel, double power) {
    double[][] images = points.push(map).rows();
    double sum = 0;
    for (int i = 0; i < images.length; i++) {
      double[] move = Dense.plus(Dense.plus(images[i], -1, points.rows()[i]), 1, travel);
      sum += points.weights()[i] * Math.pow(Dense.norm(move), power);
    }
    return sum;
  }

  private static double logRatio(double[] adversary, double[] features) {
    double value = Dense.dot(adversary, features);
    return Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, value));
  }

  private static Pair featuresOf(Pair pair, Lenses lenses) {
    return new Pair(featuresOf(pair.source(), lenses), featuresOf(pair.target(), lenses));
  }

  private static PointSet featuresOf(PointSet points, Lenses lenses) {
    List<double[]> columns =
        new ArrayList<>(List.of(Lenses.quadratics(points.times(lenses.whitening()).rows())));
    Block block = points.block();
    for (Gaussian lens : lenses.gaussians()) {
      columns.add(Expansion.of(block.dimension(), List.of(lens.withAmplitude(1))).values(block));
    }
    double[] constant = new double[points.size()];
    Arrays.fill(constant, 1);
    columns.add(constant);
    return points.withRows(Dense.transposed(columns.toArray(double[][]::new)));
  }

  /** The coefficients of the log-odds that a row of features is the source's, under a ridge. */
  private static double[] regress(Pair features) {
    int size = features.dimension();
    double ridge = features.noise();
    double[] coefficients = new double[size];
    double promised = Double.POSITIVE_INFINITY;
    for (int k = 0; k < NEWTON_STEPS && promised > ridge / 10; k++) {
      Gram curvature = new Gram(size);
      double[] pull = Dense.times(-ridge, coefficients);
      for (int label = 0; label < 2; label++) {
        PointSet side = label == 1 ? features.source() : features.target();
        for (int i = 0; i < side.size(); i++) {
          double chance = 1 / (1 + Math.exp(-Dense.dot(coefficients, side.rows()[i])));
          pull = Dense.plus(pull, side.weights()[i] * (label - chance), side.rows()[i]);
          // The floor shortens the steps where the two sides are told apart for sure.
          curvature.add(side.weights()[i] * Math.max(0.02, chance * (1 - chance)), side.rows()[i]);
        }
      }
      double[] step = pull.clone();
      double[][] hessian = Dense.plus(curvature.sum(), ridge, Dense.identity(size));
      Cholesky.solve(Cholesky.ofRaised(hessian, 1e-12), step);
      promised = Dense.dot(step, pull);
      coefficients = Dense.plus(coefficients, 1, step);
    }
    return coefficients;
  }
}
