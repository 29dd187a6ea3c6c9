package org.adaptiveot.las.crs;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes WKT1 in the dialect that GDAL and PDAL read. */
final class WktWriter {
  private static final String ORTHOMETRIC = "2005";

  private WktWriter() {}

  static String write(Crs crs) {
    Horizontal horizontal = crs.horizontal();
    Heights heights = crs.heights();
    if (horizontal.equals(Horizontal.UNSTATED) && heights.unit() == null) {
      return "";
    }
    boolean zGoesWithoutSaying =
        !heights.isNamed() && crs.verticalUnit().equals(horizontal.unitOrMetre());
    if (zGoesWithoutSaying || horizontal.kind() == Horizontal.Kind.GEOCENTRIC) {
      return horizontal(horizontal);
    }
    String name = heights.isNamed() ? heights.name() : "unknown";
    String datum = node("VERT_DATUM", name, ORTHOMETRIC, authority(heights.datum()));
    String axis = heights.down() ? node("AXIS", "Depth", "DOWN") : node("AXIS", "Up", "UP");
    String vertical =
        node("VERT_CS", name, datum, unit(crs.verticalUnit()), axis, authority(heights.epsg()));
    return node("COMPD_CS", horizontal.name() + " + " + name, horizontal(horizontal), vertical);
  }

  private static String horizontal(Horizontal system) {
    String unit = unit(system.unitOrMetre());
    String code = authority(system.epsg());
    Projection projection = system.projection();
    if (projection == null) {
      return switch (system.kind()) {
        case GEOGRAPHIC -> geographic(system.datum());
        case GEOCENTRIC -> node("GEOCCS", system.name(), datum(system.datum()), unit, code);
        case PROJECTED, UNSTATED -> node("LOCAL_CS", system.name(), unit);
      };
    }
    String method = node("PROJECTION", projection.method().wkt);
    for (ProjectionMethod.Slot slot : projection.method().slots) {
      double value = projection.get(slot.proj(), system.unitOrMetre());
      method += "," + node("PARAMETER", slot.wkt(), numbers(List.of(value)));
    }
    return node("PROJCS", system.name(), geographic(system.datum()), method, unit, code);
  }

  private static String geographic(Datum datum) {
    String degree = node("UNIT", "degree", "0.0174532925199433");
    return node("GEOGCS", datum.name(), datum(datum), degree, authority(datum.epsg()));
  }

  private static String datum(Datum datum) {
    boolean shifted = !datum.isModern() && !datum.toWgs84().isEmpty();
    String shift = shifted ? "TOWGS84[" + numbers(datum.toWgs84()) + "]" : "";
    String axes = numbers(List.of(datum.semiMajor(), datum.inverseFlattening()));
    String spheroid = node("SPHEROID", "unnamed", axes);
    return node("DATUM", datum.name(), spheroid, shift) + "," + node("PRIMEM", "Greenwich", "0");
  }

  private static String unit(LengthUnit unit) {
    return node("UNIT", unit.name(), numbers(List.of(unit.metres())), authority(unit.epsg()));
  }

  private static String authority(int code) {
    return code == 0 ? "" : node("AUTHORITY", "EPSG", "\"" + code + "\"");
  }

  /** Parts that are empty are left out. */
  private static String node(String keyword, String name, String... parts) {
    return Stream.of(parts)
        .filter(part -> !part.isEmpty())
        .map(part -> "," + part)
        .collect(Collectors.joining("", keyword + "[\"" + name.replace("\"", "\"\"") + "\"", "]"));
  }

  private static String numbers(List<Double> values) {
    return values.stream()
        .map(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(","));
  }
}
