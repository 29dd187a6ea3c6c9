package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.adaptiveot.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of the coordinates. It wins over what a file says.
 *
 * @param units none, one for all axes, or that of x and y and that of z
 */
public record CrsOverride(@Nullable Crs crs, List<LengthUnit> units) implements Serializable {
  public static final CrsOverride NONE = new CrsOverride(null, List.of());

  public CrsOverride {
    units = List.copyOf(units);
  }

  /** Reads {@code ft} or {@code m,us-ft}. */
  public static List<LengthUnit> parseUnits(String text) {
    List<String> names = List.of(text.split(",", -1));
    List<LengthUnit> units =
        names.stream().flatMap(name -> LengthUnit.named(name).stream()).toList();
    if (units.size() != names.size() || units.size() > 2) {
      throw new InputException(
          "'%s' names no units. Give m, ft, us-ft, cm, mm or km, or two of them for x and y and"
                  .formatted(text)
              + " for z, as in m,us-ft. For degrees pass --crs EPSG:4326.");
    }
    return units;
  }

  /**
   * The system of a file that states {@code stated}. The file's doubts go with what is replaced.
   */
  public Crs applyTo(Crs stated) {
    Crs result = stated;
    if (crs != null) {
      result =
          crs.heights().unit() == null && heightsStand(stated, crs)
              ? crs.with(stated.heights())
              : crs;
    }
    if (stated.heights().down() && !result.heights().isNamed()) {
      result = result.ofDepths();
    }
    if (units.isEmpty()) {
      return result;
    }
    return new Crs(
        result.horizontal().in(units.get(0)), result.heights().in(units.get(units.size() - 1)));
  }

  /** A file that is wrong about the one unit of all its axes is wrong about z too. */
  private static boolean heightsStand(Crs stated, Crs given) {
    LengthUnit across = stated.horizontal().unit();
    return Objects.equals(across, given.horizontal().unit())
        || !stated.verticalUnit().equals(across);
  }
}
