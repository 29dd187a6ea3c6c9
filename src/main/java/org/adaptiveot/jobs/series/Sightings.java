package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.series.History;
import org.apache.commons.math3.util.MathArrays;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * What earlier epochs saw where an object was later found. One that did not see the place cannot
 * say that nothing had happened, and one may show the change although it made no object of it.
 */
final class Sightings implements Serializable {

  /** The ball around an object, and the epoch that found it. */
  record Probe(int object, double[] centre, double radius, int epoch) implements Serializable {}

  /** The last epoch that shows the place as it was, and the first that shows the object. */
  record Interval(int from, int to) {}

  /** Finds the probes around a place. */
  static final class Finder {
    private final STRtree tree = new STRtree();

    Finder(List<Probe> probes) {
      probes.forEach(probe -> tree.insert(around(probe.centre, probe.radius), probe));
    }

    /** Those that hold a place, and whose centre lies within a reach of it. */
    List<Probe> near(double[] place, double reach) {
      List<Probe> near = new ArrayList<>();
      tree.query(around(place, 0), found -> near.add((Probe) found));
      near.removeIf(
          probe -> MathArrays.distance(probe.centre, place) > Math.min(reach, probe.radius));
      return near;
    }

    private static Envelope around(double[] place, double radius) {
      return new Envelope(
          place[0] - radius, place[0] + radius, place[1] - radius, place[1] + radius);
    }
  }

  /**
   * By object and earlier epoch: its places that were seen less those unseen, and changed less
   * unchanged.
   */
  private final HashMap<Integer, double[][]> votes = new HashMap<>();

  void add(Finder finder, double[] place, History history) {
    finder.near(place, Double.POSITIVE_INFINITY).forEach(probe -> add(probe, history));
  }

  void add(Sightings other) {
    other.votes.forEach((object, theirs) -> votes.merge(object, theirs, Sightings::sum));
  }

  private static double[][] sum(double[][] one, double[][] other) {
    return new double[][] {Dense.plus(one[0], 1, other[0]), Dense.plus(one[1], 1, other[1])};
  }

  /** The interval of an object that an epoch found. */
  Interval interval(int object, int epoch) {
    double[][] sights = votes.get(object);
    if (sights == null) {
      return new Interval(epoch - 1, epoch);
    }
    int to = epoch;
    for (int k = epoch - 1; k > 0; k--) {
      if (sights[0][k] > 0) {
        if (sights[1][k] <= 0) {
          return new Interval(k, to);
        }
        to = k;
      }
    }
    return new Interval(0, to);
  }

  /** Whether the place is ground that moves beside the object. A displaced object goes further. */
  private static boolean isCreeping(History history, Probe probe) {
    return history.follows(probe.epoch())
        && Dense.norm(history.motion[probe.epoch()]) < probe.radius();
  }

  private void add(Probe probe, History history) {
    double depth = history.distance[probe.epoch()];
    if (Math.abs(depth) > history.lod[probe.epoch()] && !isCreeping(history, probe)) {
      double[][] sights =
          votes.computeIfAbsent(probe.object(), key -> new double[2][probe.epoch()]);
      for (int k = 1; k < probe.epoch(); k++) {
        double share = history.distance[k] / depth;
        sights[0][k] += Double.isNaN(share) ? -1 : 1;
        sights[1][k] += Double.isNaN(share) ? 0 : share > 0.5 ? 1 : -1;
      }
    }
  }
}
