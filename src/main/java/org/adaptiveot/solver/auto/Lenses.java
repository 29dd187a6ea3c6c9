package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.auto.Scan.Finding;
import org.adaptiveot.solver.auto.Scan.Site;

/**
 * The Gaussians under which two samples still differ, beyond their means and covariances.
 *
 * @param gaussians of amplitude zero, each significant given those before it
 * @param largestGap in standard errors, whether or not it is significant
 * @param divergence to second order, the KL divergence that the Gaussians' gaps prove
 * @param whitening takes the target to unit covariance, less the directions in which it is flat
 */
record Lenses(
    List<Gaussian> gaussians, double largestGap, double divergence, double[][] whitening) {

  /** In standard errors. A search over noise finds about 3. */
  private static final double SIGNIFICANT = 4.5;

  /**
   * The first layer blurs a jump whose place is in doubt, which leaves a little mass in the gap on
   * purpose. A lens lets this much pass for each standard error, in units of 1/√n.
   */
  private static final double BLUR = 0.15;

  private static final int MAX_LENSES = 8;

  /** A variance below this share of the largest is too thin for a lens. */
  static final double THIN = 1e-8;

  static Lenses between(Pair pair, Ties ties, SplittableRandom random) {
    Spectrum spectrum = Spectrum.of(Moments.of(pair.target().block()).covariance());
    double floor = Math.max(THIN * spectrum.values()[0], GaussianMap.FLAT);
    double[][] whitening = new double[spectrum.countAbove(floor)][];
    if (whitening.length == 0) {
      return new Lenses(List.of(), 0, 0, whitening);
    }
    // The symmetric root does not depend on how a nearly round covariance's axes come out.
    boolean full = whitening.length == pair.dimension();
    double[][] root = spectrum.atLeast(floor).power(-0.5);
    Arrays.setAll(
        whitening,
        k -> full ? root[k] : Dense.times(1 / Math.sqrt(spectrum.values()[k]), spectrum.axes()[k]));
    double[][] precision = spectrum.atLeast(floor).matrix(v -> 1 / (v > floor ? v : 1));
    double[][] covariance = spectrum.power(1);

    Scan scan = new Scan(pair.times(whitening), ties.width());
    scan.know(quadratics(scan.points()));
    List<Gaussian> gaussians = new ArrayList<>();
    double slack = BLUR * BLUR * pair.noise();
    double roundSlack = slack / whitening.length;
    double largestGap = 0;
    double squares = 0;
    while (gaussians.size() < MAX_LENSES) {
      Finding round =
          scan.search(site -> Math.abs(scan.score(round(scan, site), roundSlack)), random);
      Finding ridge =
          whitening.length == 1
              ? round
              : scan.search(site -> Math.abs(scan.score(ridge(scan, site), slack)), random);
      boolean isRound = round.score() >= ridge.score();
      Finding best = isRound ? round : ridge;
      largestGap = Math.max(largestGap, best.score());
      if (best.score() < SIGNIFICANT) {
        break;
      }
      Site site = best.site();
      squares += best.score() * best.score();
      scan.know(isRound ? round(scan, site) : ridge(scan, site));
      double[][] back = Dense.transposed(whitening);
      double[] centre = Dense.times(covariance, Dense.times(back, site.centre()));
      double[] shape = isRound ? upperRoot(precision) : Dense.times(back, site.direction());
      Family family = isRound ? Family.GENERAL : Family.DIRECTIONAL;
      gaussians.add(new Gaussian(family, 0, centre, Dense.times(1 / site.width(), shape)));
    }
    return new Lenses(gaussians, largestGap, squares * pair.noise() / 2, whitening);
  }

  /** The monomials of degree one and two at each point, one array for each. */
  static double[][] quadratics(double[][] points) {
    return ConvexPotential.diagonal(new double[points[0].length]).features(points);
  }

  private static double[] round(Scan scan, Site site) {
    return bell(scan.squaredDistances(site), site.width());
  }

  private static double[] ridge(Scan scan, Site site) {
    double[] squares = scan.along(site);
    Kernel.chosen().multiply(squares, 0, squares, 0, squares, 0, squares.length);
    return bell(squares, site.width());
  }

  private static double[] bell(double[] squares, double width) {
    Kernel kernel = Kernel.chosen();
    kernel.affine(-0.5 / (width * width), squares, 0, 0, squares, 0, squares.length);
    kernel.exp(1, squares, 0, squares, 0, squares.length);
    return squares;
  }

  /** The upper triangular V with VᵀV = precision, row by row. */
  private static double[] upperRoot(double[][] precision) {
    double[][] root = Dense.transposed(Cholesky.ofRaised(precision, 1e-14));
    return IntStream.range(0, root.length)
        .boxed()
        .flatMapToDouble(i -> Arrays.stream(root[i], i, root.length))
        .toArray();
  }
}
