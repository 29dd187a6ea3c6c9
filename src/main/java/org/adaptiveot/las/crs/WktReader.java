package org.adaptiveot.las.crs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.las.crs.Horizontal.Kind;
import org.apache.commons.collections4.ListUtils;
import org.jspecify.annotations.Nullable;

/** Reads WKT1, in the OGC's and Esri's dialects, and WKT2. */
final class WktReader {
  private static final double DEGREE = Math.PI / 180;

  /** A pattern over plain parameter names, and PROJ's name for what it matches. */
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "latitudeof(natural|false|projection)?(origin|centre|center)", "lat_0",
          "longitudeof(natural|false|projection)?(origin|centre|center)|centralmeridian", "lon_0",
          "standardparallel1|latitudeof(1st)?standardparallel", "lat_1",
          "standardparallel2|latitudeof2ndstandardparallel", "lat_2",
          "scalefactor.*", "k",
          "falseeasting|eastingat.*", "x_0",
          "falsenorthing|northingat.*", "y_0",
          "azimuth.*|colatitudeofconeaxis", "alpha",
          "rectifiedgridangle|anglefromrectified.*|xyplanerotation", "gamma");

  private final List<String> warnings = new ArrayList<>();
  private Horizontal horizontal = Horizontal.UNSTATED;
  private Heights heights = Heights.UNSTATED;

  private WktReader() {}

  /** Reads one system, or throws IllegalArgumentException with the reason. */
  static Crs read(String text) {
    WktReader reader = new WktReader();
    // Esri writes a horizontal and a vertical system side by side, with nothing around them.
    WktNode.parse("COMPD_CS[" + text + "]").children().forEach(reader::visit);
    if (reader.horizontal.equals(Horizontal.UNSTATED) && reader.heights.equals(Heights.UNSTATED)) {
      throw new IllegalArgumentException("it describes no coordinate system");
    }
    return new Crs(reader.horizontal, reader.heights, reader.warnings);
  }

  private void visit(WktNode node) {
    switch (node.keyword()) {
      case "COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS", "COORDINATEMETADATA" ->
          node.children().forEach(this::visit);
      case "PROJCS", "PROJCRS", "PROJECTEDCRS" -> {
        horizontal = projected(node);
        thirdAxis(node);
        node.all("VERTCS", "VERT_CS").forEach(this::visit);
      }
      case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "GEOCCS" ->
          geodetic(node);
      case "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS" ->
          horizontal = Horizontal.UNSTATED.in(lengthUnit(node).orElse(LengthUnit.METRE));
      case "VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS" -> vertical(node);
      default -> {}
    }
  }

  private void vertical(WktNode node) {
    Optional<Heights> listed = Epsg.heights(node.code());
    int datum = node.child("VERT_DATUM", "VDATUM").map(WktNode::code).orElse(0);
    boolean down =
        node.all("AXIS").anyMatch(axis -> axis.value(1).equalsIgnoreCase("down"))
            || parameter(node, "direction").orElse(1.0) < 0
            || listed.filter(Heights::down).isPresent();
    heights =
        new Heights(
            node.name().equalsIgnoreCase("unknown") ? "" : node.name(),
            node.code(),
            datum != 0 ? datum : listed.map(Heights::datum).orElse(0),
            lengthUnit(node).or(() -> listed.map(Heights::unit)).orElse(null),
            down);
    Optional<WktNode> unit = node.child("UNIT");
    if (unit.isPresent() && unit.get().number(1) == 1 && !LengthUnit.METRE.equals(heights.unit())) {
      warnings.add(
          "The WKT calls the unit of z '%s' but makes it 1 m long. The name is used."
              .formatted(unit.get().name()));
    }
  }

  private static Optional<Double> parameter(WktNode node, String plainName) {
    return node.all("PARAMETER")
        .filter(parameter -> WktNode.plain(parameter.name()).equals(plainName))
        .map(parameter -> parameter.number(1))
        .findFirst();
  }

  private void geodetic(WktNode node) {
    Datum datum = datum(node);
    boolean cartesian = node.all("CS").anyMatch(cs -> cs.name().equalsIgnoreCase("Cartesian"));
    if (cartesian || node.keyword().equals("GEOCCS")) {
      LengthUnit unit = lengthUnit(node).orElse(LengthUnit.METRE);
      horizontal = new Horizontal(Kind.GEOCENTRIC, node.name(), node.code(), datum, null, unit);
      return;
    }
    if (primeMeridian(node) != 0 || degreesPerUnit(node) != 1) {
      throw new IllegalArgumentException("its angles are not degrees from Greenwich");
    }
    horizontal = Horizontal.degrees(datum);
    thirdAxis(node);
  }

  private void thirdAxis(WktNode system) {
    for (WktNode axis :
        system.all("AXIS").filter(one -> one.value(1).equalsIgnoreCase("up")).toList()) {
      heights = lengthUnit(axis).map(Heights.ELLIPSOIDAL::in).orElse(Heights.ELLIPSOIDAL);
    }
  }

  private Horizontal projected(WktNode node) {
    Optional<Horizontal> listed =
        Epsg.system(node.code()).map(Crs::horizontal).filter(h -> h.kind() == Kind.PROJECTED);
    LengthUnit unit = lengthUnit(node).or(() -> listed.map(Horizontal::unit)).orElse(null);
    Horizontal stated = grid(node, unit);
    if (listed.isEmpty()) {
      int code = node.code() != 0 ? node.code() : Epsg.identify(stated);
      return Epsg.system(code)
          .map(Crs::horizontal)
          .filter(found -> !found.isPlaced())
          .orElse(stated.withCode(code));
    }
    if (unit != null && !unit.equals(listed.get().unit())) {
      warnings.add(CrsRecords.unitConflict("The WKT says", unit, listed.get()));
      return stated.isPlaced() ? stated.withCode(0) : listed.get().in(unit);
    }
    if (!stated.isPlaced() || !listed.get().isPlaced()) {
      return listed.get();
    }
    // The registry renames datums, so a code that fits says more than a name does.
    return stated.hasGridOf(listed.get()) ? stated.on(listed.get().datum()) : stated.withCode(0);
  }

  /** The grid as it is stated, whatever its code says. */
  private static Horizontal grid(WktNode node, @Nullable LengthUnit unit) {
    WktNode base = node.required("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
    WktNode conversion = node.child("CONVERSION").orElse(node);
    String methodName = conversion.child("PROJECTION", "METHOD").map(WktNode::name).orElse("");
    List<String> directions = node.all("AXIS").map(axis -> axis.value(1)).toList();
    ProjectionMethod method =
        WktNode.plain(node.name()).matches(".*(pseudo|web|google.*)mercator.*")
            ? ProjectionMethod.WEB_MERCATOR
            : ProjectionMethod.ofWkt(methodName).filter(m -> m.runsAlong(directions)).orElse(null);
    // Esri turns Krovak's axes from south and west to east and north by three more parameters.
    boolean southWest =
        method == ProjectionMethod.KROVAK && parameter(node, "xscale").orElse(-1.0) > 0;
    if (method == null || southWest) {
      return Horizontal.unplaced(node.name(), node.code(), unit);
    }
    Datum datum = method == ProjectionMethod.WEB_MERCATOR ? Datum.WGS84 : datum(base);
    Map<String, Double> given =
        parameters(conversion, base, Objects.requireNonNullElse(unit, LengthUnit.METRE));
    given.merge("lon_0", primeMeridian(base), Double::sum);
    double scale = given.getOrDefault("k", 1.0);
    if (method == ProjectionMethod.TRANSVERSE_MERCATOR && scale == -1) { // Esri's way to say so
      method = ProjectionMethod.SOUTH_ORIENTED;
      given.put("k", 1.0);
    }
    try {
      Projection projection = Projection.of(method, given, datum);
      return new Horizontal(Kind.PROJECTED, node.name(), node.code(), datum, projection, unit);
    } catch (IllegalArgumentException e) {
      return Horizontal.unplaced(node.name(), node.code(), unit); // its unit still holds
    }
  }

  private static Map<String, Double> parameters(WktNode conversion, WktNode base, LengthUnit unit) {
    Map<String, Double> given = new HashMap<>();
    for (WktNode parameter : conversion.all("PARAMETER").toList()) {
      String name = WktNode.plain(parameter.name());
      for (String pattern : ListUtils.select(PARAMETERS.keySet(), name::matches)) {
        String key = Objects.requireNonNull(PARAMETERS.get(pattern));
        WktNode angles = parameter.child("ANGLEUNIT").isPresent() ? parameter : base;
        double factor =
            Projection.isLength(key)
                ? lengthUnit(parameter).orElse(unit).metres()
                : degreesPerUnit(angles);
        given.put(key, parameter.number(1) * (key.equals("k") ? 1 : factor));
      }
    }

    return given;
  }

  private static Datum datum(WktNode system) {
    WktNode datum = system.required("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");
    WktNode ellipsoid = datum.required("SPHEROID", "ELLIPSOID");
    List<Double> shift =
        datum
            .child("TOWGS84")
            .map(node -> IntStream.range(0, node.values().size()).mapToObj(node::number).toList())
            .orElse(List.of());
    Datum stated =
        new Datum(
            system.name(),
            0,
            ellipsoid.number(1) * lengthUnit(ellipsoid).orElse(LengthUnit.METRE).metres(),
            ellipsoid.number(2),
            Datum.helmert(shift));
    // A datum's name comes last: Esri gives one name to several realisations.
    return Stream.<Supplier<Optional<Datum>>>of(
            () -> Epsg.datumOfSystem(system.code()),
            () -> Epsg.datum(datum.code()),
            () -> Epsg.datum(system.name()),
            () -> Epsg.datum(datum.name()))
        .flatMap(source -> source.get().stream())
        .filter(known -> Math.abs(known.semiMajor() - stated.semiMajor()) < 0.01)
        .findFirst()
        .filter(known -> known.isTied() || !stated.isTied())
        .orElse(stated);
  }

  /** In degrees. WKT1 leaves open whether Paris is given in degrees or in grads. */
  private static double primeMeridian(WktNode system) {
    return system
        .child("PRIMEM", "PRIMEMERIDIAN")
        .map(node -> node.name().equalsIgnoreCase("Paris") ? 2.33722917 : node.number(1))
        .orElse(0.0);
  }

  /** Some writers put a unit of length here, and mean degrees. */
  private static double degreesPerUnit(WktNode node) {
    return node.child("UNIT", "ANGLEUNIT")
        .or(() -> node.child("AXIS").flatMap(axis -> axis.child("ANGLEUNIT")))
        .filter(unit -> LengthUnit.named(unit.name()).isEmpty())
        .map(unit -> unit.number(1) / DEGREE)
        .filter(degrees -> Math.abs(degrees - 1) > 1e-6)
        .orElse(1.0);
  }

  /** A name wins over a factor of 1, which some writers put on every unit. */
  private static Optional<LengthUnit> lengthUnit(WktNode node) {
    return node.child("UNIT", "LENGTHUNIT")
        .or(() -> node.child("AXIS").flatMap(axis -> axis.child("UNIT", "LENGTHUNIT")))
        .map(
            unit ->
                LengthUnit.named(unit.name())
                    .filter(named -> unit.number(1) == 1)
                    .orElseGet(() -> LengthUnit.ofMetres(unit.number(1))));
  }
}
