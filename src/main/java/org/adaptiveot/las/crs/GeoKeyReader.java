package org.adaptiveot.las.crs;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adaptiveot.las.crs.Horizontal.Kind;

/** Reads the GeoKey records of a LAS file. Entries that point outside their record are ignored. */
final class GeoKeyReader {
  /** Writers disagree on which of these keys holds a parameter. */
  private static final Map<String, List<Integer>> PARAMETERS =
      Map.of(
          "lat_0", List.of(3081, 3085, 3089),
          "lon_0", List.of(3080, 3084, 3088, 3095),
          "lat_1", List.of(3078),
          "lat_2", List.of(3079),
          "x_0", List.of(3082, 3086, 3090),
          "y_0", List.of(3083, 3087, 3091),
          "k", List.of(3092, 3093),
          "alpha", List.of(3094),
          "gamma", List.of(3096));

  private static final int MOST_NUMBERS = 7;
  private static final int LONGEST_TEXT = 256;

  private final Map<Integer, Integer> codes = new HashMap<>();
  private final Map<Integer, List<Double>> numbers = new HashMap<>();
  private final Map<Integer, String> texts = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  GeoKeyReader(byte[] directory, byte[] doubles, byte[] ascii) {
    ShortBuffer words = ByteBuffer.wrap(directory).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    DoubleBuffer values = ByteBuffer.wrap(doubles).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    for (int at = 4; at + 3 < words.limit(); at += 4) {
      int key = Short.toUnsignedInt(words.get(at));
      int tag = Short.toUnsignedInt(words.get(at + 1));
      int count = Short.toUnsignedInt(words.get(at + 2));
      int value = Short.toUnsignedInt(words.get(at + 3));
      if (tag == 0) {
        codes.put(key, value);
      } else if (tag == GeoKeys.DOUBLES_TAG && count > 0 && value + count <= values.limit()) {
        int end = value + Math.min(count, MOST_NUMBERS);
        numbers.put(key, IntStream.range(value, end).mapToObj(values::get).toList());
      } else if (tag == GeoKeys.ASCII_TAG && value < ascii.length) {
        int length = Math.min(Math.min(count, LONGEST_TEXT), ascii.length - value);
        String text = new String(ascii, value, length, StandardCharsets.ISO_8859_1);
        texts.put(key, text.replaceFirst("^\\w+ Name = ", "").replaceFirst("(?s)[|\\x00].*", ""));
      }
    }
  }

  /** The system that the keys state, or IllegalArgumentException with the reason. */
  Crs read() {
    Crs crs = system();
    Horizontal listed = crs.horizontal();
    if (listed.kind() != Kind.GEOGRAPHIC && horizontalUnit().isPresent()) {
      LengthUnit unit = horizontalUnit().get();
      if (listed.unit() != null && !unit.equals(listed.unit())) {
        warnings.add(CrsRecords.unitConflict("The unit key says", unit, listed));
      }
      crs = crs.with(listed.in(unit));
    }
    return crs.with(heights(crs.heights())).warning(warnings);
  }

  Optional<LengthUnit> horizontalUnit() {
    if (code(GeoKeys.LINEAR_UNIT) == 0 && number(GeoKeys.LINEAR_UNIT_SIZE).isPresent()) {
      return number(GeoKeys.LINEAR_UNIT_SIZE)
          .filter(size -> size > 1e-6 && size < 1e6)
          .map(LengthUnit::ofMetres);
    }
    return unit(GeoKeys.LINEAR_UNIT, "x and y");
  }

  Optional<LengthUnit> verticalUnit() {
    return unit(GeoKeys.VERTICAL_UNIT, "z");
  }

  private Optional<LengthUnit> unit(int key, String axes) {
    Optional<LengthUnit> unit = LengthUnit.ofCode(code(key));
    if (unit.isEmpty() && code(key) != 0 && code(key) != GeoKeys.DEGREE) {
      warnings.add(
          "The unit key for %s (GeoKey %s) holds %s, which is no known unit, so it is ignored."
                  .formatted(axes, key, code(key))
              + " Pass --units if the unit is not the metre.");
    }
    return unit;
  }

  private Crs system() {
    int model = code(GeoKeys.MODEL);
    int projected = code(GeoKeys.PROJECTED);
    if (projected != 0 && model != GeoKeys.MODEL_GEOGRAPHIC) {
      Optional<Crs> listed = Epsg.system(projected);
      if (listed.isPresent()) {
        return listed.get();
      }
    }
    Horizontal system = userDefined(model, projected);
    // A geographic code may name a compound system, or one with a third axis.
    return Epsg.system(system.kind() == Kind.GEOGRAPHIC ? code(GeoKeys.GEOGRAPHIC) : 0)
        .filter(Crs::isGeographic)
        .orElse(Crs.UNKNOWN.with(system));
  }

