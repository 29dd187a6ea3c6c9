package org.adaptiveot.las.crs;

import static org.adaptiveot.las.crs.ProjectionMethod.HOTINE;
import static org.adaptiveot.las.crs.ProjectionMethod.HOTINE_CENTRED;
import static org.adaptiveot.las.crs.ProjectionMethod.MERCATOR;
import static org.adaptiveot.las.crs.ProjectionMethod.POLAR_STEREOGRAPHIC;
import static org.adaptiveot.las.crs.ProjectionMethod.SOUTH_ORIENTED;
import static org.adaptiveot.las.crs.ProjectionMethod.TRANSVERSE_MERCATOR;
import static org.adaptiveot.las.crs.ProjectionMethod.WEB_MERCATOR;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.las.crs.Horizontal.Kind;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.datum.PrimeMeridian;

/** Reads a definition such as {@code +proj=utm +zone=17 +datum=NAD83}. */
final class ProjString {
  private static final String NAME = "PROJ definition";
  private static final List<String> PARAMETERS =
      List.of("lat_0", "lon_0", "lat_1", "lat_2", "lat_ts", "k", "x_0", "y_0", "alpha", "gamma");
  private static final Map<String, String> SYNONYMS = Map.of("k_0", "k", "lonc", "lon_0");

  private final Map<String, String> words = new HashMap<>();

  private ProjString(String text) {
    for (String word : text.strip().split("\\s+", -1)) {
      String[] pair = word.replaceFirst("^\\+", "").split("=", 2);
      words.put(SYNONYMS.getOrDefault(pair[0], pair[0]), pair.length > 1 ? pair[1] : "");
    }
  }

  static Crs read(String text) {
    ProjString definition = new ProjString(text);
    Heights heights = Heights.UNSTATED;
    heights = definition.word("vunits").map(ProjString::unit).map(heights::in).orElse(heights);
    boolean down = definition.word("axis").orElse("").endsWith("d");
    return new Crs(definition.horizontal(), down ? heights.downwards() : heights);
  }

  private Horizontal horizontal() {
    String kind = word("proj").orElseThrow(() -> new IllegalArgumentException("it has no +proj"));
    Datum datum = datum();
    LengthUnit unit =
        words.containsKey("to_meter")
            ? LengthUnit.ofMetres(number("to_meter"))
            : unit(word("units").orElse("m"));
    if (kind.equals("longlat") || kind.equals("latlong")) {
      if (primeMeridian() != 0) {
        throw new IllegalArgumentException("its angles are not degrees from Greenwich");
      }
      return Horizontal.degrees(datum);
    }
    if (kind.equals("geocent")) {
      return new Horizontal(Kind.GEOCENTRIC, NAME, 0, datum, null, unit);
    }
    boolean turned = word("axis").orElse("").matches("[ws]..|.[ws].") || words.containsKey("czech");
    Projection projection =
        projection(kind, datum)
            .filter(found -> !turned || found.method() == SOUTH_ORIENTED)
            .orElse(null);
    return new Horizontal(Kind.PROJECTED, NAME, 0, datum, projection, unit);
  }

  private Optional<Projection> projection(String kind, Datum datum) {
    if (kind.equals("utm")) {
      return Optional.of(
          Projection.utm(((int) number("zone")) * (words.containsKey("south") ? -1 : 1)));
    }
    Map<String, Double> given = new HashMap<>();
    PARAMETERS.stream().filter(words::containsKey).forEach(key -> given.put(key, number(key)));
    given.merge("lon_0", primeMeridian(), Double::sum);
    if (kind.equals("somerc")) {
      given.put("alpha", 90.0);
    }
    ProjectionMethod method =
        switch (kind) {
          case "tmerc", "etmerc" ->
              "wsu".equals(words.get("axis")) ? SOUTH_ORIENTED : TRANSVERSE_MERCATOR;
          case "merc" -> isWebMercator() ? WEB_MERCATOR : MERCATOR;
          case "omerc" -> words.containsKey("no_uoff") ? HOTINE : HOTINE_CENTRED;
          case "somerc" -> HOTINE_CENTRED;
          case "stere" -> Math.abs(number("lat_0")) == 90 ? POLAR_STEREOGRAPHIC : null;
          default -> ProjectionMethod.ofProj(kind).orElse(null);
        };
    return Optional.ofNullable(method).map(found -> Projection.of(found, given, datum));
  }

  private boolean isWebMercator() {
    return "@null".equals(words.get("nadgrids"));
  }

  private Datum datum() {
    if (isWebMercator()) {
      return Datum.WGS84;
    }
    String name = word("datum").orElse(Datum.UNNAMED.name());
    Optional<Datum> listed = word("datum").flatMap(Epsg::datum);
    if (listed.isPresent() && !words.containsKey("towgs84")) {
      return listed.get();
    }
    List<Double> shift =
        word("towgs84")
            .map(list -> Arrays.stream(list.split(",")).map(Double::valueOf).toList())
            .orElse(List.of());
    if (words.containsKey("a")) {
      double semiMajor = number("a");
      double inverseFlattening =
          words.containsKey("rf")
              ? number("rf")
              : Datum.inverseFlattening(semiMajor, number(words.containsKey("b") ? "b" : "a"));
      return new Datum(name, 0, semiMajor, inverseFlattening, Datum.helmert(shift));
    }
    Registry registry = new Registry();
    Ellipsoid ellipsoid = registry.getEllipsoid(word("ellps").orElse("WGS84"));
    if (words.containsKey("datum")) {
      var named = registry.getDatum(words.get("datum"));
      ellipsoid = named == null ? null : named.getEllipsoid();
      shift = named == null || !shift.isEmpty() ? shift : shiftOf(named.getTransformToWGS84());
    }
    if (ellipsoid == null) {
      throw new IllegalArgumentException("its ellipsoid or datum is unknown");
    }
    double inverseFlattening =
        Figures.rounded(Datum.inverseFlattening(ellipsoid.getA(), ellipsoid.getB()), 9);
    return new Datum(name, 0, ellipsoid.getA(), inverseFlattening, Datum.helmert(shift));
  }

  /** proj4j keeps rotations in radians and the scale as a factor. */
  private static List<Double> shiftOf(double @Nullable [] held) {
    double[] shift = ArrayUtils.nullToEmpty(held);
    return IntStream.range(0, shift.length)
        .mapToObj(
            i -> i < 3 ? shift[i] : i < 6 ? Math.toDegrees(shift[i]) * 3600 : (shift[i] - 1) * 1e6)
        .toList();
  }

  private double primeMeridian() {
    if (!words.containsKey("pm")) {
      return 0;
    }
    ProjCoordinate meridian = new ProjCoordinate(0, 0);
    PrimeMeridian.forName(words.get("pm")).toGreenwich(meridian);
    return Math.toDegrees(meridian.x);
  }

  private static LengthUnit unit(String name) {
    return LengthUnit.named(name)
        .orElseThrow(() -> new IllegalArgumentException("the unit '" + name + "' is unknown"));
  }

  private Optional<String> word(String key) {
    return Optional.ofNullable(words.get(key));
  }

  private double number(String key) {
    try {
      return Double.parseDouble(word(key).orElse(""));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("+" + key + " needs a number", e);
    }
  }
}
