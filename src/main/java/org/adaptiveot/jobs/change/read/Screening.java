package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.jobs.change.settings.Side;

/**
 * What was left out of a comparison, and why.
 *
 * @param classes those that take part
 * @param strays for each epoch, its stray returns
 * @param unwanted the same for its points of other classes
 */
public record Screening(
    List<Integer> classes, List<Long> strays, List<Long> unwanted, List<String> warnings)
    implements Serializable {
  public long leftOut(Side epoch) {
    return strays.get(epoch.index()) + unwanted.get(epoch.index());
  }

  public boolean leavesAnyOut() {
    return leftOut(Side.BEFORE) + leftOut(Side.AFTER) > 0;
  }
}
