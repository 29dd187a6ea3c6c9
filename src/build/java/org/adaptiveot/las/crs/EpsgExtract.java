package org.adaptiveot.las.crs;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.adaptiveot.las.crs.EpsgDatabase.Entry;

/**
 * A step of the build: takes what {@link Epsg} needs from the database that Apache SIS publishes,
 * which takes seconds to open, and writes it as an {@link EpsgTable}.
 */
final class EpsgExtract {
  private static final String SYSTEMS = "Coordinate Reference System";
  private static final String CODE = "COORD_REF_SYS_CODE";
  private static final String NAME = "COORD_REF_SYS_NAME";
  private static final String KIND = "COORD_REF_SYS_KIND";
  private static final String DATUM = "DATUM_CODE";
  private static final String PLANE = "geographic 2D";

  /** PROJ's names for the codes of parameters. */
  private static final Map<String, Set<Integer>> PARAMETERS =
      Map.of(
          "lat_0", Set.of(8801, 8811, 8821),
          "lon_0", Set.of(8802, 8812, 8822, 8833),
          "lat_1", Set.of(8823, 8832),
          "lat_2", Set.of(8824),
          "k", Set.of(8805, 8815, 8819),
          "x_0", Set.of(8806, 8816, 8826),
          "y_0", Set.of(8807, 8817, 8827),
          "alpha", Set.of(8813, 1036),
          "gamma", Set.of(8814));

  /** The datums whose names in Esri's WKT reduce to none that the dataset lists. */
  private static final Map<String, Integer> ESRI_NAMES =
      Map.ofEntries(
          Map.entry("MAGNA", 6686),
          Map.entry("New_Zealand_1949", 6272),
          Map.entry("Greenland_1996", 1421),
          Map.entry("Pulkovo_1942_Adj_1958", 6179),
          Map.entry("Pulkovo_1942_Adj_1983", 6178),
          Map.entry("Provisional_S_American_1956", 6248),
          Map.entry("Australian_1966", 6202),
          Map.entry("Australian_1984", 6203),
          Map.entry("Kertau", 6245),
          Map.entry("European_1950_ED77", 6154),
          Map.entry("Camacupa", 6220),
          Map.entry("PDO_1993", 6134),
          Map.entry("DOS_71_4", 6710),
          Map.entry("Pico_de_Las_Nieves", 6728),
          Map.entry("Kerguelen_Island_1949", 6698),
          Map.entry("RGSPM_2006", 1038),
          Map.entry("Chatham_Island_1971", 6672),
          Map.entry("IG05(2012)_Intermediate_CRS", 1144));

  private final EpsgDatabase database;
  private final Map<String, List<?>> rows = new TreeMap<>();
  private final Map<String, List<Integer>> grids = new TreeMap<>();

  /** For each datum, the geographic system that stands for it. */
  private final Map<Integer, Entry> representatives = new TreeMap<>();

  private EpsgExtract(EpsgDatabase database) {
    this.database = database;
  }

  /** Takes the database's files, without their extensions, and the folder of compiled classes. */
  public static void main(String[] arguments) throws IOException, SQLException {
    String url = "jdbc:hsqldb:file:" + arguments[0] + ";readonly=true";
    try (Connection connection = DriverManager.getConnection(url, "SA", "")) {
      EpsgTable.write(new EpsgExtract(new EpsgDatabase(connection)).rows(), Path.of(arguments[1]));
    }
  }

  private Map<String, List<?>> rows() {
    List<Entry> systems = new ArrayList<>(database.all(SYSTEMS));
    systems.sort(Comparator.comparing(Entry::isDeprecated));
    for (Entry system : systems) {
      if (system.text(KIND).equals(PLANE) && system.code(DATUM) != 0) {
        representatives.putIfAbsent(system.code(DATUM), system);
      }
    }
    for (Entry system : systems) {
      if (system.text(KIND).startsWith("geo") && system.code(DATUM) != 0) {
        representatives.putIfAbsent(system.code(DATUM), system);
      }
    }
    systems.forEach(this::system);
    rows.putAll(grids);
    for (Entry ellipsoid : database.all("Ellipsoid")) {
      rows.put(Epsg.ELLIPSOID + ellipsoid.code("ELLIPSOID_CODE"), shape(ellipsoid));
    }
    datums();
    names();
    return rows;
  }

