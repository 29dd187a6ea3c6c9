package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;

/**
 * The largest groups of equal values in a sample. A map moves equal points as one and keeps a flat
 * sheet of them thin, so a narrow enough lens always finds fault with their image.
 *
 * @param ofRows the share of the mass that the commonest row holds; zero if it is slight
 * @param ofColumn the same for the commonest value of any column that varies
 * @param column the index of that column
 */
record Ties(double ofRows, double ofColumn, int column, int dimension) {
  private static final double SLIGHT = 0.05;

  /** Fewer equal points than this are taken for chance. */
  private static final int FEWEST = 10;

  private static final int MOST_POINTS = 4096;

  static Ties in(Block sample) {
    int count = Math.min(sample.size(), MOST_POINTS);
    Block points =
        sample.select(
            IntStream.range(0, count).map(k -> (int) ((long) k * sample.size() / count)).toArray());
    double[] shares = new double[points.dimension()];
    int column = 0;
    for (int j = 0; j < shares.length; j++) {
      shares[j] = commonest(points.withColumns(new double[][] {points.columns()[j]}));
      column = shares[j] > shares[column] ? j : column;
    }
    return new Ties(commonest(points), shares[column], column, shares.length);
  }

  /**
   * The narrowest lens that may count, in standard deviations: about the spread that the tied mass
   * would have in a Gaussian sample.
   */
  double width() {
    return Math.max(ofColumn, 0.7 * Math.pow(ofRows, 1.0 / dimension));
  }

  /** A sentence about the source, with a space before it; empty if it has no ties to speak of. */
  String remark() {
    List<String> parts = new ArrayList<>();
    if (ofRows > 0) {
      parts.add("%d%% of its rows are one point".formatted(Math.round(100 * ofRows)));
    }
    if (ofColumn > ofRows) {
      parts.add(
          "%d%% share a value in column %d".formatted(Math.round(100 * ofColumn), column + 1));
    }
    return parts.isEmpty()
        ? ""
        : " The source has ties, which no map can split (%s), so gaps as fine as those do not count."
            .formatted(String.join(", and ", parts));
  }

  private static double commonest(Block points) {
    Map<double[], List<Double>> groups = new TreeMap<>(Arrays::compare);
    for (int i = 0; i < points.size(); i++) {
      groups.computeIfAbsent(points.row(i), row -> new ArrayList<>()).add(points.weights()[i]);
    }
    double share =
        groups.values().stream()
                .filter(group -> group.size() >= FEWEST)
                .mapToDouble(group -> group.stream().mapToDouble(weight -> weight).sum())
                .max()
                .orElse(0)
            / Arrays.stream(points.weights()).sum();
    return groups.size() > 1 && share >= SLIGHT ? share : 0;
  }
}
