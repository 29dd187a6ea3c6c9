package org.adaptiveot.las.crs;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adaptiveot.las.crs.Horizontal.Kind;

/** The systems and datums of the EPSG registry, from the rows that {@code EpsgExtract} writes. */
final class Epsg {
  // What the keys of rows begin with. A system's key is its code alone.
  static final String DATUM = "datum ";
  static final String VERTICAL_DATUM = "vertical ";
  static final String ELLIPSOID = "ellipsoid ";
  static final String NAME = "name ";
  static final String UNPLACED = "unplaced ";

  /** A code alone, after its authority, or at the end of the OGC's URN or URL. */
  private static final String CODE =
      "(?:(?:urn:(?:x-)?ogc:def:crs:|https?://www\\.opengis\\.net/def/crs/)?"
          + "(?:epsg|esri)[:/](?:[\\d.]*[:/])?)?(\\d{4,6})";

  private static final Pattern CODES = Pattern.compile(CODE + "(?:\\s*\\+\\s*" + CODE + ")?");
  private static final Map<String, String> OGC =
      Map.of("84", "4326", "84h", "4979", "83", "4269", "27", "4267");
  private static final Map<Integer, Optional<Crs>> SYSTEMS = new ConcurrentHashMap<>();
  private static final Map<Integer, Optional<Datum>> DATUMS = new ConcurrentHashMap<>();

  private Epsg() {}

  /** Reads {@code EPSG:26917}, {@code EPSG:26917+5703}, and the names that GeoJSON files use. */
  static Crs parse(String text) {
    // A compound URN lists its parts: urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5703.
    String name =
        text.toLowerCase(Locale.ROOT).replace("urn:ogc:def:crs,crs:", "").replace(",crs:", "+");
    String afterCrs = name.substring(name.lastIndexOf("crs") + 1).replaceFirst("^rs:?", "");
    Matcher codes = CODES.matcher(name.contains("crs") ? OGC.getOrDefault(afterCrs, name) : name);
    if (!codes.matches()) {
      throw new IllegalArgumentException("it is no code and no file");
    }
    Crs crs = system(Integer.parseInt(codes.group(1))).orElseThrow(() -> unknown(codes.group(1)));
    String vertical = codes.group(2);
    return vertical == null
        ? crs
        : crs.with(heights(Integer.parseInt(vertical)).orElseThrow(() -> unknown(vertical)));
  }

  /** A projected, geocentric or compound system, or one in degrees from Greenwich. */
  static Optional<Crs> system(int code) {
    Optional<Crs> known = SYSTEMS.get(code);
    if (known == null) {
      known = define(code == 900913 || code == 102100 ? 3857 : code);
      SYSTEMS.put(code, known);
    }
    return known;
  }

  /** Whether this is a geographic system in grads, or from another meridian than Greenwich's. */
  static boolean hasOtherAngles(int code) {
    List<String> row = EpsgTable.row(Integer.toString(code));
    if (!row.isEmpty() && row.get(0).equals("compound")) {
      return hasOtherAngles(code(row, 2));
    }
    return !row.isEmpty()
        && row.get(0).startsWith("geographic")
        && (number(row, 2) != 1 || number(row, 4) != 0);
  }

  /** The datum of the geographic or geocentric system with this code. */
  static Optional<Datum> datumOfSystem(int code) {
    List<String> row = EpsgTable.row(Integer.toString(code));
    return row.isEmpty() || !row.get(0).startsWith("geo") ? Optional.empty() : datum(code(row, 3));
  }

  /** A datum by its own code, with the shift that holds most widely. */
  static Optional<Datum> datum(int code) {
    return DATUMS.computeIfAbsent(code, Epsg::defineDatum);
  }

  /** The datum that has this name, or whose geographic system has, in any usual spelling. */
  static Optional<Datum> datum(String name) {
    List<String> row = EpsgTable.row(NAME + Datum.key(name));
    return row.isEmpty() ? Optional.empty() : datum(code(row, 0));
  }

