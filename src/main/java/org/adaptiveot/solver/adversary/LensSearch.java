package org.adaptiveot.solver.adversary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.solver.sample.Pair;

/**
 * Finds the lens that a logistic regression between two samples would gain most by. Each bell is
 * chosen among all centres and widths on a histogram of the residuals, with the others held. The
 * weights are scaled so that a lens's gain is its squared gap in standard errors.
 */
final class LensSearch {
  static final int MOST_BELLS = 4;

  private static final int ROUNDS = 3;

  /**
   * The largest of k squared normal scores is about 2 log k. A lens pays somewhat less, since many
   * faint ones add up to a proof, and one that has found only noise cannot mislead held-out points.
   */
  private static final double PRICE = 1.3;

  private static final double NARROWEST = 0.4;
  private static final double WIDER = Math.sqrt(3);

  /** One search in so many starts from no bell. */
  private static final int OPEN_EVERY = 4;

  /** A column is easier to read than a mixture of them, so a mixture must gain this much more. */
  private static final double OBLIQUE_PRICE = 3;

  /** A Newton step overshoots where the samples are told apart for sure. */
  private static final double LARGEST_AMPLITUDE = 3;

  /** A lens, and its gain less what a search over noise would find. */
  record Find(BinnedLens lens, double merit) {}

  private final BinnedViews views;
  private final SplittableRandom random;
  private final int columns;
  private final int sources;
  private final double[] weights;
  private final double[] logOdds;
  private final double[] residuals;
  private final double[] curvatures;
  private final List<double[]> profiles = new ArrayList<>();
  private final List<BinnedLens.Bell> found = new ArrayList<>();
  private double totalCurvature;
  private double constant;

  LensSearch(Pair pair, BinnedViews views, SplittableRandom random) {
    this.views = views;
    this.random = random;
    columns = pair.dimension();
    sources = pair.source().size();
    double total = 2 / pair.noise();
    weights =
        Dense.joined(
            pair.source().weighing(total).weights(), pair.target().weighing(total).weights());
    logOdds = new double[weights.length];
    residuals = new double[weights.length];
    curvatures = new double[weights.length];
    for (int k = 0; width(k) < BinnedViews.MOST_CUTS; k++) {
      profiles.add(BinnedLens.Bell.profile(width(k)));
    }
    update();
  }

  private static double width(int step) {
    return NARROWEST * Math.pow(WIDER, step);
  }

  double constant() {
    return constant;
  }

  /** A local optimum. A difference that no single view shows is found only from a random start. */
  Find next(int attempt) {
    Find best = new Find(start(attempt), Double.NEGATIVE_INFINITY);
    for (int round = 0; round < MOST_BELLS + ROUNDS; round++) {
      double before = best.merit;
      for (BinnedLens.Bell bell :
          best.lens.bells().size() > 1 || round == 0
              ? best.lens.bells()
              : List.<BinnedLens.Bell>of()) {
        best = better(best, extended(best.lens.without(bell), IntStream.of(bell.view())));
      }
      BinnedLens lens = best.lens;
      if (lens.bells().size() < MOST_BELLS) {
        IntStream unused =
            IntStream.range(0, views.bins().length)
                .filter(k -> lens.bells().stream().noneMatch(bell -> bell.view() == k));
        best = better(best, extended(lens, unused));
      }
      if (best.merit < before + 1) {
        break;
      }
    }
    return best;
  }

  private static Find better(Find a, Find b) {
    return b.merit > a.merit ? b : a;
  }

  /**
   * In turn: no bell, two bells around a random point, and a bell of an earlier lens with another
   * across it, since one difference is often near the next.
   */
  private BinnedLens start(int attempt) {
    BinnedLens open = new BinnedLens(0, List.of());
    if (attempt % OPEN_EVERY == 0) {
      return open;
    }
    int point = random.nextInt(weights.length);
    int choice = random.nextBoolean() ? columns : views.bins().length;
    BinnedLens.Bell first =
        attempt % OPEN_EVERY == 1 || found.isEmpty()
            ? around(point, random.nextInt(choice))
            : found.get(random.nextInt(found.size()));
    int other = random.nextInt(choice);
    return other == first.view() ? open.with(first) : open.with(first).with(around(point, other));
  }

  private BinnedLens.Bell around(int point, int view) {
    double share = Math.pow(Math.max(1, weights.length / 4.0), -random.nextDouble(0.15, 0.45)) / 2;
    return new BinnedLens.Bell(
        view,
        views.bins()[view][point],
        Math.max(NARROWEST, share * views.views().get(view).bins()));
  }

