package org.adaptiveot.survey;

import java.io.Serializable;
import java.util.BitSet;

/**
 * Points of one epoch as columns, in metres from the survey's origin. The arrays are shared, not
 * copied, and nobody writes to them.
 *
 * @param classes the ASPRS class of each point; 0 where the file has none
 * @param returns the return number in the low four bits and the pulse's count of returns in the
 *     high four; 0 where the file has none
 * @param ground the points that are ground: by their class, or else by the ground filter
 * @param low those and the points just above the filter's ground, such as grass or a rough crest
 */
public record Cloud(
    double[] x, double[] y, double[] z, byte[] classes, byte[] returns, BitSet ground, BitSet low)
    implements Serializable {
  public Cloud {
    int size = x.length;
    if (y.length != size || z.length != size || classes.length != size || returns.length != size) {
      throw new IllegalArgumentException("A cloud's columns must be equally long");
    }
  }

  /** With the ground as its classes have it. */
  public Cloud(double[] x, double[] y, double[] z, byte[] classes, byte[] returns) {
    this(x, y, z, classes, returns, new BitSet(), new BitSet());
    for (int p = 0; p < classes.length; p++) {
      ground.set(p, classes[p] == PointClass.GROUND);
    }
    low.or(ground);
  }

  public double[] place(int point) {
    return new double[] {x[point], y[point], z[point]};
  }

  public int size() {
    return x.length;
  }

  /**
   * Whether a point is ground. The filter cuts close above the lowest points, to leave undergrowth
   * out. That would slice a smooth surface, which is therefore taken whole.
   */
  public boolean isGround(int point, boolean smooth) {
    return (smooth ? low : ground).get(point);
  }

  /** Whether a point is the first return of its pulse, or the file does not say. */
  public boolean isFirstReturn(int point) {
    return (returns[point] & 15) <= 1;
  }

  /** Whether a point is the last return of its pulse, or the file does not say. */
  public boolean isLastReturn(int point) {
    return isLast(returns[point]);
  }

  /** The same of a value of {@link #returns}. */
  public static boolean isLast(byte returns) {
    return (returns & 15) == 0 || (returns & 15) >= ((returns >> 4) & 15);
  }
}
