package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Lbfgs;
import org.adaptiveot.solver.map.Affine;

/**
 * The {@link SemiDual} objective of a {@link RidgePotential}, with a weak prior. The quadratic's
 * part follows from the samples' moments, so the work for each point is only linear in the
 * dimension.
 */
final class RidgeObjective {
  /** Points in one parallel task. It is fixed, so that sums do not depend on the cores. */
  private static final int CHUNK = 512;

  // These two are in units of the noise. The barrier is that of Prior.
  private static final double BARRIER = 0.02;
  private static final double PRIOR = 0.3;

  /** The width of a bend that the prior favours, in standard deviations. */
  private static final double USUAL_WIDTH = 0.2;

  private final Pair data;
  private final double[] slopes;
  private final List<Block> source;
  private final List<Block> target;
  private final Moments sourceMoments;
  private final Moments targetMoments;

  /** For each target point, the ridges' slopes at its last preimage. */
  private final double[][] pushes;

  /** The pair is in the coordinates of the Gaussian map that has these slopes. */
  RidgeObjective(Pair data, double[] slopes) {
    this.data = data;
    this.slopes = slopes;
    source = chunks(data.source().block());
    target = chunks(data.target().block());
    sourceMoments = Moments.of(MemorySample.of(source));
    targetMoments = Moments.of(MemorySample.of(target));
    pushes = new double[data.target().size()][0];
  }

  /**
   * The value and gradient; the value is not finite unless the quadratic is strictly convex and the
   * ridges moderate.
   */
  Lbfgs.Evaluation at(RidgePotential potential) {
    double[] x = potential.parameters();
    Affine quadratic = potential.quadratic();
    double[][] inverse = Cholesky.inverse(quadratic.matrix());
    if (inverse.length == 0 || !potential.ridges().stream().allMatch(Ridge::isModerate)) {
      return new Lbfgs.Evaluation(x, Double.POSITIVE_INFINITY, new double[x.length]);
    }
    int d = slopes.length;
    double[][] w = potential.directions();
    Sums from = total(source, block -> overSource(potential, block));
    Sums to = overTarget(potential, quadratic.shift(), inverse);

    // The moments of y = v − shift, then of y − Wᵀg, which the inverse takes to the preimages.
    double[] mean = Dense.plus(targetMoments.mean(), -1, quadratic.shift());
    double[][] second = secondMoments(targetMoments.covariance(), mean);
    double[][] own = secondMoments(sourceMoments.covariance(), sourceMoments.mean());
    double value = from.value - to.value + Dense.dot(quadratic.shift(), sourceMoments.mean());
    for (int i = 0; i < d; i++) {
      second[i][i] += 2 * BARRIER * data.noise() * slopes[i] * slopes[i];
      value += (Dense.dot(quadratic.matrix()[i], own[i]) + Dense.dot(inverse[i], second[i])) / 2;
    }
    double[][] pulled = new double[w.length][];
    for (int k = 0; k < w.length; k++) {
      double[] withY = Dense.plus(to.withPoints[k], -to.means[k], quadratic.shift());
      pulled[k] = withY.clone();
      for (int l = 0; l < w.length; l++) {
        Dense.addTo(pulled[k], 0, -to.products[k][l], w[l]);
      }
      Dense.addTo(mean, 0, -to.means[k], w[k]);
      for (int i = 0; i < d; i++) {
        Dense.addTo(second[i], 0, -w[k][i], pulled[k]);
        Dense.addTo(second[i], 0, -withY[i], w[k]);
      }
    }
    double[][] secondGap = Dense.plus(own, -1, Dense.times(inverse, Dense.times(second, inverse)));
    double[] meanGap = Dense.plus(sourceMoments.mean(), -1, Dense.times(inverse, mean));

    double[] gradient = new double[x.length];
    for (int i = 0; i < d; i++) {
      Dense.addTo(gradient, i * d, 0.5, secondGap[i]);
    }
    Dense.addTo(gradient, d * d, 1, meanGap);
    for (int k = 0; k < w.length; k++) {
      Ridge ridge = potential.ridges().get(k);
      int at = potential.start(k);
      double[] spread = Dense.times(secondGap, w[k]);
      Dense.addTo(
          gradient, at, 1, Dense.plus(from.withPoints[k], -1, Dense.times(inverse, pulled[k])));
      Dense.addTo(gradient, at, -ridge.means()[1], meanGap);
      Dense.addTo(gradient, at, -ridge.means()[2], spread);
      Dense.addTo(gradient, at + d, 1, Dense.plus(from.features[k], -1, to.features[k]));
      for (int j = 0; j < ridge.bends().size(); j++) {
        double[] ofMeans =
            ridge
                .bends()
                .get(j)
                .derivativesOfMeans(Dense.dot(w[k], meanGap), Dense.dot(w[k], spread) / 2);
        Dense.addTo(gradient, at + d + Bend.SIZE * j, -1, ofMeans);
      }
      value += addPrior(ridge, gradient, at);
    }
    return new Lbfgs.Evaluation(x, value, gradient);
  }

