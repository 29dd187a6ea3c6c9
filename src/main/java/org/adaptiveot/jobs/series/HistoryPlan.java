package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.registration.Transform;

/**
 * What every task that assembles histories shares. Arrays are by epoch, the first included.
 *
 * @param numbers the epochs' places in the user's list
 * @param millis their dates since 1970, or none
 * @param later the epochs after the first
 * @param points of the first epoch
 */
record HistoryPlan(
    int[] numbers,
    double[] times,
    long[] millis,
    List<Later> later,
    List<Sightings.Probe> probes,
    double resolution,
    long points,
    Folder result)
    implements Serializable {

  /**
   * An epoch's stored readings.
   *
   * @param stored the transform that was taken out of their distances, which knew no later epoch
   * @param adjusted the transform that all epochs give
   * @param aligned whether the distances of the series are without it
   */
  record Later(Folder folder, Transform stored, Transform adjusted, boolean aligned)
      implements Serializable {}

  int epochs() {
    return times.length;
  }
}
