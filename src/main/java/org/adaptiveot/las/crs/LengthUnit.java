package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A unit of length.
 *
 * @param epsg its EPSG code, or 0
 */
public record LengthUnit(String name, double metres, int epsg) implements Serializable {
  public static final LengthUnit METRE = new LengthUnit("metre", 1, 9001);
  public static final LengthUnit FOOT = new LengthUnit("foot", 0.3048, 9002);
  public static final LengthUnit US_FOOT = new LengthUnit("US survey foot", 1200.0 / 3937, 9003);

  private static final List<LengthUnit> KNOWN =
      List.of(
          METRE,
          FOOT,
          US_FOOT,
          new LengthUnit("Clarke's foot", 0.3047972654, 9005),
          new LengthUnit("German legal metre", 1.0000135965, 9031),
          new LengthUnit("Clarke's yard", 0.9143917962, 9037),
          new LengthUnit("Clarke's link", 0.201166195164, 9039),
          new LengthUnit("Sears yard", 36 / 39.370147, 9040),
          new LengthUnit("Sears foot", 12 / 39.370147, 9041),
          new LengthUnit("Sears chain", 792 / 39.370147, 9042),
          new LengthUnit("Benoit chain", 792 / 39.370113, 9062),
          new LengthUnit("Indian yard", 36 / 39.370142, 9084),
          new LengthUnit("Gold Coast foot", 6378300.0 / 20926201, 9094),
          new LengthUnit("British foot", 0.3048007491, 9095),
          new LengthUnit("truncated Sears chain", 20.116756, 9301),
          new LengthUnit("kilometre", 1000, 9036),
          new LengthUnit("link", 0.201168, 9098),
          new LengthUnit("centimetre", 0.01, 1033),
          new LengthUnit("millimetre", 0.001, 1025));

  /** Files round their factors, and the two feet differ by only two parts in a million. */
  private static final double ROUNDING = 2e-7;

  public LengthUnit {
    if (!(metres > 1e-9 && metres < 1e9)) {
      throw new IllegalArgumentException("a unit cannot be " + metres + " m long");
    }
  }

  static LengthUnit ofMetres(double metres) {
    return KNOWN.stream()
        .filter(unit -> Math.abs(metres / unit.metres - 1) < ROUNDING)
        .min(Comparator.comparingDouble(unit -> Math.abs(metres - unit.metres)))
        .orElseGet(() -> new LengthUnit("unit of " + metres + " m", metres, 0));
  }

  static Optional<LengthUnit> ofCode(int epsg) {
    return KNOWN.stream().filter(unit -> unit.epsg == epsg).findFirst();
  }

  /** The unit that users, PROJ or WKT call by this name. */
  public static Optional<LengthUnit> named(String name) {
    return switch (name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]|(?<=metre|meter)s", "")) {
      case "m", "metre", "meter" -> Optional.of(METRE);
      case "ft", "foot", "feet", "internationalfoot", "internationalfeet" -> Optional.of(FOOT);
      case "usft", "ftus", "footus", "usfoot", "usfeet", "ussurveyfoot", "ussurveyfeet" ->
          Optional.of(US_FOOT);
      case "km", "kilometre", "kilometer" -> ofCode(9036);
      case "dm", "decimetre", "decimeter" -> Optional.of(ofMetres(0.1));
      case "cm", "centimetre", "centimeter" -> ofCode(1033);
      case "mm", "millimetre", "millimeter" -> ofCode(1025);
      case "link" -> ofCode(9098);
      default -> Optional.empty();
    };
  }

  /** The name as it stands after "in". */
  public String plural() {
    return name.endsWith("foot")
        ? name.replace("foot", "feet")
        : epsg == 0 ? name.replace("unit", "units") : name + "s";
  }
}
