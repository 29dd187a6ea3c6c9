package org.adaptiveot.sources.tiles;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The count, the bounds and the mean of decoded points. Of no points, the arrays mean nothing. */
public record Extent(long points, double[] min, double[] max, double[] mean)
    implements Serializable {

  public static Extent of(double[] x, double[] y, double[] z) {
    Extent extent = new Extent(x.length, new double[3], new double[3], new double[3]);
    double[][] columns = {x, y, z};
    for (int axis = 0; axis < 3 && x.length > 0; axis++) {
      // Its sum is compensated, which keeps the millimetres of seven-digit coordinates.
      DoubleSummaryStatistics values = Arrays.stream(columns[axis]).summaryStatistics();
      extent.min[axis] = values.getMin();
      extent.max[axis] = values.getMax();
      extent.mean[axis] = values.getAverage();
    }

    return extent;
  }

  public Extent plus(Extent other) {
    if (points == 0 || other.points == 0) {
      return points == 0 ? other : this;
    }
    Extent sum = new Extent(points + other.points, new double[3], new double[3], new double[3]);
    double share = (double) other.points / sum.points;
    Arrays.setAll(sum.min, axis -> Math.min(min[axis], other.min[axis]));
    Arrays.setAll(sum.max, axis -> Math.max(max[axis], other.max[axis]));
    Arrays.setAll(sum.mean, axis -> mean[axis] + share * (other.mean[axis] - mean[axis]));
    return sum;
  }
}
