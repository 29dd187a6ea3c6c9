package org.adaptiveot.las;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.las.bytes.LittleEndian;

/**
 * What a header tells about the points: how many there are, and their bounds in the file's units.
 * The count in a file that opens has been checked against the file's size. The rest may be wrong.
 *
 * @param byReturn how many points are the 1st to 15th return of their pulse
 */
public record PointCensus(long points, long[] byReturn, double[] min, double[] max)
    implements Serializable {
  static final int RETURNS = 15;

  /** Of no points. */
  public static PointCensus empty() {
    return new PointCensus(0, new long[RETURNS], new double[3], new double[3]);
  }

  /** Of the first {@code count} records, of which there is at least one. */
  static PointCensus of(LasHeader header, byte[] records, int count) {
    int length = header.recordLength();
    long[] byNumber = new long[RETURNS + 1];
    for (int i = 0; i < count; i++) {
      byNumber[header.format().returns(records, i * length) & 15]++;
    }
    double[] min = new double[3];
    double[] max = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int least = Integer.MAX_VALUE;
      int most = Integer.MIN_VALUE;
      for (int i = 0; i < count; i++) {
        int stored = LittleEndian.i32(records, i * length + 4 * axis);
        least = Math.min(least, stored);
        most = Math.max(most, stored);
      }
      double one = header.grid().coordinate(axis, least);
      double other = header.grid().coordinate(axis, most);
      min[axis] = Math.min(one, other);
      max[axis] = Math.max(one, other);
    }
    return new PointCensus(count, Arrays.copyOfRange(byNumber, 1, RETURNS + 1), min, max);
  }

  public PointCensus plus(PointCensus other) {
    if (points == 0 || other.points == 0) {
      return points == 0 ? other : this;
    }
    PointCensus sum =
        new PointCensus(points + other.points, new long[RETURNS], new double[3], new double[3]);
    Arrays.setAll(sum.byReturn, i -> byReturn[i] + other.byReturn[i]);
    Arrays.setAll(sum.min, axis -> Math.min(min[axis], other.min[axis]));
    Arrays.setAll(sum.max, axis -> Math.max(max[axis], other.max[axis]));
    return sum;
  }
}
