package org.adaptiveot.jobs.change.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;
import org.junit.jupiter.api.Test;

class PointSampleTest {
  /** A lattice of 1000 by 600 points, whose first five rows are removed. */
  private static final int SIZE = 600_000;

  private static final int REMOVED = 5000;

  private static PointSample sample(int tasks, IntPredicate owned) {
    double[] x = IntStream.range(0, SIZE).mapToDouble(i -> i % 1000).toArray();
    double[] y = IntStream.range(0, SIZE).mapToDouble(i -> Math.floorDiv(i, 1000)).toArray();
    Cloud cloud = new Cloud(x, y, new double[SIZE], new byte[SIZE], new byte[SIZE]);
    Findings findings =
        Findings.blank(new Epoch(new Pyramid(cloud, 1), Motions.none(SIZE)), Change.REMOVED);
    Arrays.fill(findings.change(), Change.STABLE.code());
    Arrays.fill(findings.change(), 0, REMOVED, Change.REMOVED.code());
    boolean[] chosen = new boolean[SIZE];
    IntStream.range(0, SIZE).filter(owned).forEach(i -> chosen[i] = true);

    PointSample sample = new PointSample();
    sample.offer(tasks, Side.BEFORE, chosen, findings);
    return sample;
  }

  private static float[] places(PointSample sample) {
    LotSample kept = sample.thinned(PointSample.MOST_POINTS);
    kept.sort();
    return kept.columns(1, 2);
  }

  @Test
  void keepsEveryPointOfASmallObjectAndAnEvenShareOfTheRest() {
    float[] places = places(sample(1, i -> true));
    int[] byRow = new int[600];
    IntStream.range(0, places.length / 2).forEach(i -> byRow[(int) places[2 * i + 1]]++);
    assertThat(places.length / 2).isBetween(197_000, PointSample.MOST_POINTS);
    assertThat(Arrays.copyOf(byRow, 5)).containsOnly(1000);
    assertThat(Arrays.stream(byRow, 5, 600)).allMatch(count -> Math.abs(count - 327) < 75);
  }

  @Test
  void isTheSameHoweverThePointsAreSharedOutAndMerged() {
    PointSample merged = sample(3, i -> i >= 450_000);
    merged.add(sample(3, i -> i < 200_000));
    merged.add(sample(3, i -> i >= 200_000 && i < 450_000));
    assertThat(Arrays.equals(places(merged), places(sample(1, i -> true)))).isTrue();
  }
}
