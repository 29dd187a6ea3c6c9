package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.math.Dense;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Follows objects from epoch to epoch. Each comparison holds all that has happened since the first
 * epoch, so an event is an object that no earlier one had, or by which an earlier one has grown.
 */
final class ObjectLog {
  /** What an event has beside its object's properties. */
  static final List<String> PROPERTIES =
      List.of(
          "from_epoch",
          "from_name",
          "from_date",
          "to_epoch",
          "to_name",
          "to_date",
          "last_epoch",
          "extends");

  /** An object's volume varies by less than this share from one scan to the next. */
  private static final double GROWTH = 0.25;

  /** An epoch's place in the user's list, its name, and its date if there are dates. */
  record When(int number, String name, @Nullable String date) {}

  /** Something that happened, and the epochs that saw it. */
  private static final class Event {
    FoundObject object;
    final int epoch;
    final int extended;
    int lastEpoch;
    boolean absorbed;

    Event(FoundObject object, int epoch, int extended) {
      this.object = object;
      this.epoch = epoch;
      this.extended = extended;
      lastEpoch = epoch;
    }
  }

  /** An object as its last event left it, and the numbers of the events that made it. */
  private record Track(FoundObject object, List<Integer> events) {}

  private final List<Event> events = new ArrayList<>();
  private List<Track> tracks = List.of();
  private int epoch;

