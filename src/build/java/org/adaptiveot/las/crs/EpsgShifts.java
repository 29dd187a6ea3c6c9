package org.adaptiveot.las.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import org.adaptiveot.las.crs.EpsgDatabase.Entry;

/**
 * Finds the dataset's Helmert transformations from each datum to WGS 84, or to a datum within a few
 * metres of it. The methods are those of IOGP's Guidance Note 7-2.
 */
final class EpsgShifts {
  static final int LONGITUDE_ROTATION = 9601;

  private static final int WGS84 = 6326;
  private static final String OPERATIONS = "Coordinate_Operation";
  private static final Set<Integer> POSITION_VECTOR = Set.of(9603, 9606, 1031, 1033, 1035, 1037);
  private static final Set<Integer> COORDINATE_FRAME = Set.of(9607, 9636, 1032, 1034, 1038, 1039);
  private static final double UNSTATED_ACCURACY = 999;

  /** As in PROJ, a way through another datum counts only where no direct one holds. */
  private static final double DETOUR = 1000;

  private record Link(int from, int to, DatumShift shift) {
    boolean isLarge() {
      return !Datum.isSmall(shift.helmert());
    }
  }

  private final Map<Integer, List<Double>> shapes;
  private final List<Link> stated = new ArrayList<>();

  /**
   * Reads every transformation.
   *
   * @param shapes each datum's semi-major axis and inverse flattening
   * @param datumOf gives the datum of a system
   */
  EpsgShifts(EpsgDatabase database, Map<Integer, List<Double>> shapes, IntUnaryOperator datumOf) {
    this.shapes = shapes;
    for (Entry operation : database.all(OPERATIONS)) {
      int code = operation.code("COORD_OP_CODE");
      int method = operation.code("COORD_OP_METHOD_CODE");
      if (operation.isDeprecated()
          || operation.code("SOURCE_CRS_CODE") == 0
          || !(POSITION_VECTOR.contains(method) || COORDINATE_FRAME.contains(method))
          || isSuperseded(database, operation)) {
        continue;
      }
      List<Double> helmert = helmert(database.parameters(code), COORDINATE_FRAME.contains(method));
      boolean rated = !operation.text("COORD_OP_ACCURACY").isEmpty();
      for (Entry usage : database.about("Usage", OPERATIONS, code)) {
        Entry box = database.one("Extent", "EXTENT_CODE", usage.code("EXTENT_CODE"));
        stated.add(
            new Link(
                datumOf.applyAsInt(operation.code("SOURCE_CRS_CODE")),
                datumOf.applyAsInt(operation.code("TARGET_CRS_CODE")),
                new DatumShift(
                    rated ? operation.number("COORD_OP_ACCURACY") : UNSTATED_ACCURACY,
                    box.number("BBOX_WEST_BOUND_LON"),
                    box.number("BBOX_SOUTH_BOUND_LAT"),
                    box.number("BBOX_EAST_BOUND_LON"),
                    box.number("BBOX_NORTH_BOUND_LAT"),
                    helmert)));
      }
    }
  }

  /** A datum's shifts. One that lies at WGS 84 needs none. */
  List<DatumShift> of(int datum) {
    if (isAtWgs84(datum)) {
      return List.of();
    }
    return links(datum).stream()
        .filter(link -> isAtWgs84(link.to))
        .map(link -> link.to == WGS84 ? link.shift : link.shift.worseBy(DETOUR))
        .toList();
  }

  /**
   * GRS 80 alone does not tell: Greece, Israel and Vietnam have put it tens of metres aside. With
   * no direct link, a large shift between two such datums is taken to lead away from WGS 84.
   */
  private boolean isAtWgs84(int datum) {
    if (datum == WGS84 || !hasItsShape(datum)) {
      return datum == WGS84;
    }
    List<Link> direct = links(datum).stream().filter(link -> link.to == WGS84).toList();
    return direct.isEmpty()
        ? stated.stream().noneMatch(l -> l.to == datum && hasItsShape(l.from) && isFar(l))
        : direct.stream().noneMatch(Link::isLarge);
  }

  private boolean isFar(Link link) {
    return link.isLarge() && links(link.from).stream().noneMatch(l -> l.to == WGS84 && l.isLarge());
  }

  private boolean hasItsShape(int datum) {
    List<Double> shape = shapes.get(datum);
    return shape != null
        && new Datum("", 0, shape.get(0), shape.get(1), List.of()).hasEllipsoidOf(Datum.WGS84);
  }

  private List<Link> links(int datum) {
    List<Link> links = new ArrayList<>();
    for (Link link : stated) {
      if (link.from == datum) {
        links.add(link);
      } else if (link.to == datum) {
        links.add(new Link(datum, link.from, link.shift.reversed()));
      }
    }
    return links;
  }

  /** By another Helmert transformation between the same systems. */
  private static boolean isSuperseded(EpsgDatabase database, Entry operation) {
    return database.about("Supersession", OPERATIONS, operation.code("COORD_OP_CODE")).stream()
        .flatMap(
            entry ->
                database.where(OPERATIONS, "COORD_OP_CODE", entry.code("SUPERSEDED_BY")).stream())
        .filter(next -> !next.isDeprecated())
        .filter(next -> next.code("TARGET_CRS_CODE") == operation.code("TARGET_CRS_CODE"))
        .map(next -> next.code("COORD_OP_METHOD_CODE"))
        .anyMatch(method -> POSITION_VECTOR.contains(method) || COORDINATE_FRAME.contains(method));
  }

  /**
   * As a position vector about the Earth's centre; Molodensky-Badekas turns about another point.
   */
  private static List<Double> helmert(Map<Integer, Double> values, boolean coordinateFrame) {
    double[] pivot = {
      values.getOrDefault(8617, 0.0), values.getOrDefault(8618, 0.0), values.getOrDefault(8667, 0.0)
    };
    double scale = values.getOrDefault(8611, 0.0);
    double[] turn = new double[3];
    double[] seven = {0, 0, 0, 0, 0, 0, scale * 1e6};
    for (int i = 0; i < 3; i++) {
      double degrees = (coordinateFrame ? -1 : 1) * values.getOrDefault(8608 + i, 0.0);
      turn[i] = Math.toRadians(degrees);
      seven[3 + i] = degrees * 3600;
    }
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      double turned = turn[j] * pivot[k] - turn[k] * pivot[j];
      seven[i] = values.getOrDefault(8605 + i, 0.0) - scale * pivot[i] - (1 + scale) * turned;
    }
    return DoubleStream.of(seven).map(value -> Math.rint(value * 1e7) / 1e7 + 0.0).boxed().toList();
  }
}
