package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.RELIEF_CELLS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.apache.commons.math3.stat.StatUtils;

/**
 * An epoch seen from above: the highest and the lowest point in each cell, and their relief. Relief
 * is height above the surroundings, squashed so that a tower counts for little more than a bank.
 */
final class HeightImage {
  /**
   * The circle that holds an epoch, stray points aside.
   *
   * @param spacing in plan, if the points filled the circle
   */
  record Disc(double x, double y, double radius, double spacing) {
    static Disc of(Cloud cloud) {
      double x = middle(cloud.x());
      double y = middle(cloud.y());
      double[] distances = new double[cloud.size()];
      Arrays.setAll(distances, i -> StrictMath.hypot(cloud.x()[i] - x, cloud.y()[i] - y));
      double radius = StatUtils.percentile(distances, 98);
      return new Disc(x, y, radius, radius * Math.sqrt(Math.PI / cloud.size()));
    }

    private static double middle(double[] values) {
      return (StatUtils.percentile(values, 2) + StatUtils.percentile(values, 98)) / 2;
    }
  }

  /** The cells from the middle to the edge. */
  final int half;

  private final int side;
  private final double[] highest;
  final double[] lowest;
  final double[] topRelief;
  final double[] bottomRelief;

  HeightImage(Cloud cloud, Disc disc, double cell) {
    half = (int) Math.ceil(disc.radius / cell);
    side = 2 * half + 1;
    highest = Dense.filled(side * side, Double.NaN);
    lowest = highest.clone();
    for (int i = 0; i < cloud.size(); i++) {
      int at = cell((cloud.x()[i] - disc.x) / cell, (cloud.y()[i] - disc.y) / cell);
      if (at >= 0) {
        boolean fresh = Double.isNaN(highest[at]);
        highest[at] = fresh ? cloud.z()[i] : Math.max(highest[at], cloud.z()[i]);
        lowest[at] = fresh ? cloud.z()[i] : Math.min(lowest[at], cloud.z()[i]);
      }
    }
    topRelief = relief(highest);
    bottomRelief = relief(lowest);
  }

  int filledCells() {
    return (int) Arrays.stream(lowest).filter(Double::isFinite).count();
  }

  /** The cell so many cells east and north of the middle, or -1 if it holds no point. */
  int filled(double east, double north) {
    int at = cell(east, north);
    return at < 0 || Double.isNaN(lowest[at]) ? -1 : at;
  }

  private int cell(double east, double north) {
    boolean inside = east * east + north * north < half * half;
    return inside ? ((int) (north + half + 0.5)) * side + (int) (east + half + 0.5) : -1;
  }

  private double[] relief(double[] heights) {
    double[] relief = new double[heights.length];
    Arrays.setAll(relief, at -> heights[at] - meanAround(heights, at % side, at / side));
    double[] sizes =
        Arrays.stream(relief).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    double usual = (sizes.length == 0 ? 0 : sizes[sizes.length / 2]) + Double.MIN_NORMAL;
    Arrays.setAll(relief, at -> relief[at] / (Math.abs(relief[at]) + usual));
    double mean = Arrays.stream(relief).filter(Double::isFinite).average().orElse(0);
    return IntStream.range(0, relief.length).mapToDouble(at -> relief[at] - mean).toArray();
  }

  /** Over pairs of opposite cells, so that a slope has no relief at the edge of the data. */
  private double meanAround(double[] heights, int column, int row) {
    int across = Math.min(RELIEF_CELLS, Math.min(column, side - 1 - column));
    int along = Math.min(RELIEF_CELLS, Math.min(row, side - 1 - row));
    int at = row * side + column;
    double sum = 0;
    int count = 0;
    for (int north = 0; north <= along; north++) {
      for (int east = -across; east <= across; east++) {
        double pair = heights[at + north * side + east] + heights[at - north * side - east];
        if (!Double.isNaN(pair)) {
          sum += pair;
          count += 2;
        }
      }
    }
    return sum / count;
  }
}
