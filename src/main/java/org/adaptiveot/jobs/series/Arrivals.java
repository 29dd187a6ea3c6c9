package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.adaptiveot.math.Dense;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Finds values by the places to which their objects have brought material. */
final class Arrivals<T> {
  private record Arrival(int value, double[] centre, double radius) {}

  private final List<T> values;
  private final STRtree index = new STRtree();

  Arrivals(List<T> values, Function<T, FoundObject> objectOf) {
    this.values = values;
    for (int k = 0; k < values.size(); k++) {
      FoundObject object = objectOf.apply(values.get(k));
      for (double[] centre : object.arrivals()) {
        index.insert(around(centre, object.radius()), new Arrival(k, centre, object.radius()));
      }
    }
  }

  /** Those whose material lies where an object's does: each centre within the other object. */
  List<T> near(FoundObject object) {
    List<T> near = new ArrayList<>();
    for (double[] centre : object.arrivals()) {
      for (Object found : index.query(around(centre, 0))) {
        Arrival other = (Arrival) found;
        double apart = Dense.norm(Dense.plus(centre, -1, other.centre));
        if (apart < Math.min(object.radius(), other.radius)) {
          near.add(values.get(other.value));
        }
      }
    }
    return near;
  }

  private static Envelope around(double[] centre, double radius) {
    return new Envelope(
        centre[0] - radius, centre[0] + radius, centre[1] - radius, centre[1] + radius);
  }
}
