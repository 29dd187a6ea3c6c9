package org.adaptiveot.solver.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Gaussian;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.Pilot;

/**
 * Tries many fixed lenses in one pass, to see where two samples differ. A Gaussian of amplitude
 * zero has no gradient in its centre or shape, so a game could not find the place itself.
 */
record LensScan(List<Gaussian> candidates, double radius) implements Aggregator<Moments[]> {
  /** The candidates' standard deviations, as shares of the data's radius. */
  private static final double[] WIDTHS = {0.2, 0.4, 0.8};

  /** A variance below this share of what it was is rounding. */
  private static final double FLAT = 1e-12;

  /** Added to a lens's effort, so that one that sees few points does not seem to do wonders. */
  private static final double LEAST_EFFORT = 0.01;

  /** Candidates of each width near so many random points of each sample. */
  static LensScan over(
      Sample source, Sample target, int points, Family family, double radius, long seed) {
    Random random = new Random(seed);
    List<Gaussian> candidates = new ArrayList<>();
    for (Sample sample : List.of(source, target)) {
      for (double[] point : Pilot.shuffled(sample, points, random.nextLong()).rows()) {
        for (double share : WIDTHS) {
          candidates.add(near(point, family, share * radius, random));
        }
      }
    }
    return new LensScan(candidates, radius);
  }

  /** A little off the point, so that no two centres meet even if the points repeat. */
  private static Gaussian near(double[] point, Family family, double width, Random random) {
    double[] direction = new double[point.length];
    Arrays.setAll(direction, j -> random.nextGaussian());
    double length = Dense.norm(direction);
    double[] centre = Dense.plus(point, random.nextDouble(0.1, 0.4) * width / length, direction);
    return family == Family.DIRECTIONAL
        ? new Gaussian(family, 1, centre, Dense.times(1 / (width * length), direction))
        : Gaussian.round(family, 1, centre, width);
  }

  /**
   * For each candidate, the distance by which a mover would have to shift the source to close the
   * gap under it, as a share of the radius. Ranking by relative entropy would favour narrow lenses,
   * whose gaps no convex potential can close.
   */
  double[] gaps(Sample source, Sample target) {
    var sums = source.sumBeside(this, target, this);
    double[] gaps = new double[candidates.size()];
    for (int k = 0; k < gaps.length; k++) {
      double[] here = sums.first()[k].mean();
      double gap = here[here.length - 1] - sums.second()[k].mean()[here.length - 1];
      gaps[k] = Math.abs(gap) / Math.sqrt(radius * radius * effort(sums.first()[k]) + LEAST_EFFORT);
    }
    return gaps;
  }

  /** The mean square of the part of ∇G that no affine map can imitate. */
  private static double effort(Moments joint) {
    int d = joint.mean().length / 2;
    double[][] left = joint.covariance().clone();
    for (int j = 0; j < d; j++) {
      double[] pivot = left[j];
      for (int k = j + 1; k < 2 * d && pivot[j] > FLAT * joint.covariance()[j][j]; k++) {
        left[k] = Dense.plus(left[k], -pivot[k] / pivot[j], pivot);
      }
    }
    return Math.max(0, IntStream.range(d, 2 * d).mapToDouble(j -> left[j][j]).sum());
  }

  /** The lenses with the largest gaps, each outside the others if it can be, at amplitude zero. */
  List<Gaussian> best(double[] gaps, int count) {
    double[] scores = gaps.clone();
    List<Gaussian> chosen = new ArrayList<>();
    while (chosen.size() < Math.min(count, scores.length)) {
      int best = Dense.largest(scores);
      Gaussian lens = candidates.get(best);
      chosen.add(lens.withAmplitude(0));
      for (int k = 0; k < scores.length; k++) {
        Gaussian other = candidates.get(k);
        scores[k] *=
            Math.sqrt(1 - Math.max(lens.value(other.centre()), other.value(lens.centre())));
      }
      scores[best] = Double.NEGATIVE_INFINITY;
    }
    return chosen;
  }

  /** For each candidate G, the joint moments of x, ∇G and G. */
  @Override
  public Moments[] sum(Block block) {
    Moments[] sums = new Moments[candidates.size()];
    for (int k = 0; k < sums.length; k++) {
      Expansion lens = Expansion.of(block.dimension(), List.of(candidates.get(k)));
      sums[k] = Moments.of(block.beside(lens.gradients(block)).beside(lens.values(block)));
    }
    return sums;
  }

  @Override
  public Moments[] merge(Moments[] first, Moments[] second) {
    Arrays.setAll(first, k -> first[k].plus(second[k]));
    return first;
  }
}
