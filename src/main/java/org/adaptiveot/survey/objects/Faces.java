package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.survey.detect.Findings;

/**
 * The objects on a window's walls, cliffs and ceilings, whose volumes no heights can give.
 *
 * @param before with {@code after}, the points that bound the prisms
 */
public record Faces(List<Prism> prisms, BitSet before, BitSet after) {
  Faces() {
    this(new ArrayList<>(), new BitSet(), new BitSet());
  }

  /** The points of one epoch. */
  public BitSet of(Findings epoch) {
    return epoch.lead() > 0 ? before : after;
  }
}