  private void system(Entry system) {
    List<Object> row = new ArrayList<>(List.of(system.text(KIND), system.text(NAME)));
    List<Entry> axes =
        database.where("Coordinate Axis", "COORD_SYS_CODE", system.code("COORD_SYS_CODE"));
    boolean measured = !axes.isEmpty() && axes.get(0).code("UOM_CODE") != 0;
    double unit = measured ? database.size(axes.get(0).code("UOM_CODE")) : 0;
    List<String> directions = axes.stream().map(a -> a.text("COORD_AXIS_ORIENTATION")).toList();
    switch (system.text(KIND)) {
      case "compound" ->
          row.addAll(List.of(system.code("CMPD_HORIZCRS_CODE"), system.code("CMPD_VERTCRS_CODE")));
      case "vertical" -> {
        row.addAll(List.of(unit, datumOf(system), directions.get(0)));
        rows.putIfAbsent(Epsg.VERTICAL_DATUM + datumOf(system), List.of(system.code(CODE)));
      }
      case PLANE, "geographic 3D", "geocentric" ->
          row.addAll(List.of(unit, datumOf(system), meridian(datumOf(system))));
      case "projected" -> {
        row.addAll(List.of(unit, datumOf(system)));
        projection(system, directions).ifPresent(row::addAll);
      }
      default -> {
        return;
      }
    }
    rows.put(system.text(CODE), row);
  }

  /** The method and its parameters, if we can compute it along these axes. */
  private Optional<List<Object>> projection(Entry system, List<String> directions) {
    int conversion = system.code("PROJECTION_CONV_CODE");
    Entry operation = database.one("Coordinate_Operation", "COORD_OP_CODE", conversion);
    Optional<ProjectionMethod> method =
        ProjectionMethod.ofWkt(
                database
                    .one(
                        "Coordinate_Operation Method",
                        "COORD_OP_METHOD_CODE",
                        operation.code("COORD_OP_METHOD_CODE"))
                    .text("COORD_OP_METHOD_NAME"))
            .filter(found -> found.runsAlong(directions));
    if (method.isEmpty()) {
      if (!system.isDeprecated()) {
        rows.put(Epsg.UNPLACED + Datum.key(system.text(NAME)), List.of(system.code(CODE)));
      }
      return Optional.empty();
    }
    Map<String, Double> given = new TreeMap<>();
    database
        .parameters(conversion)
        .forEach(
            (code, value) ->
                PARAMETERS.forEach(
                    (name, codes) -> {
                      if (codes.contains(code)) {
                        given.put(name, value);
                      }
                    }));
    double meridian = given.merge("lon_0", meridian(datumOf(system)), Double::sum);
    if (!system.isDeprecated()) {
      grids
          .computeIfAbsent(
              Epsg.gridsKey(representative(datumOf(system)), meridian), key -> new ArrayList<>())
          .add(system.code(CODE));
    }
    List<Object> cells = new ArrayList<>(List.of(method.get()));
    given.forEach((name, value) -> cells.addAll(List.of(name, value)));
    return Optional.of(cells);
  }

  private void datums() {
    Map<Integer, List<Double>> shapes = new HashMap<>();
    representatives.keySet().forEach(datum -> shapes.put(datum, shape(ellipsoidOf(datum))));
    EpsgShifts shifts = new EpsgShifts(database, shapes, this::datumOf);
    representatives.forEach(
        (datum, own) -> {
          int twin = fromGreenwich(datum);
          List<Object> row = new ArrayList<>();
          row.add(representatives.getOrDefault(twin, own).text(NAME));
          row.add(representative(datum));
          row.addAll(shape(ellipsoidOf(datum)));
          row.addAll(shifts.of(twin));
          rows.put(Epsg.DATUM + datum, row);
        });
  }