  private Horizontal userDefined(int model, int projected) {
    if (model == GeoKeys.MODEL_GEOCENTRIC) {
      Datum datum = datum();
      return new Horizontal(
          Kind.GEOCENTRIC, datum.name() + " geocentric", 0, datum, null, LengthUnit.METRE);
    }
    boolean gridless = projected == 0 && code(GeoKeys.METHOD) == 0 && code(GeoKeys.PROJECTION) == 0;
    if (model == GeoKeys.MODEL_GEOGRAPHIC
        || (gridless && code(GeoKeys.GEOGRAPHIC) != 0 && model == 0)) {
      if (hasOtherAngles()) {
        throw new IllegalArgumentException("its angles are not degrees from Greenwich");
      }
      return Horizontal.degrees(datum());
    }
    if (gridless) {
      return Horizontal.UNSTATED;
    }
    String name =
        text(GeoKeys.PROJECTED_CITATION)
            .or(() -> text(GeoKeys.CITATION))
            .orElse(projected == 0 ? "user-defined grid" : "EPSG:" + projected);
    Datum datum = datum();
    return projection(datum)
        .filter(found -> !hasOtherAngles())
        .map(found -> new Horizontal(Kind.PROJECTED, name, projected, datum, found, null))
        .orElse(Horizontal.unplaced(name, projected, null));
  }

  private boolean hasOtherAngles() {
    return Epsg.hasOtherAngles(code(GeoKeys.GEOGRAPHIC))
        || code(GeoKeys.ANGULAR_UNIT) == GeoKeys.GRAD;
  }

  private Optional<Projection> projection(Datum datum) {
    int zone = code(GeoKeys.PROJECTION) % 100;
    int series = code(GeoKeys.PROJECTION) - zone;
    if ((series == 16000 || series == 16100) && zone >= 1 && zone <= 60) {
      return Optional.of(Projection.utm(series == 16000 ? zone : -zone));
    }
    double metres = horizontalUnit().orElse(LengthUnit.METRE).metres();
    Map<String, Double> given = new HashMap<>();
    PARAMETERS.forEach(
        (name, keys) ->
            keys.stream()
                .flatMap(key -> number(key).stream())
                .filter(value -> value != 0)
                .findFirst()
                .ifPresent(
                    value -> given.put(name, Projection.isLength(name) ? value * metres : value)));
    given.merge("lon_0", number(GeoKeys.PRIME_MERIDIAN).orElse(0.0), Double::sum);
    return ProjectionMethod.ofGeoKey(code(GeoKeys.METHOD))
        .map(method -> Projection.of(method, given, datum));
  }

  private Datum datum() {
    String name = text(GeoKeys.GEOGRAPHIC_CITATION).orElse(Datum.UNNAMED.name());
    int system = code(GeoKeys.GEOGRAPHIC);
    Optional<Datum> listed =
        Epsg.datumOfSystem(system)
            .or(() -> Epsg.datum(code(GeoKeys.DATUM)))
            .or(() -> Epsg.datum(name));
    if (listed.isPresent()) {
      return listed.get();
    }
    Datum shape = Epsg.ellipsoid(code(GeoKeys.ELLIPSOID)).orElse(Datum.UNNAMED);
    double semiMajor = number(GeoKeys.SEMI_MAJOR).orElse(shape.semiMajor());
    double inverseFlattening =
        number(GeoKeys.INVERSE_FLATTENING)
            .or(() -> number(GeoKeys.SEMI_MINOR).map(b -> Datum.inverseFlattening(semiMajor, b)))
            .orElse(shape.inverseFlattening());
    List<Double> shift = Datum.helmert(numbers.getOrDefault(GeoKeys.TO_WGS84, List.of()));
    return new Datum(system == 0 ? name : "EPSG:" + system, 0, semiMajor, inverseFlattening, shift);
  }

  private Heights heights(Heights ofCompound) {
    int code = code(GeoKeys.VERTICAL) != 0 ? code(GeoKeys.VERTICAL) : code(GeoKeys.VERTICAL_DATUM);
    Heights listed =
        code == 0
            ? text(GeoKeys.VERTICAL_CITATION)
                .map(name -> new Heights(name, 0, 0, null))
                .orElse(ofCompound)
            : Epsg.heights(code)
                .or(
                    () ->
                        Epsg.system(code)
                            .filter(Crs::isGeographic)
                            .map(three -> Heights.ELLIPSOIDAL.in(LengthUnit.METRE)))
                .orElse(new Heights("EPSG:" + code, code, 0, null));
    Optional<LengthUnit> unit = verticalUnit();
    LengthUnit implied = listed.unit();
    if (unit.isPresent() && implied != null && !implied.equals(unit.get())) {
      warnings.add(
          "The unit key says that z is in %s, but %s is defined in %s. The key is used."
              .formatted(unit.get().plural(), listed.name(), implied.plural()));
    }
    return unit.map(listed::in).orElse(listed);
  }

  /** 0 where the key is absent or says "user-defined". */
  private int code(int key) {
    int code = codes.getOrDefault(key, 0);
    return code == GeoKeys.USER_DEFINED ? 0 : code;
  }

  private Optional<Double> number(int key) {
    return Optional.ofNullable(numbers.get(key)).map(values -> values.get(0));
  }

  private Optional<String> text(int key) {
    return Optional.ofNullable(texts.get(key))
        .filter(text -> !text.isBlank() && !text.matches("(?i)unnamed|unknown"));
  }
}
