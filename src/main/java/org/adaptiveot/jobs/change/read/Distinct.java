package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.BitSet;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;

/**
 * Points without their duplicates, in an order that does not depend on how they arrived.
 *
 * @param placeOf for each of the given points, its index in the cloud
 */
public record Distinct(Cloud cloud, int[] placeOf) {
  /** Between two copies of a point: a buffer's is often left unclassified, and loses. */
  public static boolean outranks(int kind, int other) {
    return kind > other;
  }

  public static Distinct of(Points points, Origin origin) {
    return of(points, origin, points.roughSpacing());
  }

  /** In the order of a pyramid for this spacing. */
  public static Distinct of(Points points, Origin origin, double spacing) {
    int[] order = points.spatialOrder(origin, spacing);
    int[] placeOf = new int[order.length];
    double[] x = new double[order.length];
    double[] y = new double[order.length];
    double[] z = new double[order.length];
    byte[] classes = new byte[order.length];
    byte[] returns = new byte[order.length];
    BitSet ground = new BitSet(order.length);
    BitSet low = new BitSet(order.length);
    int last = -1;
    int kind = 0;
    for (int k = 0; k < order.length; k++) {
      int i = order[k];
      boolean fresh = k == 0 || !points.samePlace(i, order[k - 1]);
      if (fresh) {
        last++;
        x[last] = origin.east(points.x(i));
        y[last] = origin.north(points.y(i));
        z[last] = Packing.metres(points.z(i));
      }
      if (fresh || outranks(points.kind(i), kind)) {
        kind = points.kind(i);
        classes[last] = (byte) (kind >> Byte.SIZE);
        returns[last] = (byte) kind;
        boolean classed = Points.classOf(kind) == PointClass.GROUND;
        ground.set(last, classed || (kind & Points.FILTERED_GROUND) != 0);
        low.set(last, classed || (kind & Points.LOW) != 0);
      }
      placeOf[i] = last;
    }
    int size = last + 1;
    return new Distinct(
        size == order.length
            ? new Cloud(x, y, z, classes, returns, ground, low)
            : new Cloud(
                Arrays.copyOf(x, size),
                Arrays.copyOf(y, size),
                Arrays.copyOf(z, size),
                Arrays.copyOf(classes, size),
                Arrays.copyOf(returns, size),
                ground,
                low),
        placeOf);
  }
}
