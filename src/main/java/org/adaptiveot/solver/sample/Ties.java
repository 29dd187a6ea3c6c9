package org.adaptiveot.solver.sample;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Block;

/** Groups of equal values in a sample. A map moves equal points as one. */
public final class Ties {
  private static final double SLIGHT = 0.05;

  /** Fewer equal points than this are taken for chance. */
  private static final int FEWEST = 10;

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

  /** The share of the rows that a column's commonest value holds. */
  static double inColumn(Block sample, int column) {
    double[] values = Arrays.stream(sample.columns()[column]).sorted().toArray();
    int longest = 0;
    for (int first = 0, i = 0; i < values.length; i++) {
      first = values[i] == values[first] ? first : i;
      longest = Math.max(longest, i + 1 - first);
    }
    return (double) longest / values.length;
  }
}
