package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Sample;
import org.adaptiveot.solver.map.Rearrangement;
import org.adaptiveot.solver.sample.GaussianMap;
import org.adaptiveot.solver.sample.Marginal;

/**
 * The optimal map when the samples vary in one direction only: equal quantiles correspond. The
 * curve of quantile against quantile is smoothed over about the uncertainty of a quantile's level.
 * That leaves a straight stretch as it is, and blurs a jump whose place is in doubt, unless it
 * crosses a void.
 */
final class Quantiles {
  /**
   * The kernel's width in standard errors of a level. At 1 it would minimise the expected error.
   */
  private static final double BLUR = 0.7;

  /** The median of |Δ log(Δy/Δx)| between neighbouring ranks of two independent samples. */
  private static final double INDEPENDENT_ROUGHNESS = 1.6;

  /**
   * Chance bends the curve of two Gaussian samples by a mean square of about this times the noise.
   */
  private static final double CHANCE_BEND = 2;

  /** Knots are dropped while the line moves by less than this share of the sampling error. */
  private static final double THINNING = 0.03;

  /** The least slope as a share of the Gaussian map's, which keeps the map invertible. */
  private static final double LEAST_SLOPE = 1e-6;

  /** A gap between neighbouring points of this many standard deviations is left empty. */
  private static final double VOID = 0.5;

  /** The arc of levels at each end whose slope is continued past the data: the outer 1%. */
  private static final double TAIL_ARC = 0.1;

  /**
   * A point of the curve.
   *
   * @param angle arcsin √level, in which a level's standard error is the same everywhere
   * @param arc the range of angles that the point stands for
   */
  private record Knot(double x, double y, double angle, double arc) {
    double mass() {
      return arc * Math.sin(2 * angle);
    }
  }

  private Quantiles() {}

  /** At most four passes over each sample. */
  static Layer layer(Sample source, Sample target, GaussianMap coordinates) {
    Marginal from = Marginal.of(source.map(1, block -> block.times(coordinates.whitening())));
    Marginal to = Marginal.of(target.map(1, block -> block.times(coordinates.dual())));
    double noise = from.noise() + to.noise();
    double slope = coordinates.slopes()[0];
    List<Knot> matched = matched(from, to);
    if (matched.size() < 2) {
      return coordinates.layer();
    }
    double error = Math.sqrt(noise) / 2;
    boolean rankForRank = matched.size() == from.size() && matched.size() == to.size();
    double roughness = rankForRank && matched.size() > 2 ? roughness(matched) : 1;
    double straight = straightness(matched, slope, noise * roughness * roughness);
    List<Knot> steadied = steadied(matched, from, to, roughness * roughness);
    List<Knot> curve =
        rising(
            smoothed(steadied, BLUR * error * roughness, voids(matched, slope)), slope, straight);
    double spread = curve.get(curve.size() * 3 / 4).y - curve.get(curve.size() / 4).y;
    List<Knot> knots = new ArrayList<>(tail(curve, -1, slope));
    knots.addAll(thinned(curve, THINNING * error * Math.min(slope, spread)));
    knots.addAll(tail(curve, 1, slope));
    knots.sort(Comparator.comparingDouble(Knot::x));
    return new Rearrangement(
        coordinates.layerWith(new double[1][1], new double[1]),
        coordinates.whitening()[0],
        column(knots, Knot::x),
        column(knots, Knot::y));
  }

  /** The mean of |y − x + shift|ᵖ over the exact plan between two samples of one column. */
  static double cost(Block source, Block target, double shift, double power) {
    Marginal from = Marginal.of(source.columns()[0], source.weights());
    Marginal to = Marginal.of(target.columns()[0], target.weights());
    double[] left = from.weights().clone();
    double[] room = to.weights().clone();
    double sum = 0;
    for (int i = 0, j = 0; i < from.size() && j < to.size(); ) {
      double mass = Math.min(left[i], room[j]);
      sum += mass * Math.pow(Math.abs(to.values()[j] - from.values()[i] + shift), power);
      left[i] -= mass;
      room[j] -= mass;
      i += left[i] > 0 ? 0 : 1;
      j += room[j] > 0 ? 0 : 1;
    }
    return sum;
  }

