package org.adaptiveot.las.crs;

import java.math.BigDecimal;
import java.util.stream.Collectors;

/** Writes WKT1 in the dialect that GDAL and PDAL read. */
final class WktWriter {
  private static final int ORTHOMETRIC = 2005;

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
    return "COMPD_CS[%s,%s,VERT_CS[%s,VERT_DATUM[%s,%s%s],%s,%s%s]]"
        .formatted(
            quoted(horizontal.name() + " + " + name),
            horizontal(horizontal),
            quoted(name),
            quoted(name),
            ORTHOMETRIC,
            authority(heights.datum()),
            unit(crs.verticalUnit()),
            heights.down() ? "AXIS[\"Depth\",DOWN]" : "AXIS[\"Up\",UP]",
            authority(heights.epsg()));
  }

  private static String horizontal(Horizontal system) {
    String name = quoted(system.name());
    String tail = unit(system.unitOrMetre()) + authority(system.epsg());
    Projection projection = system.projection();
    if (projection == null) {
      return switch (system.kind()) {
        case GEOGRAPHIC -> geographic(system.datum());
        case GEOCENTRIC -> "GEOCCS[%s,%s,%s]".formatted(name, datum(system.datum()), tail);
        case PROJECTED, UNSTATED -> "LOCAL_CS[%s,%s]".formatted(name, unit(system.unitOrMetre()));
      };
    }
    String parameters =
        projection.method().slots.stream()
            .map(
                slot ->
                    "PARAMETER[%s,%s]"
                        .formatted(
                            quoted(slot.wkt()),
                            number(projection.get(slot.proj(), system.unitOrMetre()))))
            .collect(Collectors.joining(","));
    return "PROJCS[%s,%s,PROJECTION[%s],%s,%s]"
        .formatted(
            name, geographic(system.datum()), quoted(projection.method().wkt), parameters, tail);
  }

  private static String geographic(Datum datum) {
    return "GEOGCS[%s,%s,UNIT[\"degree\",0.0174532925199433]%s]"
        .formatted(quoted(datum.name()), datum(datum), authority(datum.epsg()));
  }

  private static String datum(Datum datum) {
    String shift =
        datum.isModern() || datum.toWgs84().isEmpty()
            ? ""
            : datum.toWgs84().stream()
                .map(WktWriter::number)
                .collect(Collectors.joining(",", ",TOWGS84[", "]"));
    return "DATUM[%s,SPHEROID[\"unnamed\",%s,%s]%s],PRIMEM[\"Greenwich\",0]"
        .formatted(
            quoted(datum.name()),
            number(datum.semiMajor()),
            number(datum.inverseFlattening()),
            shift);
  }

  private static String unit(LengthUnit unit) {
    return "UNIT[%s,%s%s]"
        .formatted(quoted(unit.name()), number(unit.metres()), authority(unit.epsg()));
  }

  private static String authority(int code) {
    return code == 0 ? "" : ",AUTHORITY[\"EPSG\",\"" + code + "\"]";
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
