package org.adaptiveot.solver.adversary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.solver.map.Frame;
import org.adaptiveot.solver.sample.Pair;

/**
 * The paper's g: a sum of lenses that estimates log(source's density / target's). A lens with no
 * bell is a constant.
 *
 * @param centre is taken from a point before it is viewed
 */
public record Discriminator(double[] centre, List<BinnedView> views, List<BinnedLens> lenses)
    implements Serializable {
  /**
   * The fit stops after so many searches in a row have found nothing beyond chance, and more once
   * it has found much.
   */
  private static final int PATIENCE = 12;

  public Discriminator {
    views = List.copyOf(views);
    lenses = List.copyOf(lenses);
  }

  /** g = 0. */
  static Discriminator silent(int dimension) {
    return new Discriminator(new double[dimension], List.of(), List.of());
  }

  /** Adds lenses one at a time, as in LogitBoost (Friedman, Hastie and Tibshirani, 2000). */
  static Discriminator between(Pair pair, int mostLenses, long seed) {
    Discriminator origin =
        new Discriminator(Moments.of(pair.target()).mean(), List.of(), List.of());
    Pair centred = new Pair(origin.centred(pair.source()), origin.centred(pair.target()));
    BinnedViews views = BinnedViews.of(centred, seed);
    LensSearch search = new LensSearch(centred, views, new SplittableRandom(seed));
    List<BinnedLens> lenses = new ArrayList<>();
    List<LensSearch.Find> misses = new ArrayList<>();
    for (int attempt = 0;
        lenses.size() < mostLenses && misses.size() < PATIENCE + lenses.size() / 2;
        attempt++) {
      LensSearch.Find find = search.next(attempt);
      misses.add(find);
      if (find.merit() > 0) {
        lenses.add(search.accept(find.lens()));
        misses.clear();
      }
    }
    if (lenses.isEmpty()) {
      // The best guess still gives the test some power against a faint difference.
      lenses.add(
          search.accept(
              Collections.max(misses, Comparator.comparingDouble(LensSearch.Find::merit)).lens()));
    }
    lenses.add(new BinnedLens(search.constant(), List.of()));
    return new Discriminator(origin.centre, views.views(), lenses);
  }

  /** g at each point. */
  public double[] logRatios(Block points) {
    short[][] bins = bins(points);
    double[] sum = new double[points.size()];
    for (BinnedLens lens : lenses) {
      Kernel.chosen().combine(lens.amplitude(), lens.shape(bins, sum.length), 1, sum, sum);
    }
    return sum;
  }

  /** A column for each lens, without its amplitude. */
  Block shapes(Block points) {
    short[][] bins = bins(points);
    return points.withColumns(
        lenses.stream().map(lens -> lens.shape(bins, points.size())).toArray(double[][]::new));
  }

  /** Each point's bin in each view that a lens uses. */
  short[][] bins(Block points) {
    Block centred = centred(points);
    short[][] bins = new short[views.size()][0];
    lenses.stream()
        .flatMap(lens -> lens.bells().stream())
        .mapToInt(BinnedLens.Bell::view)
        .distinct()
        .forEach(k -> bins[k] = views.get(k).binned(views.get(k).values(centred)));
    return bins;
  }

  private Block centred(Block points) {
    return new Frame(centre, Dense.filled(centre.length, 1)).enter(points);
  }
}