  /** Each distinct source value, with the mean of the target over the same range of levels. */
  private static List<Knot> matched(Marginal source, Marginal target) {
    List<Knot> knots = new ArrayList<>();
    int j = 0;
    double left = target.weights()[0];
    double level = 0;
    for (int i = 0; i < source.size(); ) {
      double x = source.values()[i];
      double mass = 0;
      while (i < source.size() && source.values()[i] - x < 1e-10) {
        mass += source.weights()[i++];
      }
      double y = 0;
      double wanted = mass;
      while (wanted > left && j < target.size() - 1) {
        y += left / mass * target.values()[j];
        wanted -= left;
        left = target.weights()[++j];
      }
      y += wanted / mass * target.values()[j];
      left -= wanted;
      double arc = Math.max(angle(level + mass) - angle(level), mass);
      knots.add(new Knot(x, y, angle(level + mass / 2), arc));
      level += mass;
    }
    return knots;
  }

  /**
   * How noisy the curve is, from 0 to the 1 of independent samples. Samples that are images of each
   * other, or grids of quantiles, lie on a smooth curve that needs no blur.
   */
  private static double roughness(List<Knot> knots) {
    double[] logSlopes = new double[knots.size() - 1];
    Arrays.setAll(logSlopes, k -> Math.log(slope(knots.get(k), knots.get(k + 1))));
    double[] changes = new double[logSlopes.length - 1];
    Arrays.setAll(changes, k -> Math.abs(logSlopes[k + 1] - logSlopes[k]));
    Arrays.sort(changes);
    double roughness = changes[changes.length / 2] / INDEPENDENT_ROUGHNESS;
    return roughness < 0.5 ? roughness : 1;
  }

  /** Each side moved towards a Gaussian, as far as chance could have moved it away from one. */
  private static List<Knot> steadied(List<Knot> knots, Marginal from, Marginal to, double share) {
    NormalScores normal =
        new NormalScores(
            column(knots, knot -> Math.pow(Math.sin(knot.angle), 2)), column(knots, Knot::mass));
    double[] x = normal.shrunk(column(knots, Knot::x), share * from.noise());
    double[] y = normal.shrunk(column(knots, Knot::y), share * to.noise());
    return IntStream.range(0, x.length)
        .mapToObj(k -> new Knot(x[k], y[k], knots.get(k).angle, knots.get(k).arc))
        .toList();
  }

  private static double[] column(List<Knot> knots, ToDoubleFunction<Knot> part) {
    return knots.stream().mapToDouble(part).toArray();
  }

  /** The angles at which either sample leaps between modes that lie far apart. */
  private static double[] voids(List<Knot> knots, double slope) {
    return IntStream.range(1, knots.size())
        .filter(k -> Math.abs(knots.get(k).angle - Math.PI / 4) < Math.PI / 4 - TAIL_ARC)
        .filter(
            k ->
                Math.max(
                        knots.get(k).x - knots.get(k - 1).x,
                        (knots.get(k).y - knots.get(k - 1).y) / slope)
                    > VOID)
        .mapToDouble(k -> (knots.get(k - 1).angle + knots.get(k).angle) / 2)
        .toArray();
  }

