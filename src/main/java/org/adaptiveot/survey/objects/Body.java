package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/**
 * A whole object, with what the search for its fate needs.
 *
 * @param pieces the ids of the pieces that it was joined from
 * @param loose whether it could have gone elsewhere: no plant, classed building or hollow can
 * @param sheer whether it has upright sides, as a box has
 */
public record Body(
    Region region, List<Long> pieces, ShapeSample sample, boolean loose, boolean sheer)
    implements Serializable {
  public static final Comparator<Body> LARGEST_FIRST =
      Comparator.comparing(Body::region, Region.LARGEST_FIRST);

  /** Unique in the survey. */
  public long id() {
    return pieces.get(0);
  }
}
