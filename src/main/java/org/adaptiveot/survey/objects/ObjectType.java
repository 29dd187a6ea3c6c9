package org.adaptiveot.survey.objects;

import java.util.Locale;
import java.util.Optional;
import org.adaptiveot.survey.PointClass;

/** What an object is made of. */
public enum ObjectType {
  GROUND,
  BUILDING,
  VEGETATION,
  OTHER;

  /** The {@code type} in the output. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The type of an ASPRS class, unless that is "never classified" or "unclassified". */
  static Optional<ObjectType> ofClass(int code) {
    if (code >= PointClass.LOW_VEGETATION && code <= PointClass.HIGH_VEGETATION) {
      return Optional.of(VEGETATION);
    }
    return switch (code) {
      case 0, 1, 12 -> Optional.empty(); // 12 only says that strips overlap
      case PointClass.GROUND, 8, 11 -> Optional.of(GROUND); // with key points and roads
      case PointClass.BUILDING -> Optional.of(BUILDING);
      default -> Optional.of(OTHER);
    };
  }
}
