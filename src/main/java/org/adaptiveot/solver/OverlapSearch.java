package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.map.Frame;
import org.adaptiveot.solver.map.KeptRegion;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.sample.Cells;
import org.adaptiveot.solver.sample.FramedSample;
import org.adaptiveot.solver.sample.GaussianMap;
import org.adaptiveot.solver.sample.Marginal;
import org.adaptiveot.solver.sample.Pilot;

/**
 * Finds the parts of two samples that have a counterpart in the other. Each sample is cut into
 * cells. The samples are aligned, the cells are matched by {@link PartialTransport}, and the
 * matched mass gives the next alignment, as in trimmed ICP (Chetverikov and others, 2002).
 *
 * <p>Aligned samples are centred and have a radius of one, which is the unit of the lengths here.
 */
final class OverlapSearch {
  private static final int PILOT_POINTS = 1 << 15;
  private static final int CELLS = 192;
  private static final int ROUNDS = 3;

  /** The first alignment trusts this share of each sample, the part nearest its median. */
  private static final double BULK = 0.75;

  /**
   * That part then grows, or shrinks, to all within this many of its radii that no gap cuts off.
   */
  private static final double CORE = 2.5;

  private static final int CORE_STEPS = 10;

  /** The farthest counterpart of a cell near the centre. */
  private static final double REACH = 1;

  /** Tails are sparse, so a pair's squared reach grows by this times the nearer one's square. */
  private static final double TAIL_REACH = 0.25;

  /** A cell can be the counterpart of this many times its mass, since the map bends densities. */
  private static final double CAPACITY = 1.5;

  /** A loose match has this many times the reach and the capacity. */
  private static final double LOOSELY = 2.5;

  /** Cells within this share of their reach are kept or left out together. */
  private static final double NEIGHBOURHOOD = 0.7;

  /** The share of a neighbourhood that must find counterparts for it to be kept. */
  private static final double MOSTLY = 2 / 3.0;

  /** A sample as its cells' moments, in a frame of its own. */
  private record Tiling(Frame frame, List<Moments> cells, double[] masses) {
    /** In the frame of the columns' medians, which is scaled to the bulk's radius. */
    static Tiling of(Sample sample, Moments moments, double[] units, long seed) {
      Block drawn = Pilot.of(moments, PILOT_POINTS, seed).draw(sample);
      double[] median = new double[units.length];
      Arrays.setAll(median, j -> Marginal.of(drawn.columns()[j], drawn.weights()).quantile(0.5));
      double[] distances =
          Arrays.stream(new Frame(median, units).enter(drawn).rows())
              .mapToDouble(Dense::norm)
              .toArray();
      double radius = Marginal.of(distances, drawn.weights()).quantile(BULK);
      double spread = FramedSample.centred(moments, units).radius();
      Frame frame =
          new Frame(median, Dense.times(radius > 0 ? radius : spread > 0 ? spread : 1, units));
      List<Moments> cells = Cells.of(frame.enter(drawn), CELLS);
      return new Tiling(frame, cells, cells.stream().mapToDouble(Moments::weight).toArray());
    }

    double[][] centres() {
      return cells.stream().map(Moments::mean).toArray(double[][]::new);
    }

    /** The moments of these shares of the cells, of which one at least is positive. */
    Moments of(double[] shares) {
      return IntStream.range(0, shares.length)
          .filter(k -> shares[k] > 0)
          .mapToObj(
              k ->
                  new Moments(
                      1, shares[k] * masses[k], 0, cells.get(k).mean(), cells.get(k).covariance()))
          .reduce(Moments::plus)
          .orElseThrow(
              () ->
                  new InputException(
                      "No part of the samples has a counterpart in the other, even after a shift and"
                          + " a scaling. Give the share of strays, or fit a map that is not partial."));
    }

    /** One for each cell of the sample's core, which no far mass has a say in; else zero. */
    double[] core() {
      double[] shares = within(new double[frame.centre().length], 1);
      for (int step = 0; step < CORE_STEPS; step++) {
        Moments core = of(shares);
        shares = joined(within(core.mean(), CORE * core.radius()), shares, REACH * core.radius());
      }
      return shares;
    }

    /** Those of the candidates that lie no further than this from one of the members. */
    private double[] joined(double[] candidates, double[] members, double distance) {
      double[][] centres = centres();
      double[] joined = new double[centres.length];
      for (int i = 0; i < centres.length; i++) {
        for (int k = 0; k < centres.length && joined[i] < candidates[i]; k++) {
          joined[i] =
              Dense.squaredDistance(centres[i], centres[k]) <= distance * distance ? members[k] : 0;
        }
      }
      return joined;
    }

    private double[] within(double[] centre, double distance) {
      double[] squares =
          Arrays.stream(centres())
              .mapToDouble(mean -> Dense.squaredDistance(mean, centre))
              .toArray();
      double bar = Math.max(distance * distance, Marginal.of(squares, masses).quantile(BULK));
      return Arrays.stream(squares).map(square -> square <= bar ? 1 : 0).toArray();
    }

