package org.adaptiveot.sources.polygons;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.apache.commons.io.FilenameUtils;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;

/**
 * The features of a file, in its own coordinates. A fault's message does not name the file.
 *
 * @param system its definition as the file gives it, or empty
 */
public record PolygonLayer(List<Shape> shapes, String system) {
  static final GeometryFactory SHAPES = new GeometryFactory();
  private static final List<String> NAME_FIELDS = List.of("name", "label", "title", "zone");

  /** One feature, whose outline may be empty or invalid. */
  public record Shape(String name, Geometry outline) {}

  /** The endings of the files beside this one that belong to it. */
  public static List<String> companions(String name) {
    return switch (FilenameUtils.getExtension(name).toLowerCase(Locale.ROOT)) {
      case "shp" -> List.of(".dbf", ".prj", ".cpg");
      case "gpkg" -> List.of(".gpkg-wal");
      default -> List.of();
    };
  }

  /** Takes a file's content, and that of its companions by their endings. */
  public static PolygonLayer of(byte[] bytes, Map<String, byte[]> companions) {
    String head = new String(bytes, 0, Math.min(bytes.length, 16), StandardCharsets.ISO_8859_1);
    if (head.startsWith("\0\0'\n")) {
      return Shapefile.read(bytes, companions);
    }
    return head.equals("SQLite format 3\0")
        ? GeoPackage.read(bytes, companions.get(".gpkg-wal"))
        : GeoJsonLayer.read(bytes);
  }

  /**
   * Names a feature by a field that is called so, else its first text, else an id, else its number.
   *
   * @param fields texts and numbers, in the file's order
   */
  static Shape shape(int number, Map<String, ?> fields, Supplier<Geometry> outline) {
    Map<String, Object> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    named.putAll(fields);
    String name =
        Stream.of(
                NAME_FIELDS.stream().map(named::get),
                fields.values().stream().filter(String.class::isInstance),
                Stream.of("id", "fid").map(named::get))
            .<Object>flatMap(values -> values)
            .filter(
                value ->
                    (value instanceof String || value instanceof Number)
                        && !value.toString().isBlank())
            .map(Object::toString)
            .findFirst()
            .orElse(Integer.toString(number));
    try {
      if (Text.isGarbled(name)) {
        throw new InputException(
            "has a name in another encoding than its file states. Save the layer as UTF-8.");
      }
      return new Shape(name, outline.get());
    } catch (InputException e) {
      throw new InputException("feature %d ('%s') %s".formatted(number, name, e.getMessage()), e);
    }
  }

  static InputException noArea(String type) {
    return new InputException(
        "is a " + type + ", which has no area. Remove it, or turn it into a polygon.");
  }

  static LinearRing ring(List<Coordinate> corners) {
    if (!corners.stream().allMatch(Coordinate::isValid)) {
      throw new InputException("has a corner that is not two numbers. Export it again.");
    }
    if (corners.stream().distinct().limit(3).count() < 3) {
      throw new InputException("has a ring of fewer than three corners. Draw it again.");
    }
    if (!corners.get(0).equals2D(corners.get(corners.size() - 1))) {
      corners.add(corners.get(0).copy());
    }
    return SHAPES.createLinearRing(corners.toArray(Coordinate[]::new));
  }
}
