package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.series.History;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * What earlier epochs saw where an object was later found. One that did not see the place cannot
 * say that nothing had happened, and one may show the change although it made no object of it.
 */
final class Sightings implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int UNSEEN = 0;
  private static final int UNCHANGED = 1;
  private static final int CHANGED = 2;

  /** The ball around an object, and the epoch that found it. */
  record Probe(int object, double[] centre, double radius, int epoch) implements Serializable {}

  /** The last epoch that shows the place as it was, and the first that shows the object. */
  record Interval(int from, int to) {}

  /** Finds the probes around a place. */
  static final class Finder {
    private final STRtree tree = new STRtree();

    Finder(List<Probe> probes) {
      for (Probe probe : probes) {
        Envelope box = at(probe.centre());
        box.expandBy(probe.radius());
        tree.insert(box, probe);
      }
    }

    private static Envelope at(double[] place) {
      return new Envelope(place[0], place[0], place[1], place[1]);
    }
  }

  /** By object, earlier epoch and sight: how many of the object's places. */
  private final HashMap<Integer, long[][]> counts = new HashMap<>();

  void add(Finder finder, double[] place, History history) {
    finder.tree.query(Finder.at(place), found -> add((Probe) found, place, history));
  }

  void add(Sightings other) {
    other.counts.forEach(
        (object, theirs) -> {
          long[][] ours = counts.computeIfAbsent(object, key -> new long[theirs.length][3]);
          for (int k = 0; k < 3 * ours.length; k++) {
            ours[k / 3][k % 3] += theirs[k / 3][k % 3];
          }
        });
  }

  /** The interval of an object that an epoch found. */
  Interval interval(int object, int epoch) {
    long[][] sights = counts.get(object);
    if (sights == null) {
      return new Interval(epoch - 1, epoch);
    }
    int to = epoch;
    for (int k = epoch - 1; k > 0; k--) {
      long[] places = sights[k];
      if (places[UNCHANGED] + places[CHANGED] > places[UNSEEN]) {
        if (places[UNCHANGED] >= places[CHANGED]) {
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

  private void add(Probe probe, double[] place, History history) {
    double depth = history.distance[probe.epoch()];
    double squares = 0;
    for (int axis = 0; axis < 3; axis++) {
      squares += (place[axis] - probe.centre()[axis]) * (place[axis] - probe.centre()[axis]);
    }
    if (squares <= probe.radius() * probe.radius()
        && Math.abs(depth) > history.lod[probe.epoch()]
        && !isCreeping(history, probe)) {
      long[][] sights = counts.computeIfAbsent(probe.object(), key -> new long[probe.epoch()][3]);
      for (int k = 1; k < probe.epoch(); k++) {
        double share = history.distance[k] / depth;
        sights[k][Double.isNaN(share) ? UNSEEN : share > 0.5 ? CHANGED : UNCHANGED]++;
      }
    }
  }
}
