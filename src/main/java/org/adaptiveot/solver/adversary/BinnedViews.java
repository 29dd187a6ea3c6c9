package org.adaptiveot.solver.adversary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.sample.HoldOut;
import org.adaptiveot.solver.sample.Pair;

/**
 * What the adversary looks at: first the columns, then the pooled samples' principal axes and
 * radius, then the directions in which their first four moments differ most.
 *
 * <p>Those last are fitted, and would flatter the points that they were fitted to. So each half of
 * the points is seen through the other half's fit, and new points through the mean of both.
 *
 * @param bins for each view, the bin of each point: the source's, then the target's
 */
record BinnedViews(List<BinnedView> views, short[][] bins) {
  private static final int MOST_BINS = 256;

  /** Each repeated value adds a cut. */
  static final int MOST_CUTS = 2 * MOST_BINS;

  private static final int POINTS_PER_BIN = 16;
  private static final int MOST_AXES = 6;

  /** A variance below this share of the largest is too thin to look along. */
  private static final double THIN = 1e-8;

  /** Of samples whose pooled mean is about zero. */
  static BinnedViews of(Pair pair, long seed) {
    Block both = Block.joined(List.of(pair.source(), pair.target()));
    int d = pair.dimension();
    List<BinnedView> views =
        new ArrayList<>(Arrays.stream(Dense.identity(d)).map(BinnedView::along).toList());
    double[][] whitening = whitening(Moments.of(MemorySample.of(both)).covariance());
    int rank = whitening.length;
    if (rank > 1) {
      IntStream.range(0, rank)
          .filter(k -> k < MOST_AXES / 2 || k >= rank - MOST_AXES / 2)
          .forEach(k -> views.add(BinnedView.along(whitening[k])));
      views.add(BinnedView.of(Dense.times(Dense.transposed(whitening), whitening)));
    }
    List<double[]> values = new ArrayList<>(views.stream().map(view -> view.values(both)).toList());

    HoldOut split = new HoldOut(0.5, seed);
    List<Pair> halves =
        List.of(
            new Pair(split.rest(pair.source()), split.rest(pair.target())),
            new Pair(split.heldOut(pair.source()), split.heldOut(pair.target())));
    if (rank > 1 && halves.stream().allMatch(half -> Double.isFinite(half.noise()))) {
      double[] inFirst =
          Dense.joined(halves.get(0).source().weights(), halves.get(0).target().weights());
      double[] signs =
          Dense.joined(pair.source().weighing(1).weights(), pair.target().weighing(-1).weights());
      List<BinnedView> first = ofMoments(halves.get(0), whitening);
      List<BinnedView> second = ofMoments(halves.get(1), whitening);
      for (int k = 0; k < first.size(); k++) {
        // An axis has no sign of its own.
        boolean isAxis = k >= first.size() - 2;
        double[] crossed = first.get(k).values(both);
        double[] asFitted = second.get(k).values(both);
        boolean opposed = isAxis && Dense.dot(crossed, asFitted) < 0;
        BinnedView other =
            opposed ? BinnedView.along(Dense.times(-1, second.get(k).linear())) : second.get(k);
        double[] seen = opposed ? other.values(both) : asFitted;
        Arrays.setAll(crossed, i -> inFirst[i] > 0 ? seen[i] : crossed[i]);
        // Where a map has matched the moments, the halves' gaps are opposite, and mean nothing.
        if (isAxis || Dense.dot(crossed, signs) > 0) {
          views.add(first.get(k).mean(other));
          values.add(crossed);
        }
      }
    }
    int count = Math.max(4, Math.min(MOST_BINS, both.size() / POINTS_PER_BIN));
    List<BinnedView> cut =
        IntStream.range(0, views.size())
            .parallel()
            .mapToObj(k -> views.get(k).cutAt(values.get(k), count))
            .toList();
    return new BinnedViews(
        cut,
        IntStream.range(0, cut.size())
            .parallel()
            .mapToObj(k -> cut.get(k).binned(values.get(k)))
            .toArray(short[][]::new));
  }

  /** Along the principal axes of the correlations, the longest first. */
  static double[][] whitening(double[][] covariance) {
    int d = covariance.length;
    double[][] scaling = new double[d][d];
    for (int j = 0; j < d; j++) {
      scaling[j][j] = covariance[j][j] > 0 ? 1 / Math.sqrt(covariance[j][j]) : 0;
    }
    Spectrum spectrum = Spectrum.of(Dense.times(scaling, Dense.times(covariance, scaling)));
    double[][] rows = new double[spectrum.countAbove(THIN * spectrum.values()[0])][];
    Arrays.setAll(
        rows,
        k ->
            Dense.times(
                1 / Math.sqrt(spectrum.values()[k]), Dense.times(scaling, spectrum.axes()[k])));
    return rows;
  }

  /** The gaps in E[u], E[uuᵀ] and E[‖u‖²u], and the two leading axes of that in E[‖u‖²uuᵀ]. */
  private static List<BinnedView> ofMoments(Pair pair, double[][] whitening) {
    Block u =
        Block.joined(List.of(pair.source().weighing(1), pair.target().weighing(-1)))
            .times(whitening);
    double[] excess = new double[u.size()];
    for (double[] column : u.columns()) {
      Arrays.setAll(excess, i -> excess[i] + column[i] * column[i] - 1);
    }
    Arrays.setAll(excess, i -> excess[i] * u.weights()[i]);
    double[][] back = Dense.transposed(whitening);
    double[][] axes = Spectrum.of(u.withWeights(excess).gram()).axes();
    return List.of(
        BinnedView.along(Dense.times(back, Dense.times(u.columns(), u.weights()))),
        BinnedView.of(Dense.times(back, Dense.times(u.gram(), whitening))),
        BinnedView.along(Dense.times(back, Dense.times(u.columns(), excess))),
        BinnedView.along(Dense.times(back, axes[0])),
        BinnedView.along(Dense.times(back, axes[1])));
  }
}