  /** The best of a lens as it is and with one more bell, on any of some views. */
  private Find extended(BinnedLens lens, IntStream candidates) {
    double[] shape = lens.shape(views.bins(), weights.length);
    int[] inside = IntStream.range(0, shape.length).filter(i -> shape[i] > 0).toArray();
    double[][] terms = new double[3][inside.length];
    for (int k = 0; k < inside.length; k++) {
      int i = inside[k];
      terms[0][k] = shape[i] * residuals[i];
      terms[1][k] = shape[i] * curvatures[i];
      terms[2][k] = shape[i] * terms[1][k];
    }
    double price =
        lens.bells().stream().mapToDouble(bell -> price(bell.view(), bell.width())).sum();
    double own = gain(Dense.sum(terms[0]), Dense.sum(terms[1]), Dense.sum(terms[2]));
    Find plain = new Find(lens, lens.bells().isEmpty() ? Double.NEGATIVE_INFINITY : own - price);
    return candidates
        .mapToObj(view -> along(view, lens, price, inside, terms))
        .reduce(plain, LensSearch::better);
  }

  private Find along(int view, BinnedLens lens, double paid, int[] inside, double[][] terms) {
    int bins = views.views().get(view).bins();
    short[] own = views.bins()[view];
    double[] gaps = new double[bins];
    double[] masses = new double[bins];
    double[] squares = new double[bins];
    for (int k = 0; k < inside.length; k++) {
      int bin = own[inside[k]];
      gaps[bin] += terms[0][k];
      masses[bin] += terms[1][k];
      squares[bin] += terms[2][k];
    }
    Find best = new Find(lens, Double.NEGATIVE_INFINITY);
    for (int step = 0; width(step) < 0.6 * bins; step++) {
      double[] profile = profiles.get(step);
      double price = paid + price(view, width(step));
      int stride = Math.max(1, (int) (width(step) / 2));
      for (int at = 0; at < bins - 1 + stride; at += stride) {
        int centre = Math.min(at, bins - 1);
        double gap = 0;
        double mass = 0;
        double square = 0;
        for (int bin = Math.max(0, centre - profile.length + 1);
            bin < Math.min(bins, centre + profile.length);
            bin++) {
          double value = profile[Math.abs(bin - centre)];
          gap += value * gaps[bin];
          mass += value * masses[bin];
          square += value * value * squares[bin];
        }
        double merit = gain(gap, mass, square) - price;
        best =
            merit > best.merit
                ? new Find(lens.with(new BinnedLens.Bell(view, centre, width(step))), merit)
                : best;
      }
    }
    return best;
  }

  /** Beside the constant, and under a standard normal prior on the amplitude. */
  private double gain(double gap, double mass, double square) {
    return gap * gap / (1 + square - mass * mass / totalCurvature);
  }

  private double price(int view, double width) {
    double places = 1 + views.views().get(view).bins() / width;
    return PRICE * Math.log(views.bins().length * places) + (view < columns ? 0 : OBLIQUE_PRICE);
  }

  /** Adds a lens at the amplitude of one Newton step, and returns it. */
  BinnedLens accept(BinnedLens lens) {
    double[] shape = lens.shape(views.bins(), weights.length);
    double mean = Dense.dot(shape, curvatures) / totalCurvature;
    double square = 1;
    for (int i = 0; i < shape.length; i++) {
      shape[i] -= mean;
      square += curvatures[i] * shape[i] * shape[i];
    }
    double amplitude =
        Math.max(
            -LARGEST_AMPLITUDE, Math.min(LARGEST_AMPLITUDE, Dense.dot(shape, residuals) / square));
    double shift = Dense.sum(residuals) / totalCurvature;
    Arrays.setAll(logOdds, i -> logOdds[i] + amplitude * shape[i] + shift);
    constant += shift - amplitude * mean;
    update();
    found.addAll(lens.bells());
    return new BinnedLens(amplitude, lens.bells());
  }

  private void update() {
    Kernel.chosen().exp(-1, logOdds, residuals);
    totalCurvature = 1;
    for (int i = 0; i < weights.length; i++) {
      double chance = 1 / (1 + residuals[i]);
      residuals[i] = weights[i] * ((i < sources ? 1 : 0) - chance);
      curvatures[i] = weights[i] * chance * (1 - chance);
      totalCurvature += curvatures[i];
    }
  }
}