  /** Takes in the next epoch's stored objects. */
  void add(UsedEpoch next) {
    List<FoundObject> found = new ArrayList<>();
    try (var in = next.folder().open(ChangeJob.OBJECTS)) {
      for (JsonNode feature : SeriesStore.JSON.readTree(in.readAllBytes()).required("features")) {
        found.add(FoundObject.of((ObjectNode) feature, next.measured().spacing()));
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw SeriesStore.damaged(next.folder(), ChangeJob.OBJECTS, e);
    }
    add(found);
  }

  void add(List<FoundObject> found) {
    epoch++;
    STRtree index = new STRtree();
    for (int k = 0; k < found.size(); k++) {
      index.insert(found.get(k).outline().getEnvelopeInternal(), k);
    }
    Map<Integer, List<Track>> followed = new HashMap<>();
    boolean[] known = new boolean[found.size()];
    List<Track> next = new ArrayList<>();
    for (Track track : tracks) {
      List<Integer> near = new ArrayList<>();
      index.query(track.object.outline().getEnvelopeInternal(), k -> near.add((Integer) k));
      near.removeIf(k -> !found.get(k).touches(track.object));
      near.sort(
          Comparator.comparingDouble(
                  (Integer k) -> found.get(k).distanceTo(track.object) - found.get(k).radius())
              .thenComparing(k -> k));
      // One scan may see in pieces what another saw whole.
      near.forEach(k -> known[k] |= found.get(k).distanceTo(track.object) < track.object.radius());
      if (near.isEmpty()) {
        next.add(track);
      } else {
        followed.computeIfAbsent(near.get(0), k -> new ArrayList<>()).add(track);
      }
    }
    List<Sightings.Probe> arrivals = new ArrayList<>();
    for (int k = 0; k < tracks.size(); k++) {
      for (double[] centre : tracks.get(k).object.arrivals()) {
        arrivals.add(new Sightings.Probe(k, centre, tracks.get(k).object.radius(), epoch));
      }
    }
    Sightings.Finder arrived = new Sightings.Finder(arrivals);
    for (int k = 0; k < found.size(); k++) {
      FoundObject object = found.get(k);
      // One scan may match an object's two ends, and the next see them as removed and appeared.
      List<Track> otherEnds =
          object.arrivals().stream()
              .flatMap(centre -> arrived.near(centre, object.radius()).stream())
              .map(probe -> tracks.get(probe.object()))
              .filter(track -> track.object.hasFate() || object.hasFate())
              .toList();
      otherEnds.forEach(track -> track.events.forEach(n -> events.get(n).lastEpoch = epoch));
      List<Track> earlier = followed.get(k);
      if (earlier != null) {
        next.addAll(follow(earlier, object, object.hasFate() && otherEnds.isEmpty()));
      } else if (!known[k] && (object.hasFate() || otherEnds.isEmpty())) {
        next.add(new Track(object, List.of(record(object, -1))));
      }
    }
    tracks = next;
  }

  /** Where the histories can tell more of an event's interval. */
  List<Sightings.Probe> probes() {
    List<Sightings.Probe> probes = new ArrayList<>();
    for (int k = 0; k < events.size(); k++) {
      Event event = events.get(k);
      FoundObject object = event.object;
      if (event.extended < 0 && event.epoch > 1 && !object.kind().equals("moved")) {
        double radius = Math.hypot(object.radius(), object.value("depth"));
        probes.add(new Sightings.Probe(k, object.centre(), radius, event.epoch));
      }
    }
    return probes;
  }

  /**
   * The events with their intervals, numbered from 1 in the order in which they were found.
   *
   * @param epochs those that take part, the first included
   */
  List<ObjectNode> dated(Sightings sightings, IntFunction<When> epochs) {
    List<ObjectNode> features = new ArrayList<>();
    int[] ids = new int[events.size()];
    for (int k = 0; k < ids.length; k++) {
      Event event = events.get(k);
      if (!event.absorbed) {
        ids[k] = features.size() + 1;
        ObjectNode feature = event.object.feature().deepCopy().put("id", ids[k]);
        Sightings.Interval interval = sightings.interval(k, event.epoch);
        ObjectNode properties = (ObjectNode) feature.get("properties");
        put(properties, "from", epochs.apply(interval.from()));
        put(properties, "to", epochs.apply(interval.to()));
        properties.put("last_epoch", epochs.apply(event.lastEpoch).number());
        properties.put("extends", event.extended < 0 ? null : Integer.valueOf(ids[event.extended]));
        features.add(feature);
      }
    }
    return features;
  }

  /**
   * @param movedOn whether the object has come to lie where nothing had arrived before
   */
  private List<Track> follow(List<Track> earlier, FoundObject object, boolean movedOn) {
    List<Integer> own = new ArrayList<>();
    earlier.forEach(track -> own.addAll(track.events));
    own.sort(null);
    own.forEach(k -> events.get(k).lastEpoch = epoch);
    if (object.kind().equals("moved")) {
      // Ground that goes on moving is one event, which the last epoch shows best.
      own.stream().skip(1).forEach(k -> events.get(k).absorbed = true);
      events.get(own.get(0)).object = object;
      return List.of(new Track(object, List.of(own.get(0))));
    }
    if (hasGrown(object, earlier, "volume")
        && (hasGrown(object, earlier, "points") || hasGrown(object, earlier, "depth"))) {
      own.add(record(growth(object, earlier), own.get(0)));
    } else if (movedOn) {
      own.add(record(object, own.get(0)));
    } else {
      return earlier;
    }
    return List.of(new Track(object, own));
  }

  private static boolean hasGrown(FoundObject object, List<Track> earlier, String property) {
    var values =
        earlier.stream().mapToDouble(track -> track.object.value(property)).summaryStatistics();
    double before = property.equals("depth") ? values.getMax() : values.getSum();
    double least = property.equals("volume") ? object.value("volume_uncertainty") : 0;
    return object.value(property) - before > Math.max(least, GROWTH * before);
  }

  /** The object, with the volume that it has gained and that volume's centre. */
  private static FoundObject growth(FoundObject object, List<Track> earlier) {
    double volume = object.value("volume");
    double[] moment = new double[3];
    for (Track track : earlier) {
      double part = track.object.value("volume");
      volume -= part;
      Dense.addTo(moment, 0, part, Dense.plus(object.centre(), -1, track.object.centre()));
    }
    double[] centre = Dense.plus(object.centre(), 1 / volume, moment);
    ObjectNode feature = object.feature().deepCopy();
    ObjectNode properties = (ObjectNode) feature.get("properties");
    properties.put("volume", Figures.rounded(volume, 2 * SeriesSummary.DECIMALS));
    for (int axis = 0; axis < 3; axis++) {
      properties.put(
          "xyz".substring(axis, axis + 1), Figures.rounded(centre[axis], SeriesSummary.DECIMALS));
    }
    return new FoundObject(feature, object.outline(), object.radius());
  }

  private int record(FoundObject object, int extended) {
    events.add(new Event(object, epoch, extended));
    return events.size() - 1;
  }

  private static void put(ObjectNode properties, String end, When epoch) {
    properties.put(end + "_epoch", epoch.number());
    properties.put(end + "_name", epoch.name());
    properties.put(end + "_date", epoch.date());
  }
}
