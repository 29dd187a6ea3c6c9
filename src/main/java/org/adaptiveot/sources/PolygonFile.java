package org.adaptiveot.sources;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.adaptiveot.core.ByteOrderMark;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.registration.Transform;
import org.apache.hadoop.fs.Path;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * The polygons of a GeoJSON file, in a survey's frame.
 *
 * <p>Coordinates are in the system that the file's {@code crs} names, or else longitude and
 * latitude (RFC 7946). They are in the tiles' own system if the survey has no place on the Earth,
 * or if the file names none and they cannot be degrees.
 *
 * @param file its name, for messages
 * @param fingerprint changes with the file's content
 */
public record PolygonFile(String file, String fingerprint, List<Feature> features)
    implements Serializable {
  private static final int MOST_MEGABYTES = 32;
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final List<String> NAME_FIELDS = List.of("name", "label", "title", "zone");

  /**
   * One feature.
   *
   * @param outline valid polygons in the frame's metres; empty if the feature has no geometry
   */
  public record Feature(String name, Geometry outline) implements Serializable {}

  /**
   * Reads a file.
   *
   * @param tiles the system of the first epoch's tiles
   * @throws InputException if it is not GeoJSON, or holds no polygons, or other shapes too
   */
  public static PolygonFile read(Storage storage, String path, SurveyFrame frame, Crs tiles) {
    Path place = storage.qualified(path);
    String file = Storage.shown(place);
    byte[] bytes = bytes(storage, place);
    try {
      List<JsonNode> roots = roots(bytes);
      List<Feature> features = new ArrayList<>();
      for (JsonNode root : roots) {
        for (JsonNode node : root.has("features") ? root.get("features") : List.of(root)) {
          features.add(feature(node, features.size() + 1));
        }
      }
      if (features.stream().allMatch(feature -> feature.outline.isEmpty())) {
        throw new InputException("it holds no polygons. Draw some, and save the layer's edits.");
      }
      Conversion conversion =
          frame.conversion(
              frame.crs().isKnown() ? system(roots.get(0).path("crs"), features, tiles) : tiles);
      return new PolygonFile(
          file,
          UUID.nameUUIDFromBytes(bytes).toString(),
          features.stream()
              .map(feature -> new Feature(feature.name, placed(feature.outline, conversion)))
              .toList());
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** The {@link #fingerprint} of a file, which needs no survey. */
  public static String fingerprintOf(Storage storage, String path) {
    return UUID.nameUUIDFromBytes(bytes(storage, storage.qualified(path))).toString();
  }

  /** The same ground in an epoch that lies elsewhere, and is about as level. */
  public PolygonFile carriedBy(Transform transform) {
    List<Feature> carried = new ArrayList<>();
    double[] image = new double[3];
    for (Feature feature : features) {
      Geometry copy = feature.outline.copy();
      for (Coordinate corner : copy.getCoordinates()) {
        transform.forward(corner.x, corner.y, transform.centre()[2], image);
        corner.setX(image[0]);
        corner.setY(image[1]);
      }
      copy.geometryChanged();
      carried.add(new Feature(feature.name, copy));
    }
    return new PolygonFile(file, fingerprint, carried);
  }

  /** The ground that any feature covers. */
  public Geometry union() {
    return OverlayNGRobust.union(features.stream().map(Feature::outline).toList());
  }

  /** The same as a test of places that are measured from a point of the frame. */
  public Area measuredFrom(double east, double north) {
    IndexedPointInAreaLocator index = new IndexedPointInAreaLocator(union());
    return (x, y) -> index.locate(new Coordinate(x + east, y + north)) != Location.EXTERIOR;
  }

  private static byte[] bytes(Storage storage, Path path) {
    try (InputStream in = storage.fileSystem(path).open(path)) {
      byte[] bytes = in.readNBytes((MOST_MEGABYTES << 20) + 1);
      if (bytes.length > MOST_MEGABYTES << 20) {
        throw new InputException(
            "%s is larger than %d MB. Simplify its polygons, or keep only those of the site."
                .formatted(Storage.shown(path), MOST_MEGABYTES));
      }
      return bytes;
    } catch (IOException e) {
      throw new InputFile(storage, path, 0, 0).unreadable(e);
    }
  }

  /** One object, or one on each line. */
  private static List<JsonNode> roots(byte[] bytes) {
    String text;
    try {
      text = ByteOrderMark.decode(bytes);
    } catch (CharacterCodingException e) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    text = text.replace('\u001e', '\n').strip(); // the record separator of RFC 8142
    if (!text.startsWith("{")) {
      throw new InputException(
          "it is not GeoJSON. Export the layer as GeoJSON from QGIS, or convert it with"
              + " ogr2ogr -f GeoJSON.");
    }
    try (MappingIterator<JsonNode> values =
        new ObjectMapper().readerFor(JsonNode.class).readValues(text)) {
      return values.readAll();
    } catch (IOException e) {
      String place =
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? " at line " + json.getLocation().getLineNr()
              : "";
      throw new InputException("its JSON is broken" + place + ". Export it again.", e);
    }
  }

  private static Feature feature(JsonNode node, int number) {
    String name = name(node, number);
    List<Polygon> polygons = new ArrayList<>();
    try {
      collect(
          node.path("type").asText().equals("Feature") ? node.path("geometry") : node, polygons);
    } catch (InputException e) {
      throw new InputException("feature %d ('%s') %s".formatted(number, name, e.getMessage()), e);
    }
    return new Feature(name, SHAPES.createMultiPolygon(polygons.toArray(Polygon[]::new)));
  }

  /** A field that is called so, else the first text, else an id, else the feature's number. */
  private static String name(JsonNode feature, int number) {
    JsonNode fields = feature.path("properties");
    List<JsonNode> candidates = new ArrayList<>();
    NAME_FIELDS.forEach(wanted -> candidates.add(field(fields, wanted)));
    for (JsonNode value : fields) {
      if (value.isTextual()) {
        candidates.add(value);
      }
    }
    candidates.addAll(List.of(field(fields, "id"), field(fields, "fid"), feature.path("id")));
    return candidates.stream()
        .filter(value -> (value.isTextual() || value.isNumber()) && !value.asText().isBlank())
        .map(JsonNode::asText)
        .findFirst()
        .orElse(Integer.toString(number));
  }

  private static JsonNode field(JsonNode fields, String wanted) {
    for (String name : (Iterable<String>) fields::fieldNames) {
      if (name.equalsIgnoreCase(wanted)) {
        return fields.get(name);
      }
    }
    return fields.path(wanted);
  }

  private static void collect(JsonNode geometry, List<Polygon> polygons) {
    if (geometry.isNull() || geometry.isMissingNode()) {
      return;
    }
    String type = geometry.path("type").asText();
    JsonNode coordinates = geometry.path("coordinates");
    switch (type) {
      case "Polygon" -> polygons.add(polygon(coordinates));
      case "MultiPolygon" -> coordinates.forEach(rings -> polygons.add(polygon(rings)));
      case "GeometryCollection" ->
          geometry.path("geometries").forEach(part -> collect(part, polygons));
      case "Point", "MultiPoint", "LineString", "MultiLineString" ->
          throw new InputException(
              "is a " + type + ", which has no area. Remove it, or turn it into a polygon.");
      default -> throw new InputException("is no GeoJSON geometry. Export the layer as GeoJSON.");
    }
  }

  private static Polygon polygon(JsonNode coordinates) {
    List<LinearRing> rings = new ArrayList<>();
    coordinates.forEach(corners -> rings.add(ring(corners)));
    return rings.isEmpty()
        ? SHAPES.createPolygon()
        : SHAPES.createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
  }

  private static LinearRing ring(JsonNode positions) {
    List<Coordinate> corners = new ArrayList<>();
    for (JsonNode position : positions) {
      Coordinate corner = new Coordinate(position.path(0).asDouble(), position.path(1).asDouble());
      if (!position.path(0).isNumber() || !position.path(1).isNumber() || !corner.isValid()) {
        throw new InputException("has a corner that is not two numbers. Export it again.");
      }
      corners.add(corner);
    }
    if (corners.stream().distinct().limit(3).count() < 3) {
      throw new InputException("has a ring of fewer than three corners. Draw it again.");
    }
    if (!corners.get(0).equals2D(corners.get(corners.size() - 1))) {
      corners.add(corners.get(0).copy());
    }
    return SHAPES.createLinearRing(corners.toArray(Coordinate[]::new));
  }

  private static Crs system(JsonNode member, List<Feature> features, Crs tiles) {
    JsonNode properties = member.path("properties");
    String name =
        properties.has("code")
            ? "EPSG:" + properties.get("code").asText()
            : properties.path("name").asText(properties.path("href").asText());
    boolean degrees =
        features.stream()
            .flatMap(feature -> Arrays.stream(feature.outline.getCoordinates()))
            .allMatch(corner -> Math.abs(corner.x) <= 360 && Math.abs(corner.y) <= 90);
    if (name.isEmpty()) {
      return degrees ? Crs.parse("EPSG:4326") : tiles;
    }
    Crs named = named(name);
    if (named.isGeographic() && !degrees) {
      throw new InputException(
          "it names %s, but its coordinates are not degrees. Set the layer's system, and export it again."
              .formatted(name));
    }
    return named;
  }

  private static Crs named(String name) {
    try {
      Crs crs = Crs.parse(name);
      if (crs.isKnown()) {
        return crs;
      }
    } catch (InputException e) {
      throw unplaced(name, e);
    }
    throw unplaced(name, new InputException("no place on the Earth"));
  }

  private static InputException unplaced(String name, InputException cause) {
    return new InputException(
        "its coordinate system, %s, is not one that we know. Export it in EPSG:4326."
            .formatted(name),
        cause);
  }

  /** In the frame, with crossed edges and overlapping parts mended as GEOS's MakeValid does. */
  private static Geometry placed(Geometry outline, Conversion conversion) {
    Geometry copy = outline.copy();
    Coordinate[] corners = copy.getCoordinates();
    double[] x = Arrays.stream(corners).mapToDouble(Coordinate::getX).toArray();
    double[] y = Arrays.stream(corners).mapToDouble(Coordinate::getY).toArray();
    conversion.toFrame(x, y, new double[x.length]);
    for (int k = 0; k < corners.length; k++) {
      corners[k].setX(x[k]);
      corners[k].setY(y[k]);
    }
    copy.geometryChanged();
    List<?> parts = PolygonExtracter.getPolygons(copy.isValid() ? copy : GeometryFixer.fix(copy));
    return SHAPES.createMultiPolygon(
        parts.stream().map(Polygon.class::cast).toArray(Polygon[]::new));
  }
}