    KeptRegion region(double[] shares) {
      Moments kept = of(shares);
      double radius = kept.radius() > 0 ? kept.radius() : 1;
      double[] reaches = new double[shares.length];
      Arrays.setAll(
          reaches,
          k ->
              cells.get(k).radius()
                  + Math.sqrt(
                      REACH * REACH * radius * radius
                          + TAIL_REACH * Dense.squaredDistance(cells.get(k).mean(), kept.mean())));
      return new KeptRegion(frame, centres(), shares, reaches);
    }
  }

  private OverlapSearch() {}

  /**
   * Two passes over each sample.
   *
   * @param strays the share of each sample to leave out, or zero to find it from the data
   */
  static Overlap between(Sample source, Sample target, double[] units, double strays, long seed) {
    Tiling from =
        Tiling.of(source, FramedSample.checked(Moments.of(source), "The source"), units, seed);
    Tiling to =
        Tiling.of(target, FramedSample.checked(Moments.of(target), "The target"), units, seed);
    double[] fromShares = from.core();
    double[] toShares = to.core();
    for (int round = 0; round < ROUNDS; round++) {
      // Half of the Gaussian map for each, after which they have the same covariance.
      Moments a = from.of(fromShares);
      Moments b = to.of(toShares);
      Spectrum map = Spectrum.of(GaussianMap.between(a.covariance(), b.covariance()).matrix());
      double[][] x = aligned(from.centres(), a, map.power(0.5));
      double[][] y = aligned(to.centres(), b, map.power(-0.5));
      if (strays > 0) {
        var plan = PartialTransport.ofMass(costs(x, y, 0), from.masses, to.masses, 1 - strays);
        Arrays.setAll(fromShares, i -> Math.min(1, plan.sent(i) / from.masses[i]));
        Arrays.setAll(toShares, j -> Math.min(1, plan.received(j) / to.masses[j]));
      } else {
        fromShares = kept(x, from.masses, y, to.masses);
        toShares = kept(y, to.masses, x, from.masses);
      }
    }
    return new Overlap(from.region(fromShares), to.region(toShares));
  }

  /**
   * One for each cell that is matched, else zero. Tails differ much between samples, so a cell that
   * is matched only loosely is kept too, if a chain of such neighbours joins it to the matched
   * ones.
   */
  private static double[] kept(
      double[][] cells, double[] masses, double[][] others, double[] otherMasses) {
    double[] shares = matched(cells, masses, others, otherMasses, 1);
    double[] loose = matched(cells, masses, others, otherMasses, LOOSELY);
    double[][] apart = costs(cells, cells, TAIL_REACH);
    List<Integer> chain =
        new ArrayList<>(
            IntStream.range(0, cells.length).filter(i -> shares[i] > 0).boxed().toList());
    for (int next = 0; next < chain.size(); next++) {
      for (int k = 0; k < cells.length; k++) {
        if (shares[k] < loose[k] && apart[chain.get(next)][k] < 1) {
          shares[k] = 1;
          chain.add(k);
        }
      }
    }
    return shares;
  }

  /** One for each cell whose neighbourhood mostly finds counterparts, with this factor of slack. */
  private static double[] matched(
      double[][] cells, double[] masses, double[][] others, double[] otherMasses, double slack) {
    // Both ends of a move would pay the price, so it is worth making up to the slack's square.
    var plan =
        PartialTransport.atPrice(
            costs(cells, others, TAIL_REACH),
            masses,
            Dense.times(slack * CAPACITY, otherMasses),
            slack * slack / 2);
    double[] sent = IntStream.range(0, cells.length).mapToDouble(plan::sent).toArray();
    double[][] apart = costs(cells, cells, TAIL_REACH);
    double[] shares = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      double surplus = 0;
      for (int k = 0; k < cells.length; k++) {
        surplus += apart[i][k] < NEIGHBOURHOOD * NEIGHBOURHOOD ? sent[k] - MOSTLY * masses[k] : 0;
      }
      shares[i] = surplus > 0 ? 1 : 0;
    }
    return shares;
  }

  /** Squared distances over squared reaches. */
  private static double[][] costs(double[][] x, double[][] y, double tailReach) {
    double[][] costs = new double[x.length][y.length];
    for (int i = 0; i < x.length; i++) {
      double square = Dense.dot(x[i], x[i]);
      for (int j = 0; j < y.length; j++) {
        costs[i][j] =
            Dense.squaredDistance(x[i], y[j])
                / (REACH * REACH + tailReach * Math.min(square, Dense.dot(y[j], y[j])));
      }
    }
    return costs;
  }

  private static double[][] aligned(double[][] centres, Moments kept, double[][] matrix) {
    double[][] half = Dense.times(matrix, kept.covariance());
    double variance =
        IntStream.range(0, half.length).mapToDouble(j -> Dense.dot(half[j], matrix[j])).sum();
    double scale = variance > GaussianMap.FLAT ? 1 / Math.sqrt(variance) : 1;
    return Arrays.stream(centres)
        .map(centre -> Dense.times(scale, Dense.times(matrix, Dense.plus(centre, -1, kept.mean()))))
        .toArray(double[][]::new);
  }
}
