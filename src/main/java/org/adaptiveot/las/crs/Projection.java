package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A map projection with exactly the parameters of its method, under PROJ's names, in degrees from
 * Greenwich and in metres.
 */
record Projection(ProjectionMethod method, Map<String, Double> parameters) implements Serializable {
  /** No grid has coordinates beyond this. */
  static final double FARTHEST_METRES = 1e9;

  private static final double SAME_METRES = 1e-3;
  private static final double SAME_DEGREES = 1e-8;
  private static final double SAME_SCALE = 1e-9;

  /** Krovak's is published as 30.28813972 and as 30.28813975, a few millimetres apart. */
  private static final double SAME_AZIMUTH = 1e-7;

  Projection {
    parameters = Map.copyOf(parameters);
  }

  /** Brings the ways in which files state one projection to one form. */
  static Projection of(ProjectionMethod stated, Map<String, Double> given, Datum datum) {
    Map<String, Double> all = new HashMap<>(given);
    ProjectionMethod method = stated;
    double origin = all.getOrDefault("lat_0", 0.0);
    double first = all.getOrDefault("lat_1", origin);
    double second = all.getOrDefault("lat_2", first);
    double trueScale = all.getOrDefault("lat_ts", first);
    all.putIfAbsent("k", 1.0);
    all.putIfAbsent("gamma", all.getOrDefault("alpha", 0.0));
    all.put("lat_1", Math.min(first, second));
    all.put("lat_2", Math.max(first, second));
    if (method == ProjectionMethod.LAMBERT_TWO_PARALLELS && first == second && first == origin) {
      method = ProjectionMethod.LAMBERT_ONE_PARALLEL;
    } else if (method == ProjectionMethod.POLAR_STEREOGRAPHIC) {
      // As in WKT1, the latitude of origin is where the scale is true; its sign tells the pole.
      all.put("lat_0", trueScale);
    } else if (method == ProjectionMethod.MERCATOR && trueScale != 0) {
      double sine = Math.sin(Math.toRadians(trueScale));

      double eccentricitySquared = datum.flattening() * (2 - datum.flattening());
      all.put("k", Math.sqrt((1 - sine * sine) / (1 - eccentricitySquared * sine * sine)));
      all.put("lat_0", 0.0);
    }
    Map<String, Double> kept = new HashMap<>();
    for (ProjectionMethod.Slot slot : method.slots) {
      double value = all.getOrDefault(slot.proj(), 0.0);
      if (!isPlausible(slot.proj(), value)) {
        throw new IllegalArgumentException("its " + slot.wkt() + " is out of range");
      }
      kept.put(slot.proj(), value);
    }
    if (!kept.containsKey("k") && Math.abs(given.getOrDefault("k", 1.0) - 1) > SAME_SCALE) {
      throw new IllegalArgumentException("a scale factor on " + method.wkt + " is not supported");
    }
    return new Projection(method, kept);
  }

  /** A zone from 1 to 60, negative in the south. */
  static Projection utm(int zone) {
    if (zone == 0 || zone < -60 || zone > 60) {
      throw new IllegalArgumentException("UTM has zones 1 to 60");
    }
    return new Projection(
        ProjectionMethod.TRANSVERSE_MERCATOR,
        Map.of(
            "lat_0", 0.0,
            "lon_0", 6.0 * Math.abs(zone) - 183,
            "k", 0.9996,
            "x_0", 500_000.0,
            "y_0", zone < 0 ? 10_000_000.0 : 0.0));
  }

  /** proj4j loops for ever on an angle that is huge. */
  private static boolean isPlausible(String parameter, double value) {
    if (parameter.equals("k")) {
      return value > 0.1 && value < 10;
    }
    return Math.abs(value)
        <= (isLength(parameter) ? FARTHEST_METRES : parameter.startsWith("lat") ? 90 : 360);
  }

  static boolean isLength(String parameter) {
    return parameter.equals("x_0") || parameter.equals("y_0");
  }

  double get(String parameter) {
    return Objects.requireNonNull(parameters.get(parameter));
  }

  /** A parameter as a file in this unit states it. */
  double get(String parameter, LengthUnit unit) {
    return get(parameter) / (isLength(parameter) ? unit.metres() : 1);
  }

  /** Equal but for the rounding of its parameters. */
  boolean isSameAs(Projection other) {
    return method == other.method
        && parameters.keySet().stream()
            .allMatch(name -> Math.abs(get(name) - other.get(name)) < rounding(name));
  }

  private static double rounding(String parameter) {
    return switch (parameter) {
      case "x_0", "y_0" -> SAME_METRES;
      case "k" -> SAME_SCALE;
      case "alpha", "gamma" -> SAME_AZIMUTH;
      default -> SAME_DEGREES;
    };
  }
}
