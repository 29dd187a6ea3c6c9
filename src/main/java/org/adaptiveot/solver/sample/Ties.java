package org.adaptiveot.solver.sample;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.game.Block;
import org.apache.commons.math3.stat.StatUtils;

/** Groups of equal values in a sample. A map moves equal points as one. */
public final class Ties {
  private static final double SLIGHT = 0.05;

  /** Fewer equal points than this are taken for chance. */
  private static final int FEWEST = 10;

  /** Among so many rows a value that holds the slight share shows about 25 times. */
  private static final int LOOKED_AT = 512;

  private Ties() {}

  /** A sentence about the source, with a space before it; empty if it has no ties to speak of. */
  public static String remark(Block source, List<String> columns) {
    int worst = 0;
    double most = 0;
    for (int j = 0; j < source.dimension(); j++) {
      double share = inColumn(source, j);
      if (share > most && share < 1) {
        worst = j;
        most = share;
      }
    }
    return most < SLIGHT || most * source.size() < FEWEST
        ? ""
        : " The source has ties, which no map can split: %d%% of its rows share a value of %s."
            .formatted(Math.round(100 * most), columns.get(worst));
  }

  /** The share of the rows that hold the value which is commonest among a few random ones. */
  static double inColumn(Block sample, int column) {
    double[] values = sample.columns()[column];
    double[] few =
        new SplittableRandom(0)
            .ints(LOOKED_AT, 0, values.length)
            .mapToDouble(i -> values[i])
            .toArray();
    double commonest = StatUtils.mode(few)[0];
    return (double) Arrays.stream(values).filter(value -> value == commonest).count()
        / values.length;
  }
}
