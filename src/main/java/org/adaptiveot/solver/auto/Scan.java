package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;

/**
 * Looks for a function whose means over two sets of points differ by more than sampling explains,
 * once the known features are accounted for. The points should be roughly whitened.
 */
final class Scan {
  private static final int FIRST_DRAWS = 60;
  private static final int GENERATIONS = 5;
  private static final int PARENTS = 3;
  private static final int CHILDREN = 4;
  private static final double WIDEST = 1.5;
  private static final double FINEST = 1e-3;

  /**
   * The known features never count as explaining more of a function's variance than all but this.
   */
  private static final double UNEXPLAINED = 1e-4;

  /** Where a function sits, which way it faces (a unit vector) and how wide it is. */
  record Site(double[] centre, double[] direction, double width) {}

  /** A site and its gap in standard errors. */
  record Finding(Site site, double score) {}

  private final Kernel kernel = Kernel.chosen();
  private final double[][] points;
  private final double[][] columns;
  private final double[] weights;
  private final int sourceSize;
  private final double[] noiseRoots;
  private final double[] chance;
  private final double noisePerChance;
  private final double narrowest;
  private final double finest;
  private final List<double[]> known = new ArrayList<>();
  private double[][] covariance = {};
  private double[][] factor = {};
  private double[] gaps = {};
  private double[] whitenedGaps = {};

  Scan(Pair pair) {
    this(pair, 0);
  }

  /** A scan that tries no site narrower than this. */
  Scan(Pair pair, double finest) {
    this.finest = finest;
    points =
        Stream.concat(Arrays.stream(pair.source().rows()), Arrays.stream(pair.target().rows()))
            .toArray(double[][]::new);
    columns = Dense.transposed(points);
    sourceSize = pair.source().size();
    weights = Dense.joined(pair.source().weights(), pair.target().weights());
    chance = Dense.joined(pair.source().chance(), pair.target().chance());
    noisePerChance = pair.noise() / Math.max(Arrays.stream(chance).sum(), Double.MIN_NORMAL);
    noiseRoots = new double[points.length];
    Arrays.setAll(
        noiseRoots,
        i -> Math.sqrt(weights[i] * (i < sourceSize ? pair.source() : pair.target()).noise()));
    narrowest = Math.max(finest, Math.min(0.3, Math.max(0.02, 3 * Math.sqrt(pair.noise()))));
  }

  /** The source's points, then the target's. Functions are given by their values on these. */
  double[][] points() {
    return points;
  }

  /** The covariance of the known features' gaps. */
  double[][] covariance() {
    return covariance;
  }

  /** Adds to the known features, and takes over their arrays. */
  void know(double[]... features) {
    gaps = Arrays.copyOf(gaps, known.size() + features.length);
    for (double[] feature : features) {
      gaps[known.size()] = standardise(feature);
      known.add(feature);
    }
    covariance = Gram.of(known.toArray(double[][]::new));
    factor = Cholesky.ofRaised(covariance, 1e-8);
    whitenedGaps = gaps.clone();
    Cholesky.forward(factor, whitenedGaps);
  }

  /** The function's gap, source minus target, in standard errors. It overwrites the values. */
  double score(double[] values) {
    return score(values, 0);
  }

  /** The same, with a variance added to the gap's own. */
  double score(double[] values, double slack) {
    double withinCells = varianceWithinCells(values);
    double gap = standardise(values);
    double variance = kernel.dot(values, 0, values, 0, values.length);
    // Cells have the right moments, so they err in a function only as far as it is rough in them.
    double roughness = withinCells > 0 ? Math.min(1, withinCells * noisePerChance / variance) : 0;
    double[] shared = new double[known.size()];
    Arrays.setAll(shared, p -> kernel.dot(known.get(p), 0, values, 0, values.length));
    Cholesky.forward(factor, shared);
    double left =
        Math.max(0, variance - Dense.dot(shared, shared))
            + UNEXPLAINED * variance
            + roughness * withinCells
            + slack;
    return left > 0 ? (gap - Dense.dot(shared, whitenedGaps)) / Math.sqrt(left) : 0;
  }

