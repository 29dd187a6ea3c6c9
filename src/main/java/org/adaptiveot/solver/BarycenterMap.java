package org.adaptiveot.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.Frame;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.solver.sample.FramedSample;
import org.adaptiveot.solver.sample.GaussianMap;

/**
 * The Wasserstein barycenter of weighted samples, as the image of one of them. It is the fixed
 * point of moving each point to the weighted mean of its images under the optimal maps to all the
 * samples.
 *
 * @param map carries the reference onto the barycenter, in the data's units
 * @param reference the index of that sample: the largest of those that vary in most directions
 * @param rounds the number of times that the points were moved
 * @param converged whether the points came to rest, and every map of the last round converged
 */
public record BarycenterMap(BlockFunction map, int reference, int rounds, boolean converged) {
  private static final int MAX_ROUNDS = 8;

  /** The same fixed point on covariances alone is cheap, and this many steps reach it. */
  private static final int GAUSSIAN_STEPS = 200;

  private static final double GAUSSIAN_TOLERANCE = 1e-12;

  /**
   * A last round's mean squared move, as a share of the variance, beside what sampling explains.
   */
  private static final double TOLERANCE = 2e-3;

  /** A fitted map's mean squared error is about this many times 1/n of the variance. */
  private static final double NOISE_PER_POINT = 20;

  /**
   * Each sample is read many times, so they should be cached.
   *
   * @param weights one for each sample, at least zero and on any scale
   */
  public static BarycenterMap of(
      List<Sample> samples, double[] weights, Settings settings, Progress progress) {
    double[] shares = shares(weights, samples.size());
    Transport.checkDimensions(samples);
    int d = samples.get(0).dimension();
    List<String> columns = IntStream.rangeClosed(1, d).mapToObj(j -> "column " + j).toList();
    if (settings.cost().power() != 2) {
      throw new InputException("A barycenter needs a square cost.");
    }
    if (settings.partial()) {
      throw new InputException(
          "A barycenter averages whole samples. Leave out the setting partial.");
    }
    List<Moments> moments = samples.stream().map(Moments::of).toList();
    int[] used = IntStream.range(0, shares.length).filter(k -> shares[k] > 0).toArray();
    Arrays.stream(used).forEach(k -> FramedSample.checked(moments.get(k), "Input " + (k + 1)));
    int reference = reference(used, moments);

    double noise =
        Arrays.stream(used).mapToDouble(k -> shares[k] / moments.get(k).effectiveSize()).sum();
    double tolerance = TOLERANCE + NOISE_PER_POINT * noise;
    // Two samples, or any number on a line, have their barycenter on the maps from any one of them.
    boolean oneRound = used.length <= 2 || d == 1;

    BlockFunction gaussian = toGaussianBarycenter(moments, shares, reference, settings);
    BlockFunction map = oneRound && !settings.quadraticsOnly() ? block -> block : gaussian;
    int rounds = 0;
    boolean settled = settings.quadraticsOnly();
    boolean reached = true;
    while (!settled && rounds < MAX_ROUNDS) {
      progress.stage("Averaging the maps, round " + ++rounds);
      Sample current = samples.get(reference).push(map).cached();
      try {
        List<BlockFunction> maps = new ArrayList<>();
        reached = true;
        for (int k : used) {
          if (oneRound && k == reference) {
            maps.add(block -> block);
          } else {
            Fit fit =
                Transport.fit(
                    current,
                    samples.get(k),
                    columns,
                    settings,
                    Progress.SILENT,
                    FitCheckpoints.NONE);
            maps.add(fit.map());
            reached &= fit.converged();
          }
          progress.done((double) maps.size() / used.length);
        }
        BlockFunction step =
            average(maps, Arrays.stream(used).mapToDouble(k -> shares[k]).toArray());
        // A shift is complete after one round, so only the spread of the moves counts.
        double most = Math.sqrt(tolerance) * Moments.of(current).radius();
        settled = oneRound || Moments.ofGap(current, d, step, block -> block).radius() <= most;
        BlockFunction before = map;
        map = block -> step.apply(before.apply(block));
      } finally {
        current.release();
      }
    }
    // A map may miss its target's mean by chance, and the Gaussian barycenter has the exact one.
    BlockFunction found = map;
    double[] miss = Moments.ofGap(samples.get(reference), d, gaussian, found).mean();
    Affine shift = new Affine(Dense.identity(d), miss);
    return new BarycenterMap(
        block -> shift.apply(found.apply(block)), reference, rounds, settled && reached);
  }

  /** The affine map from the reference to the barycenter of Gaussians with the samples' moments. */
  private static BlockFunction toGaussianBarycenter(
      List<Moments> moments, double[] shares, int reference, Settings settings) {
    int d = moments.get(0).mean().length;
    double[] units = settings.cost().columnScales(d);
    double[][] start = FramedSample.centred(moments.get(reference), units).covariance();
    double[][] covariance = start;
    double[] mean = new double[d];
    for (int step = 0; step < GAUSSIAN_STEPS; step++) {
      double[][] average = new double[d][d];
      mean = new double[d];
      for (int k = 0; k < shares.length; k++) {
        double[][] aim = FramedSample.centred(moments.get(k), units).covariance();
        average = Dense.plus(average, shares[k], GaussianMap.between(covariance, aim).matrix());
        mean = Dense.plus(mean, shares[k], moments.get(k).mean());
      }
      double[][] next = Dense.times(average, Dense.times(covariance, average));
      boolean settled = size(Dense.plus(next, -1, covariance)) <= GAUSSIAN_TOLERANCE * size(next);
      covariance = next;
      if (settled) {
        break;
      }
    }
    return new TransportMap(
        new Frame(moments.get(reference).mean(), units),
        new Frame(mean, units),
        List.of(GaussianMap.between(start, covariance).layer()));
  }

  private static double size(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(Dense::norm).sum();
  }

  /** The weights as shares of their sum, if they suit so many samples. */
  public static double[] shares(double[] weights, int samples) {
    if (weights.length != samples) {
      throw new InputException(
          "Give one weight for each input, or none: that is %d, not %d."
              .formatted(samples, weights.length));
    }
    double total = Dense.sum(weights);
    if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(weights).anyMatch(w -> w < 0)) {
      throw new InputException(
          "The inputs' weights must be 0 or more and not all 0, not %s."
              .formatted(Arrays.toString(weights)));
    }
    return Dense.times(1 / total, weights);
  }

  private static int reference(int[] used, List<Moments> moments) {
    return Arrays.stream(used)
        .boxed()
        .max(
            Comparator.<Integer>comparingInt(
                    k -> FramedSample.directions(moments.get(k).covariance(), GaussianMap.FLAT))
                .thenComparingDouble(k -> moments.get(k).effectiveSize()))
        .orElseThrow();
  }

  private static BlockFunction average(List<BlockFunction> maps, double[] shares) {
    return block -> {
      double[][] mean = new double[block.dimension()][block.size()];
      for (int k = 0; k < shares.length; k++) {
        mean = Dense.plus(mean, shares[k], maps.get(k).apply(block).columns());
      }
      return block.withColumns(mean);
    };
  }
}
