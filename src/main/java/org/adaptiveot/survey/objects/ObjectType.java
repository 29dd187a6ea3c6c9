package org.adaptiveot.survey.objects;

import java.util.Locale;
import org.adaptiveot.survey.PointClass;

/** What an object is made of. */
public enum ObjectType {
  GROUND,
  BUILDING,
  VEGETATION,
  OTHER,
  /** It has no class, and its shape does not tell. */
  UNKNOWN;

  /** The {@code type} in the output. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The type of an ASPRS class. */
  static ObjectType ofClass(int code) {
    return switch (code) {
      case 0, 1, 12 -> UNKNOWN; // 12 only says that strips overlap
      case PointClass.GROUND, 8, 11 -> GROUND; // with key points and roads
      case PointClass.LOW_VEGETATION, 4, PointClass.HIGH_VEGETATION -> VEGETATION;
      case PointClass.BUILDING -> BUILDING;
      default -> OTHER;
    };
  }
}