  /** Both coordinates under one Gaussian kernel, which narrows so as not to reach across a void. */
  private static List<Knot> smoothed(List<Knot> knots, double usualWidth, double[] voids) {
    List<Knot> smooth = new ArrayList<>();
    double lastAngle = Double.NEGATIVE_INFINITY;
    int first = 0;
    for (Knot knot : knots) {
      double width =
          Arrays.stream(voids)
              .map(angle -> Math.abs(angle - knot.angle) / 6)
              .reduce(usualWidth, Math::min);
      if (knot.angle - lastAngle < width / 3) {
        continue;
      }
      lastAngle = knot.angle;
      while (knots.get(first).angle < knot.angle - 6 * width) {
        first++;
      }
      double x = 0;
      double y = 0;
      double total = 0;
      for (int k = first; k < knots.size() && knots.get(k).angle <= knot.angle + 6 * width; k++) {
        Knot other = knots.get(k);
        double distance = width > 0 ? (other.angle - knot.angle) / width : 0;
        double weight = other.arc * Math.exp(-distance * distance / 2);
        x += weight * other.x;
        y += weight * other.y;
        total += weight;
      }
      smooth.add(new Knot(x / total, y / total, knot.angle, knot.arc));
    }
    return smooth;
  }

  /** The Gaussian map's share of the result: James and Stein's, from the curve's distance to it. */
  private static double straightness(List<Knot> knots, double slope, double noise) {
    double distance = 0;
    for (Knot knot : knots) {
      distance += knot.mass() * Math.pow(knot.y / slope - knot.x, 2);
    }
    return distance > CHANCE_BEND * noise ? CHANCE_BEND * noise / distance : 1;
  }

  /** The curve mixed with the Gaussian map, less any knot that rounding keeps from rising. */
  private static List<Knot> rising(List<Knot> curve, double slope, double straightness) {
    List<Knot> rising = new ArrayList<>();
    double share = Math.max(straightness, LEAST_SLOPE);
    for (Knot knot : curve) {
      double y = (1 - share) * knot.y + share * slope * knot.x;
      Knot tilted = new Knot(knot.x, y, knot.angle, knot.arc);
      Knot last = rising.isEmpty() ? tilted : rising.get(rising.size() - 1);
      if (rising.isEmpty()
          || (tilted.x > last.x + 1e-9 && slope(last, tilted) > LEAST_SLOPE * slope / 2)) {
        rising.add(tilted);
      }
    }
    return rising;
  }

  /** The ends, and each knot past which no straight line passes within the tolerance of all. */
  private static List<Knot> thinned(List<Knot> curve, double tolerance) {
    List<Knot> kept = new ArrayList<>(curve.subList(0, 1));
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int k = 1; k < curve.size(); k++) {
      Knot anchor = kept.get(kept.size() - 1);
      Knot knot = curve.get(k);
      low = Math.max(low, (knot.y - tolerance - anchor.y) / (knot.x - anchor.x));
      high = Math.min(high, (knot.y + tolerance - anchor.y) / (knot.x - anchor.x));
      double next = k + 1 < curve.size() ? slope(anchor, curve.get(k + 1)) : Double.NaN;
      if (!(next >= low && next <= high)) {
        kept.add(knot);
        low = Double.NEGATIVE_INFINITY;
        high = Double.POSITIVE_INFINITY;
      }
    }
    return kept;
  }

  /** One standard deviation at the tail's own slope, and the Gaussian map's from there on. */
  private static List<Knot> tail(List<Knot> curve, int side, double farSlope) {
    int inner = side < 0 ? 0 : curve.size() - 1;
    Knot end = curve.get(inner);
    while (Math.abs(curve.get(inner).angle - end.angle) < TAIL_ARC
        && inner - side >= 0
        && inner - side < curve.size()) {
      inner -= side;
    }
    double nearSlope = curve.size() > 1 ? slope(curve.get(inner), end) : farSlope;
    Knot near = new Knot(end.x + side, end.y + side * nearSlope, end.angle, 0);
    return List.of(near, new Knot(near.x + side, near.y + side * farSlope, end.angle, 0));
  }

  private static double slope(Knot a, Knot b) {
    return (b.y - a.y) / (b.x - a.x);
  }

  private static double angle(double level) {
    return Math.asin(Math.sqrt(Math.min(1, level)));
  }
}