  /** The best site found by random draws, and then by small changes to the best few. */
  Finding search(ToDoubleFunction<Site> merit, SplittableRandom random) {
    List<Finding> best = new ArrayList<>();
    List<Site> sites = Stream.generate(() -> draw(random)).limit(FIRST_DRAWS).toList();
    for (int generation = 0; generation <= GENERATIONS; generation++) {
      best.addAll(sites.parallelStream().map(s -> new Finding(s, merit.applyAsDouble(s))).toList());
      best.sort(Comparator.comparingDouble(Finding::score).reversed());
      best.subList(PARENTS, best.size()).clear();
      sites = new ArrayList<>();
      for (int k = 0; k < PARENTS * CHILDREN; k++) {
        sites.add(vary(best.get(k % PARENTS).site(), random));
      }
    }
    return best.get(0);
  }

  /** Each point's signed distance from the site's centre along its direction. */
  double[] along(Site site) {
    double[] along = new double[points.length];
    Arrays.fill(along, -Dense.dot(site.direction, site.centre));
    for (int j = 0; j < columns.length; j++) {
      kernel.scaleAdd(site.direction[j], columns[j], along, along, along.length);
    }
    return along;
  }

  /** Each point's squared distance from the site's centre. */
  double[] squaredDistances(Site site) {
    double[] squares = new double[points.length];
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double centre = site.centre[j];
      for (int i = 0; i < squares.length; i++) {
        squares[i] += (column[i] - centre) * (column[i] - centre);
      }
    }
    return squares;
  }

  /**
   * The variance that a gap would have if the summaries' points were not moved to fit their cells.
   */
  private double varianceWithinCells(double[] values) {
    double sum = 0;
    for (int i = 0; i + 1 < values.length; i++) {
      sum += chance[i] * (values[i + 1] - values[i]) * (values[i + 1] - values[i]);
    }
    return sum / 2;
  }

  /** Centres the values and scales by its noise, so that dot products are covariances of gaps. */
  private double standardise(double[] values) {
    double sourceMean = kernel.dot(weights, 0, values, 0, sourceSize);
    double targetMean = kernel.dot(weights, 0, values, 0, values.length) - sourceMean;
    double middle = (sourceMean + targetMean) / 2;
    kernel.affine(1, values, 0, -middle, values, 0, values.length);
    kernel.multiply(values, 0, noiseRoots, 0, values, 0, values.length);
    return sourceMean - targetMean;
  }

  private Site draw(SplittableRandom random) {
    double[] centre = points[random.nextInt(points.length)];
    double[] direction = normal(random);
    if (random.nextInt(4) == 0) {
      // Columns often change one by one, and the Gaussian map's axes tend to follow them.
      direction = Dense.identity(centre.length)[random.nextInt(centre.length)];
    }
    direction = unit(direction);
    if (random.nextInt(3) == 0) {
      // The distance to another point finds the scale of a tight mode, or of a heavy tail's bulk.
      double[] span = Dense.plus(points[random.nextInt(points.length)], -1, centre);
      return new Site(centre, direction, bounded(Math.abs(Dense.dot(span, direction)) / 2, FINEST));
    }
    double width = narrowest * Math.pow(WIDEST / narrowest, Math.sqrt(random.nextDouble()));
    double pull = random.nextBoolean() ? 1 : random.nextDouble();
    return new Site(Dense.times(pull, centre), direction, width);
  }

  private Site vary(Site site, SplittableRandom random) {
    double reach = Math.pow(0.2, random.nextDouble()) / Math.sqrt(columns.length);
    double stride = Math.max(site.width, Math.min(0.4, 4 * site.width));
    double width = site.width * Math.exp(0.4 * random.nextGaussian());
    return new Site(
        Dense.plus(site.centre, reach * stride, normal(random)),
        unit(Dense.plus(site.direction, reach * Math.min(0.7, 2 * stride), normal(random))),
        bounded(width, Math.min(narrowest, site.width)));
  }

  private double bounded(double width, double least) {
    return Math.min(WIDEST, Math.max(Math.max(finest, least), width));
  }

  private double[] normal(SplittableRandom random) {
    double[] vector = new double[columns.length];
    Arrays.setAll(vector, j -> random.nextGaussian());
    return vector;
  }

  private static double[] unit(double[] vector) {
    return Dense.times(1 / Dense.norm(vector), vector);
  }
}
