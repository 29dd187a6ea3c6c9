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
 * @param filtered the points without a class that the ground filter takes for ground
 */
public record Cloud(
    double[] x, double[] y, double[] z, byte[] classes, byte[] returns, BitSet filtered)
    implements Serializable {
  public Cloud {
    int size = x.length;
    if (y.length != size || z.length != size || classes.length != size || returns.length != size) {
      throw new IllegalArgumentException("A cloud's columns must be equally long");
    }
  }

  public Cloud(double[] x, double[] y, double[] z, byte[] classes, byte[] returns) {
    this(x, y, z, classes, returns, new BitSet(0));
  }

  public int size() {
    return x.length;
  }

  /** Some of the points, shifted by a vector. */
  public Cloud picked(int[] points, double[] shift) {
    int size = points.length;
    Cloud some =
        new Cloud(
            new double[size], new double[size], new double[size], new byte[size], new byte[size]);
    for (int k = 0; k < size; k++) {
      some.x[k] = x[points[k]] + shift[0];
      some.y[k] = y[points[k]] + shift[1];
      some.z[k] = z[points[k]] + shift[2];
      some.classes[k] = classes[points[k]];
      some.returns[k] = returns[points[k]];
    }
    return some;
  }

  /** Whether a point is ground, by its class or by the ground filter. */
  public boolean isGround(int point) {
    return classes[point] == PointClass.GROUND || filtered.get(point);
  }

  /** Whether a point is the first return of its pulse, or the file does not say. */
  public boolean isFirstReturn(int point) {
    return (returns[point] & 15) <= 1;
  }

  /** Whether a point is the last return of its pulse, or the file does not say. */
  public boolean isLastReturn(int point) {
    int number = returns[point] & 15;
    return number == 0 || number >= ((returns[point] >> 4) & 15);
  }
}
