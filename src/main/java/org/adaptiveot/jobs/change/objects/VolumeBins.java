package org.adaptiveot.jobs.change.objects;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.Region;

/** How many objects of each kind lie in each bin of a logarithmic scale of volume. */
@SuppressWarnings("EnumOrdinal") // counts by kind
record VolumeBins(NavigableMap<Integer, long[]> counts) implements Serializable {
  private static final double PER_DECADE = 20;
  private static final int NO_VOLUME = Integer.MIN_VALUE;

  static VolumeBins of(Iterator<Region> regions) {
    VolumeBins bins = new VolumeBins(new TreeMap<>());
    regions.forEachRemaining(region -> bins.at(binOf(region))[region.kind().ordinal()]++);
    return bins;
  }

  /** The same on every machine. */
  static int binOf(Region region) {
    return region.volume() > 0
        ? (int) Math.floor(PER_DECADE * StrictMath.log10(region.volume()))
        : NO_VOLUME;
  }

  VolumeBins plus(VolumeBins other) {
    other.counts.forEach((bin, more) -> Arrays.setAll(at(bin), kind -> at(bin)[kind] + more[kind]));
    return this;
  }

  /** For each bin, from the largest volumes down, how many objects come before it. */
  SortedMap<Integer, Long> ranks() {
    SortedMap<Integer, Long> ranks = new TreeMap<>(Comparator.reverseOrder());
    long earlier = 0;
    for (Map.Entry<Integer, long[]> bin : counts.descendingMap().entrySet()) {
      ranks.put(bin.getKey(), earlier);
      earlier += Arrays.stream(bin.getValue()).sum();
    }
    return ranks;
  }

  /** The lowest bin that, with all above it, holds no more than so many objects. */
  int lowestWithin(long most) {
    for (Map.Entry<Integer, Long> rank : ranks().entrySet()) {
      if (rank.getValue() + Arrays.stream(at(rank.getKey())).sum() > most) {
        return rank.getKey() + 1;
      }
    }
    return NO_VOLUME;
  }

  long[] byKind() {
    return Arrays.stream(Fate.values())
        .mapToLong(kind -> counts.values().stream().mapToLong(bin -> bin[kind.ordinal()]).sum())
        .toArray();
  }

  /** The removed and broken objects, by the lower edges of their bins. */
  SortedMap<Double, Long> removed() {
    SortedMap<Double, Long> removed = new TreeMap<>();
    for (var bin : counts.tailMap(NO_VOLUME, false).entrySet()) {
      long count = bin.getValue()[Fate.REMOVED.ordinal()] + bin.getValue()[Fate.BROKEN.ordinal()];
      removed.put(Math.pow(10, bin.getKey() / PER_DECADE), count);
    }

    removed.values().removeIf(count -> count == 0);
    return removed;
  }

  private long[] at(int bin) {
    return counts.computeIfAbsent(bin, key -> new long[Fate.values().length]);
  }
}