  /** A name that two datums share identifies neither, unless it is the better name of one. */
  private void names() {
    List<Map<String, Integer>> ranks =
        List.of(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
    representatives.forEach(
        (datum, system) -> {
          List<String> names =
              List.of(system.text(NAME), database.one("Datum", DATUM, datum).text("DATUM_NAME"));
          List<String> aliases = new ArrayList<>(aliases(SYSTEMS, system.code(CODE)));
          aliases.addAll(aliases("Datum", datum));
          int rank = system.isDeprecated() ? 2 : 0;
          for (List<String> spellings : List.of(names, aliases)) {
            for (String key : spellings.stream().map(Datum::key).collect(Collectors.toSet())) {
              ranks.get(rank).merge(key, datum, (one, other) -> 0);
            }
            rank++;
          }
        });
    ESRI_NAMES.forEach((name, datum) -> rows.put(Epsg.NAME + Datum.key(name), List.of(datum)));
    for (Map<String, Integer> rank : ranks) {
      rank.forEach((key, datum) -> rows.putIfAbsent(Epsg.NAME + key, List.of(datum)));
    }
  }

  private List<String> aliases(String table, int code) {
    return database.about("Alias", table, code).stream()
        .map(alias -> alias.text("ALIAS"))
        .filter(alias -> Datum.key(alias).chars().anyMatch(Character::isLetter))
        .toList();
  }

  /** The code of the system in degrees from Greenwich on a datum, or 0. */
  private int representative(int datum) {
    int twin = fromGreenwich(datum);
    Entry system = representatives.get(twin);
    return system == null || meridian(twin) != 0 || !system.text(KIND).equals(PLANE)
        ? 0
        : system.code(CODE);
  }

  /** A datum such as NTF (Paris) has a twin that differs only in its prime meridian. */
  private int fromGreenwich(int datum) {
    Entry system = representatives.get(datum);
    if (system == null || meridian(datum) == 0) {
      return datum;
    }
    return database.where("Coordinate_Operation", "SOURCE_CRS_CODE", system.code(CODE)).stream()
        .filter(
            operation -> operation.code("COORD_OP_METHOD_CODE") == EpsgShifts.LONGITUDE_ROTATION)
        .map(operation -> datumOf(operation.code("TARGET_CRS_CODE")))
        .filter(twin -> meridian(twin) == 0 && ellipsoidOf(twin).equals(ellipsoidOf(datum)))
        .findFirst()
        .orElse(datum);
  }

  private int datumOf(int system) {
    return datumOf(database.one(SYSTEMS, CODE, system));
  }

  private int datumOf(Entry system) {
    int base = system.code("BASE_CRS_CODE");
    return system.code(DATUM) != 0 || base == 0 ? system.code(DATUM) : datumOf(base);
  }

  /** The members of an ensemble share their ellipsoid and their meridian. */
  private Entry member(int datum) {
    List<Entry> members = database.where("Datum Ensemble Member", "DATUM_ENSEMBLE_CODE", datum);
    return database.one("Datum", DATUM, members.isEmpty() ? datum : members.get(0).code(DATUM));
  }

  private Entry ellipsoidOf(int datum) {
    return database.one("Ellipsoid", "ELLIPSOID_CODE", member(datum).code("ELLIPSOID_CODE"));
  }

  private double meridian(int datum) {
    String column = "PRIME_MERIDIAN_CODE";
    return database.measure(
        database.one("Prime Meridian", column, member(datum).code(column)), "GREENWICH_LONGITUDE");
  }

  /** The semi-major axis and the inverse flattening. */
  private List<Double> shape(Entry ellipsoid) {
    double major = ellipsoid.number("SEMI_MAJOR_AXIS");
    double minor = ellipsoid.number("SEMI_MINOR_AXIS");
    return List.of(
        database.measure(ellipsoid, "SEMI_MAJOR_AXIS"),
        minor == 0
            ? ellipsoid.number("INV_FLATTENING")
            : minor == major ? 0 : major / (major - minor));
  }
}
