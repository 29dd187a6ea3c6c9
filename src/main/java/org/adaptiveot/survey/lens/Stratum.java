package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LEAST_CLASS_SHARE;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;

/** A kind of point. A lens compares one stratum at a time, so that no shrub lifts the ground. */
public enum Stratum {
  /**
   * Classified ground, or else the lowest surface, taken whole: a tight cut would slice its noise.
   */
  GROUND,
  /** Whatever stands on the ground and may be solid: roofs, walls, rock, unclassified trees. */
  RAISED,
  /** Classified vegetation, which never tells of vertical motion. */
  VEGETATION;

  @SuppressWarnings("EnumOrdinal") // never stored
  byte label() {
    return (byte) ordinal();
  }

  /**
   * The label of each point. Vegetation is set apart only if the other epoch's classes do so too.
   */
  static byte[] labels(Cloud cloud, Cloud other) {
    boolean vegetationKnown = classesVegetation(cloud) && classesVegetation(other);

    byte[] labels = new byte[cloud.size()];
    for (int i = 0; i < labels.length; i++) {
      boolean plant = vegetationKnown && isVegetation(cloud.classes()[i]);
      labels[i] = (cloud.low().get(i) ? GROUND : plant ? VEGETATION : RAISED).label();
    }
    return labels;
  }

  private static boolean classesVegetation(Cloud cloud) {
    int count = 0;
    for (byte kind : cloud.classes()) {
      count += isVegetation(kind) ? 1 : 0;
    }
    return count > LEAST_CLASS_SHARE * cloud.size();
  }

  private static boolean isVegetation(byte kind) {
    return kind >= PointClass.LOW_VEGETATION && kind <= PointClass.HIGH_VEGETATION;
  }
}
