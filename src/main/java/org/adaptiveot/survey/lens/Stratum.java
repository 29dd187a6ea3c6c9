package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.GROUND_CELL;
import static org.adaptiveot.survey.SurveyTuning.GROUND_TOLERANCE;
import static org.adaptiveot.survey.SurveyTuning.LEAST_CLASS_SHARE;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.GroundFilter;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.Scales;

/** A kind of point. A lens compares one stratum at a time, so that no shrub lifts the ground. */
public enum Stratum {
  /** Classified ground, or the lowest surface where there are no classes. */
  GROUND(0),
  /** Whatever stands on the ground and may be solid: roofs, walls, rock, unclassified trees. */
  RAISED(1),
  /** Classified vegetation, which never tells of vertical motion. */
  VEGETATION(2);

  /** The label of water and noise, which belong to no stratum. */
  static final byte IGNORED = -1;

  private final byte label;

  Stratum(int label) {
    this.label = (byte) label;
  }

  byte label() {
    return label;
  }

  /**
   * The label of each point. A class sorts points only if the other epoch uses it too, since the
   * epochs must be sorted alike.
   */
  static byte[] labels(Cloud cloud, Cloud other, Scales scales) {
    boolean groundKnown = bothUse(cloud, other, PointClass.GROUND, PointClass.GROUND);
    boolean vegetationKnown =
        bothUse(cloud, other, PointClass.LOW_VEGETATION, PointClass.HIGH_VEGETATION);
    byte[] labels = new byte[cloud.size()];
    for (int i = 0; i < labels.length; i++) {
      int kind = cloud.classes()[i];
      if (PointClass.isNoise(kind) || kind == PointClass.WATER) {
        labels[i] = IGNORED;
      } else if (kind >= PointClass.LOW_VEGETATION && kind <= PointClass.HIGH_VEGETATION) {
        labels[i] = (vegetationKnown ? VEGETATION : RAISED).label();
      } else if (groundKnown) {
        labels[i] = (kind == PointClass.GROUND ? GROUND : RAISED).label();
      } else {
        labels[i] = (cloud.isLastReturn(i) ? GROUND : RAISED).label();
      }
    }
    if (!groundKnown) {
      boolean[] ground = new boolean[labels.length];
      for (int i = 0; i < labels.length; i++) {
        ground[i] = labels[i] == GROUND.label();
      }
      GroundFilter.keepLowest(
          cloud, ground, GROUND_CELL * scales.spacing(), GROUND_TOLERANCE * scales.cover());
      for (int i = 0; i < labels.length; i++) {
        labels[i] = labels[i] == GROUND.label() && !ground[i] ? RAISED.label() : labels[i];
      }
    }
    return labels;
  }

  private static boolean bothUse(Cloud one, Cloud other, int first, int last) {
    return uses(one, first, last) && uses(other, first, last);
  }

  private static boolean uses(Cloud cloud, int first, int last) {
    int count = 0;
    for (byte kind : cloud.classes()) {
      count += kind >= first && kind <= last ? 1 : 0;
    }
    return count > LEAST_CLASS_SHARE * cloud.size();
  }
}