  /** A nameless datum on the ellipsoid with this code. */
  static Optional<Datum> ellipsoid(int code) {
    List<String> row = EpsgTable.row(ELLIPSOID + code);
    return row.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Datum(Datum.UNNAMED.name(), 0, number(row, 0), number(row, 1), List.of()));
  }

  /** With the most accurate shift that holds at a place, or else the nearest. */
  static Datum at(Datum datum, double longitude, double latitude) {
    if (datum.epsg() == 0 || datum.isModern()) {
      return datum;
    }
    List<String> system = EpsgTable.row(Integer.toString(datum.epsg()));
    return shifts(EpsgTable.row(DATUM + system.get(3))).stream()
        .min(
            Comparator.comparingDouble((DatumShift shift) -> shift.distanceTo(longitude, latitude))
                .thenComparingDouble(DatumShift::accuracy)
                .thenComparingDouble(DatumShift::area))
        .map(shift -> datum.shiftedBy(shift.helmert()))
        .orElse(datum);
  }

  /** The code of a grid that is stated without one, as Esri's always are, or 0. */
  static int identify(Horizontal grid) {
    String name = Datum.key(grid.name());
    // Esri's text can make such a grid look like one that we compute, by leaving out its axes.
    List<String> unplaced = EpsgTable.row(UNPLACED + name);
    if (!unplaced.isEmpty()) {
      return unit(EpsgTable.row(unplaced.get(0))).equals(grid.unit()) ? code(unplaced, 0) : 0;
    }
    Projection projection = grid.projection();
    if (projection == null || grid.datum().epsg() == 0) {
      return 0;
    }
    return EpsgTable.row(gridsKey(grid.datum().epsg(), projection.get("lon_0"))).stream()
        .flatMap(code -> system(Integer.parseInt(code)).stream())
        .map(Crs::horizontal)
        .filter(listed -> listed.hasGridOf(grid) && listed.unitOrMetre().equals(grid.unit()))
        .min(
            Comparator.comparing((Horizontal listed) -> !Datum.key(listed.name()).equals(name))
                .thenComparing(listed -> listed.name().length()))
        .map(Horizontal::epsg)
        .orElse(0);
  }

  /** The key of the row that lists the grids on a geographic system around one meridian. */
  static String gridsKey(int system, double meridian) {
    return "grids " + system + " " + Math.round(meridian * 7); // no meridian lies at a tie
  }

  /** A vertical system by its code, or by its datum's code as GeoTIFF 1.0 has it. */
  static Optional<Heights> heights(int code) {
    if (code > 5000 && code < 5034) {
      return Optional.of(Heights.ELLIPSOIDAL);
    }
    List<String> row = EpsgTable.row(Integer.toString(code));
    if (!row.isEmpty() && row.get(0).equals("vertical")) {
      return Optional.of(
          new Heights(row.get(1), code, code(row, 3), unit(row), row.get(4).equals("down")));
    }
    return EpsgTable.row(VERTICAL_DATUM + code).stream()
        .flatMap(system -> heights(Integer.parseInt(system)).stream())
        .map(on -> new Heights(on.name().replaceFirst(" (height|depth).*", ""), 0, code, null))
        .findFirst();
  }

  private static Optional<Crs> define(int code) {
    List<String> row = EpsgTable.row(Integer.toString(code));
    if (row.isEmpty() || row.get(0).equals("vertical") || hasOtherAngles(code)) {
      return Optional.empty();
    }
    if (row.get(0).equals("compound")) {
      return system(code(row, 2)).flatMap(crs -> heights(code(row, 3)).map(crs::with));
    }
    Heights heights =
        row.get(0).equals("geographic 3D")
            ? Heights.ELLIPSOIDAL.in(LengthUnit.METRE)
            : Heights.UNSTATED;
    return datum(code(row, 3)).map(datum -> new Crs(horizontal(code, row, datum), heights));
  }

  private static Horizontal horizontal(int code, List<String> row, Datum datum) {
    if (row.get(0).startsWith("geo")) {
      return row.get(0).equals("geocentric")
          ? new Horizontal(Kind.GEOCENTRIC, row.get(1), code, datum, null, unit(row))
          : Horizontal.degrees(datum);
    }
    if (row.size() == 4) {
      return Horizontal.unplaced(row.get(1), code, unit(row));
    }
    Map<String, Double> given = new HashMap<>();
    for (int k = 5; k < row.size(); k += 2) {
      given.put(row.get(k), number(row, k + 1));
    }
    Projection projection = Projection.of(ProjectionMethod.valueOf(row.get(4)), given, datum);
    return new Horizontal(Kind.PROJECTED, row.get(1), code, datum, projection, unit(row));
  }

  private static Optional<Datum> defineDatum(int code) {
    List<String> row = EpsgTable.row(DATUM + code);
    if (row.isEmpty()) {
      return Optional.empty();
    }
    List<Double> widest =
        shifts(row).stream()
            .max(
                Comparator.comparingDouble(DatumShift::area)
                    .thenComparingDouble(shift -> -shift.accuracy()))
            .map(DatumShift::helmert)
            .orElse(List.of());
    return Optional.of(new Datum(row.get(0), code(row, 1), number(row, 2), number(row, 3), widest));
  }

  private static List<DatumShift> shifts(List<String> datum) {
    return datum.stream().skip(4).map(DatumShift::parse).toList();
  }

  private static LengthUnit unit(List<String> system) {
    return LengthUnit.ofMetres(number(system, 2));
  }

  private static int code(List<String> row, int cell) {
    return Integer.parseInt(row.get(cell));
  }

  private static double number(List<String> row, int cell) {
    return Double.parseDouble(row.get(cell));
  }

  private static IllegalArgumentException unknown(String code) {
    return new IllegalArgumentException(
        hasOtherAngles(Integer.parseInt(code))
            ? "its angles are not degrees from Greenwich"
            : "EPSG:" + code + " is not among the codes that we know");
  }
}
