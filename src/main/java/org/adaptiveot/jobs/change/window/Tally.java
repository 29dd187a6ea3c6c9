package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.raster.Volumes;

/** What the driver learns of the windows. Tallies give the same sum in any order. */
public final class Tally implements Serializable {

  /** By epoch and class, duplicates included. */
  public final long[][] counts = new long[Side.values().length][Change.values().length];

  public final long[] duplicates = new long[Side.values().length];

  /** These three are of the first epoch's distinct points. */
  public final Histogram distances = new Histogram();

  public final Histogram levelsOfDetection = new Histogram();

  /** Of the moved points, relative to the stable ground. */
  public final Histogram motions = new Histogram();

  public final PointSample sample = new PointSample();
  public final Set<Sheets.Sheet> sheets = new HashSet<>();
  public final Set<String> kernels = new TreeSet<>();
  public double largestMotion;
  public long windows;
  public long playedPoints;
  public long shuffledBytes;

  /** Kept apart, since floating-point sums depend on their order. */
  private final SortedMap<Integer, Volumes> volumesByTask = new TreeMap<>();

  void add(int task, Volumes volumes) {
    volumesByTask.merge(task, volumes, Volumes::plus);
  }

  /** Takes in the tally of other tasks. */
  Tally add(Tally other) {
    for (int epoch = 0; epoch < counts.length; epoch++) {
      for (int kind = 0; kind < counts[epoch].length; kind++) {
        counts[epoch][kind] += other.counts[epoch][kind];
      }
      duplicates[epoch] += other.duplicates[epoch];
    }
    distances.add(other.distances);
    levelsOfDetection.add(other.levelsOfDetection);
    motions.add(other.motions);
    sample.add(other.sample);
    sheets.addAll(other.sheets);
    kernels.addAll(other.kernels);
    largestMotion = Math.max(largestMotion, other.largestMotion);
    windows += other.windows;
    playedPoints += other.playedPoints;
    shuffledBytes += other.shuffledBytes;
    volumesByTask.putAll(other.volumesByTask);
    return this;
  }

  /** Counts points as moved that their window took for removed, or for appeared. */
  public void countAsMoved(Side epoch, long points) {
    counts[epoch.index()][(epoch == Side.BEFORE ? Change.REMOVED : Change.APPEARED).code()] -=
        points;
    counts[epoch.index()][Change.MOVED.code()] += points;
  }

  /** Adds the motion of so many points of the first epoch. */
  public void addMotion(double length, long points) {
    for (long n = 0; n < points; n++) {
      motions.add((float) length);
    }
    largestMotion = Math.max(largestMotion, length);
  }

  public Volumes volumes() {
    return volumesByTask.values().stream().reduce(Volumes.NONE, Volumes::plus);
  }
}
