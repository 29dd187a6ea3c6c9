package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.adaptiveot.math.Dense;

/**
 * A bounded sample of an object's points. Each point draws a lot from its place and the lowest lots
 * stay, so the sample is the same however the object was cut.
 *
 * @param places x, y and z of each point
 */
public record ShapeSample(double[] places) implements Serializable {
  static final ShapeSample NONE = new ShapeSample(new double[0]);

  /** A sample of these places, of any number. */
  public static ShapeSample of(double[] places) {
    int count = places.length / 3;
    long[] lots = new long[count];
    for (int p = 0; p < count; p++) {
      long lot = 0;
      for (int axis = 0; axis < 3; axis++) {
        lot = mixed(lot + Double.doubleToLongBits(places[3 * p + axis]));
      }
      lots[p] = (lot & ~0xFFFFFFL) | p;
    }
    Arrays.sort(lots);
    double[] kept = new double[3 * Math.min(count, ObjectTuning.SAMPLE)];
    for (int n = 0; n < kept.length / 3; n++) {
      System.arraycopy(places, 3 * (int) (lots[n] & 0xFFFFFF), kept, 3 * n, 3);
    }
    return new ShapeSample(kept);
  }

  public int size() {
    return places.length / 3;
  }

  ShapeSample plus(ShapeSample other) {
    return of(Dense.joined(places, other.places));
  }

  /** Spreads the bits of a number over all 64. */
  static long mixed(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
