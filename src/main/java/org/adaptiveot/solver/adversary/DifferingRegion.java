package org.adaptiveot.solver.adversary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.Pair;

/**
 * A box in the data's units that holds more of one sample than of the other.
 *
 * @param bounds on some of the columns; the rest are free
 * @param source the share of the source's held-out mass that lies in it
 */
public record DifferingRegion(List<Bound> bounds, double source, double target)
    implements Serializable {
  private static final int MOST = 8;
  private static final int CANDIDATES = 32;

  /**
   * A lens's box holds the points at which it has this share of its height, but for their tails.
   */
  private static final double HEIGHT = 0.4;

  private static final double TAIL = 0.005;

  /** The least gap between the two shares, in standard errors. */
  private static final double LEAST_SCORE = 3;

  /** A box is left out if this share of its points lies in better ones. */
  private static final double MOST_SHARED = 0.5;

  /** The values of one column from low to high, both included. */
  public record Bound(int column, double low, double high) implements Serializable {}

  /** The boxes of the first lenses, scored by one pass over each held-out sample. */
  static List<DifferingRegion> of(
      Discriminator adversary, Pair drawn, double[] spreads, Sample source, Sample target) {
    Block both = Block.joined(List.of(drawn.source(), drawn.target()));
    short[][] bins = adversary.bins(both);
    List<List<Bound>> boxes =
        adversary.lenses().stream()
            .limit(CANDIDATES)
            .map(lens -> box(adversary, lens, both, lens.shape(bins, both.size()), spreads))
            .filter(box -> !box.isEmpty())
            .toList();
    BlockFunction inside =
        block ->
            block.withColumns(
                boxes.stream().map(box -> inside(box, block)).toArray(double[][]::new));
    double[] a = Means.of(source, inside);
    double[] b = Means.of(target, inside);
    double noise = 1 / Moments.of(source).effectiveSize() + 1 / Moments.of(target).effectiveSize();
    List<DifferingRegion> ranked =
        IntStream.range(0, boxes.size())
            .mapToObj(k -> new DifferingRegion(boxes.get(k), a[k], b[k]))
            .filter(region -> region.contrast() > LEAST_SCORE * Math.sqrt(noise))
            .sorted(Comparator.comparingDouble(DifferingRegion::contrast).reversed())
            .toList();
    List<DifferingRegion> chosen = new ArrayList<>();
    double[] covered = new double[both.size()];
    for (DifferingRegion region : ranked) {
      double[] own = inside(region.bounds, both);
      if (chosen.size() < MOST && Dense.dot(own, covered) < MOST_SHARED * Dense.dot(own, own)) {
        chosen.add(region);
        Arrays.setAll(covered, i -> Math.max(covered[i], own[i]));
      }
    }
    return chosen;
  }

  /**
   * The gap between the shares, on the scale on which a share of n points has a variance of 1/n.
   */
  private double contrast() {
    return 2
        * Math.abs(
            Math.asin(Math.sqrt(Math.min(1, source))) - Math.asin(Math.sqrt(Math.min(1, target))));
  }

  /** Bounds on the columns that have a say in the lens's views. */
  private static List<Bound> box(
      Discriminator adversary, BinnedLens lens, Block points, double[] shape, double[] spreads) {
    Block members = points.where(i -> shape[i] > HEIGHT);
    double[] says = new double[spreads.length];
    lens.bells()
        .forEach(
            bell -> Dense.addTo(says, 0, 1, adversary.views().get(bell.view()).loadings(spreads)));
    double least = Math.min(1, Arrays.stream(says).max().orElseThrow()) / 2;
    return IntStream.range(0, says.length)
        .filter(j -> says[j] > least && members.size() > 0)
        .limit(LensSearch.MOST_BELLS)
        .mapToObj(
            j -> {
              double[] sorted = Arrays.stream(members.columns()[j]).sorted().toArray();
              int cut = (int) (TAIL * sorted.length);
              return new Bound(j, sorted[cut], sorted[sorted.length - 1 - cut]);
            })
        .toList();
  }

  private static double[] inside(List<Bound> box, Block points) {
    double[] inside = Dense.filled(points.size(), 1);
    for (Bound bound : box) {
      double[] column = points.columns()[bound.column];
      Arrays.setAll(inside, i -> column[i] >= bound.low && column[i] <= bound.high ? inside[i] : 0);
    }
    return inside;
  }
}