  /** Roughly the Hessian's diagonal, as if the source and the map were Gaussian. */
  double[] diagonal(RidgePotential potential) {
    int d = slopes.length;
    double[] diagonal = new double[potential.start(potential.ridges().size())];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        diagonal[i * d + j] = (1 / slopes[i] + 1 / slopes[j]) / 2;
      }
      diagonal[d * d + i] = 1 / slopes[i];
    }
    Profile normal = Profile.normal();
    for (int k = 0; k < potential.ridges().size(); k++) {
      Ridge ridge = potential.ridges().get(k);
      int at = potential.start(k);
      double floor = PRIOR * data.noise() * ridge.stiffness();
      double push =
          normal.effort(z -> ridge.bends().stream().mapToDouble(bend -> bend.moves(z)[0]).sum());
      double turn =
          normal.variance(z -> ridge.bends().stream().mapToDouble(bend -> bend.moves(z)[3]).sum());
      for (int i = 0; i < d; i++) {
        diagonal[at++] = push / slopes[i] + turn / ridge.stiffness() + floor;
      }
      for (Bend bend : ridge.bends()) {
        for (int p = 0; p < Bend.SIZE; p++) {
          int parameter = p;
          diagonal[at++] = normal.effort(z -> bend.moves(z)[parameter]) / ridge.stiffness() + floor;
        }
      }
    }
    return diagonal;
  }

  /** The source beside the target's preimages, which agree in law at the optimum. */
  Pair pulledBack(RidgePotential potential) {
    Affine quadratic = potential.quadratic();
    double[][] inverse = Cholesky.inverse(quadratic.matrix());
    overTarget(potential, quadratic.shift(), inverse);
    double[][] w = potential.directions();
    double[][] rows = new double[pushes.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = Dense.plus(data.target().rows()[i], -1, quadratic.shift());
      for (int k = 0; k < w.length; k++) {
        Dense.addTo(rows[i], 0, -pushes[i][k], w[k]);
      }
    }
    return new Pair(data.source(), data.target().withRows(rows).times(inverse));
  }

  /** Holds the direction at unit length, and each bend near the data and of a usual size. */
  private double addPrior(Ridge ridge, double[] gradient, int at) {
    double weight = PRIOR * data.noise() * ridge.stiffness();
    double[] usual = new Bend(ridge.stiffness(), 0, USUAL_WIDTH).parameters();
    double excess = Dense.dot(ridge.direction(), ridge.direction()) - 1;
    Dense.addTo(gradient, at, 2 * weight * excess, ridge.direction());
    double squares = excess * excess;
    for (int j = 0; j < ridge.bends().size(); j++) {
      double[] off = Dense.plus(ridge.bends().get(j).parameters(), -1, usual);
      Dense.addTo(gradient, at + slopes.length + Bend.SIZE * j, weight, off);
      squares += Dense.dot(off, off);
    }
    return weight * squares / 2;
  }

  private static Sums overSource(RidgePotential potential, Block block) {
    Sums sums = Sums.of(potential.ridges(), block, block.times(potential.directions()).columns());
    double value = 0;
    for (double[] features : sums.features) {
      for (int p = 0; p < features.length; p += Bend.SIZE) {
        value += features[p]; // a bend is its own derivative in log height
      }
    }
    return sums.withValue(value);
  }

  private Sums overTarget(RidgePotential potential, double[] shift, double[][] inverse) {
    double[][] w = potential.directions();
    double[][] toPlaces = Dense.times(w, inverse);
    double[][] coupling =
        Arrays.stream(toPlaces).map(row -> Dense.times(w, row)).toArray(double[][]::new);
    double[] origin = Dense.times(toPlaces, shift);
    double tolerance =
        1e-5 * potential.ridges().stream().mapToDouble(Ridge::stiffness).min().orElse(1);
    return total(
        target,
        block -> {
          RidgeConjugate conjugate = new RidgeConjugate(potential.ridges(), coupling, tolerance);
          Block places = block.times(toPlaces);
          double value = 0;
          for (int i = 0; i < block.size(); i++) {
            int row = (int) block.firstRow() + i;
            pushes[row] = Arrays.copyOf(pushes[row], w.length);
            double[] z = Dense.plus(places.row(i), -1, origin);
            value += block.weights()[i] * conjugate.solve(z, pushes[row]);
            for (int k = 0; k < w.length; k++) {
              places.columns()[k][i] = z[k];
            }
          }
          return Sums.of(potential.ridges(), block, places.columns()).withValue(value);
        });
  }

  private static Sums total(List<Block> chunks, Function<Block, Sums> part) {
    return chunks.parallelStream().map(part).toList().stream().reduce(Sums::plus).orElseThrow();
  }

  private static List<Block> chunks(Block all) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + CHUNK)
        .mapToObj(from -> all.slice(from, Math.min(all.size(), from + CHUNK)))
        .toList();
  }

  private static double[][] secondMoments(double[][] covariance, double[] mean) {
    double[][] second = new double[mean.length][];
    Arrays.setAll(second, i -> Dense.plus(covariance[i], mean[i], mean));
    return second;
  }

  /**
   * Weighted sums over points, for each ridge.
   *
   * @param features the derivatives of its value in its bends' parameters
   * @param means its slope
   * @param withPoints its slope times the point
   * @param products its slope times each ridge's
   */
  private record Sums(
      double value,
      double[][] features,
      double[] means,
      double[][] withPoints,
      double[][] products) {
    /** Ridge k is taken at {@code places[k]}. */
    static Sums of(List<Ridge> ridges, Block block, double[][] places) {
      int count = ridges.size();
      int n = block.size();
      double[][] features = new double[count][];
      double[][] slopes = new double[count][n];
      for (int k = 0; k < count; k++) {
        List<Bend> bends = ridges.get(k).bends();
        features[k] = new double[Bend.SIZE * bends.size()];
        for (int j = 0; j < bends.size(); j++) {
          for (int i = 0; i < n; i++) {
            slopes[k][i] +=
                bends
                    .get(j)
                    .addFeatures(places[k][i], block.weights()[i], features[k], Bend.SIZE * j);
          }
        }
      }
      double[][] withPoints = new double[count][];
      double[][] products = new double[count][];
      for (int k = 0; k < count; k++) {
        withPoints[k] = block.sums(slopes[k]);
        products[k] = block.withColumns(slopes).sums(slopes[k]);
      }
      return new Sums(0, features, Dense.times(slopes, block.weights()), withPoints, products);
    }

    Sums withValue(double other) {
      return new Sums(other, features, means, withPoints, products);
    }

    Sums plus(Sums other) {
      return new Sums(
          value + other.value,
          Dense.plus(features, 1, other.features),
          Dense.plus(means, 1, other.means),
          Dense.plus(withPoints, 1, other.withPoints),
          Dense.plus(products, 1, other.products));
    }
  }
}
