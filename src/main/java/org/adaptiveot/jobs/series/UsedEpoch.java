package org.adaptiveot.jobs.series;

import java.util.List;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.series.Chain;
import org.adaptiveot.survey.series.Link;

/**
 * A later epoch that takes part in the histories.
 *
 * @param number its place in the user's list, from 0
 * @param folder with {@code key}, its name, where its comparison is stored
 */
record UsedEpoch(
    int number,
    EpochFiles files,
    String key,
    Folder folder,
    List<Link> links,
    Comparison.Measured measured) {
  static List<Link> linksOf(List<UsedEpoch> epochs) {
    return epochs.stream().flatMap(epoch -> epoch.links.stream()).toList();
  }

  static Chain chainOf(List<UsedEpoch> epochs) {
    return new Chain(linksOf(epochs), epochs.get(0).measured.radius());
  }
}
