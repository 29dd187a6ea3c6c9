package org.adaptiveot.jobs.change.read;

import java.util.BitSet;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;

/**
 * Points without their duplicates, in an order that does not depend on how they arrived.
 *
 * @param placeOf for each of the given points, which are now in that order too, its index in the
 *     cloud
 */
public record Distinct(Cloud cloud, int[] placeOf) {

  public static Distinct of(Points points, Origin origin) {
    return of(points, origin, points.roughSpacing());
  }

  /** In the order of a pyramid for this spacing. */
  public static Distinct of(Points points, Origin origin, double spacing) {
    points.sort(origin, spacing);
    int[] placeOf = new int[points.size()];
    int size = 0;
    for (int i = 0; i < placeOf.length; i++) {
      placeOf[i] = size;
      size += points.isLastCopy(i) ? 1 : 0;
    }
    double[] x = new double[size];
    double[] y = new double[size];
    double[] z = new double[size];
    byte[] classes = new byte[size];
    byte[] returns = new byte[size];
    BitSet ground = new BitSet(size);
    BitSet low = new BitSet(size);
    for (int i = 0; i < placeOf.length; i++) {
      int place = placeOf[i];
      int kind = points.kind(i);
      x[place] = origin.east(points.x(i));
      y[place] = origin.north(points.y(i));
      z[place] = Packing.metres(points.z(i));
      classes[place] = (byte) (kind >> Byte.SIZE);
      returns[place] = (byte) kind;
      boolean classed = Points.classOf(kind) == PointClass.GROUND;
      ground.set(place, classed || (kind & Points.FILTERED_GROUND) != 0);
      low.set(place, classed || (kind & Points.LOW) != 0);
    }
    return new Distinct(new Cloud(x, y, z, classes, returns, ground, low), placeOf);
  }
}
