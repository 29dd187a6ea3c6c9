package org.adaptiveot.sources;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.polygons.PolygonLayer;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.registration.Transform;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * The polygons of a file, in a survey's frame.
 *
 * <p>Coordinates are in the system that the file names, or else longitude and latitude. They are in
 * the tiles' own system if the survey has no place on the Earth, or if the file names none and they
 * cannot be degrees.
 *
 * @param file its name, for messages
 */
public record PolygonFile(String file, List<Feature> features) implements Serializable {
  private static final int MOST_MEGABYTES = 32;
  private static final GeometryFactory SHAPES = new GeometryFactory();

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
   * @throws InputException if it cannot be read, or holds no polygons, or other shapes too
   */
  public static PolygonFile read(Storage storage, String path, SurveyFrame frame, Crs tiles) {
    Path place = storage.qualified(path);
    String file = Storage.shown(place);
    Map<String, byte[]> parts = parts(storage, place);
    try {
      PolygonLayer layer = PolygonLayer.of(Objects.requireNonNull(parts.get("")), parts);
      if (layer.shapes().stream().allMatch(shape -> shape.outline().isEmpty())) {
        throw new InputException("it holds no polygons. Draw some, and save the layer's edits.");
      }
      Conversion conversion =
          frame.conversion(frame.crs().isKnown() ? system(layer, tiles) : tiles);
      return new PolygonFile(
          file,
          layer.shapes().stream()
              .map(shape -> new Feature(shape.name(), placed(shape.outline(), conversion)))
              .toList());
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Changes with the content of a file and its companions. */
  public static String fingerprintOf(Storage storage, String path) {
    Collection<byte[]> parts = parts(storage, storage.qualified(path)).values();
    return UUID.nameUUIDFromBytes(parts.stream().reduce(new byte[0], ArrayUtils::addAll))
        .toString();
  }

  /** The same ground in an epoch that lies elsewhere, and is about as level. */
  public PolygonFile carriedBy(Transform transform) {
    BiConsumer<double[], double[]> carry =
        (x, y) -> {
          double[] image = new double[3];
          for (int k = 0; k < x.length; k++) {
            transform.forward(x[k], y[k], transform.centre()[2], image);
            x[k] = image[0];
            y[k] = image[1];
          }
        };
    return new PolygonFile(
        file,
        features.stream().map(one -> new Feature(one.name, moved(one.outline, carry))).toList());
  }

  /** A copy of an outline whose columns of x and y have been changed in place. */
  public static Geometry moved(Geometry outline, BiConsumer<double[], double[]> change) {
    Geometry copy = outline.copy();
    Coordinate[] corners = copy.getCoordinates();
    double[] x = Arrays.stream(corners).mapToDouble(Coordinate::getX).toArray();
    double[] y = Arrays.stream(corners).mapToDouble(Coordinate::getY).toArray();
    change.accept(x, y);
    for (int k = 0; k < corners.length; k++) {
      corners[k].setX(x[k]);
      corners[k].setY(y[k]);
    }
    copy.geometryChanged();
    return copy;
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

  /** The file under "", and its companions under their endings. */
  private static Map<String, byte[]> parts(Storage storage, Path path) {
    InputFile file = new InputFile(storage, path, 0, 0);
    try (InputStream in = file.open()) {
      byte[] bytes = in.readNBytes((MOST_MEGABYTES << 20) + 1);
      if (bytes.length > MOST_MEGABYTES << 20) {
        throw new InputException(
            "%s is larger than %d MB. Simplify its polygons, or keep only those of the site."
                .formatted(file, MOST_MEGABYTES));
      }
      Map<String, byte[]> parts = new TreeMap<>(Map.of("", bytes));
      for (String ending : PolygonLayer.companions(path.getName())) {
        new Sidecars(file)
            .inPlaceOfEnding(List.of(ending))
            .ifPresent(part -> parts.put(ending, part));
      }
      return parts;
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  private static Crs system(PolygonLayer layer, Crs tiles) {
    boolean degrees =
        layer.shapes().stream()
            .flatMap(shape -> Arrays.stream(shape.outline().getCoordinates()))
            .allMatch(corner -> Math.abs(corner.x) <= 360 && Math.abs(corner.y) <= 90);
    if (layer.system().isEmpty()) {
      return degrees ? Crs.parse("EPSG:4326") : tiles;
    }
    Crs named = Crs.parseOr(layer.system(), why -> Crs.UNKNOWN);
    String name = StringUtils.abbreviate(layer.system(), 60);
    if (!named.isKnown()) {
      throw new InputException(
          "its coordinate system, %s, is not one that we know. Export it in EPSG:4326."
              .formatted(name));
    }
    if (named.isGeographic() && !degrees) {
      throw new InputException(
          "it names %s, but its coordinates are not degrees. Set the layer's system, and export it again."
              .formatted(name));
    }
    return named;
  }

  /** In the frame, with crossed edges and overlapping parts mended as GEOS's MakeValid does. */
  private static Geometry placed(Geometry outline, Conversion conversion) {
    Geometry copy = moved(outline, (x, y) -> conversion.toFrame(x, y, new double[x.length]));
    List<?> parts = PolygonExtracter.getPolygons(copy.isValid() ? copy : GeometryFixer.fix(copy));
    return SHAPES.createMultiPolygon(
        parts.stream().map(Polygon.class::cast).toArray(Polygon[]::new));
  }
}
