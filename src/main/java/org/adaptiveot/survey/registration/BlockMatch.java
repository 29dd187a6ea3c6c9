package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Where one block of the first epoch lies in the second, as far as its shape can tell: a plane
 * tells one direction and a corner three.
 *
 * @param place the middle of the block's lenses, in the first epoch
 * @param side of the cube that holds them
 * @param area its share of a whole block of surface, at most 1
 * @param readings the clearest first; none if the block has no counterpart
 */
public record BlockMatch(double[] place, double side, double area, List<Reading> readings)
    implements Serializable {
  /** What a reading was taken on. */
  enum Kind {
    /** Across the block's planes. */
    NORMAL,
    /** Along them, by their differences of slope. */
    RELIEF,
    /** On edges and foliage. */
    ROUGH
  }

  /** The block's image has this coordinate along a direction of the second epoch. */
  record Reading(double[] direction, double value, double variance, Kind kind)
      implements Serializable {
    double residual(double[] image) {
      return value - Dense.dot(direction, image);
    }
  }

  /** The key of the cube of its size that holds it, or of one so many cubes away. */
  long cell(int east, int north, int up) {
    return VoxelTable.key(place[0] / side + east, place[1] / side + north, place[2] / side + up);
  }

  /** Whether the block has a plane in both epochs. */
  boolean isFirm() {
    return !readings.isEmpty() && readings.get(0).kind() == Kind.NORMAL;
  }
}
