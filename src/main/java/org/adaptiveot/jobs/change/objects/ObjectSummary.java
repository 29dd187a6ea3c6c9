package org.adaptiveot.jobs.change.objects;

import java.util.List;
import java.util.SortedMap;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.Region;

/**
 * What the driver learns of the objects.
 *
 * @param counts by {@link Fate}
 * @param largest the first of the list, whose ids count from 1
 * @param removedVolumes how many removed or broken objects lie in each bin of volume, by its lower
 *     edge; there are twenty bins to a decade
 * @param unsought how many objects were left out of the search for fates because there are too many
 */
public record ObjectSummary(
    long[] counts,
    List<Region> largest,
    SortedMap<Double, Long> removedVolumes,
    long unsought,
    Relocations relocations) {
  @SuppressWarnings("EnumOrdinal") // counts by kind
  public long count(Fate kind) {
    return counts[kind.ordinal()];
  }
}
