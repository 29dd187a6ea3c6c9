package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/**
 * An object of one epoch's comparison with the first.
 *
 * @param feature as in that comparison's objects.geojson
 * @param outline its outer rings, in that file's coordinates
 * @param radius of a disc with its surface's area
 */
record FoundObject(ObjectNode feature, Geometry outline, double radius) {
  private static final GeometryFactory SHAPES = new GeometryFactory();

  static FoundObject of(ObjectNode feature, double spacing) {
    List<Polygon> polygons = new ArrayList<>();
    for (JsonNode polygon : feature.path("geometry").path("coordinates")) {
      List<Coordinate> ring = new ArrayList<>();
      polygon
          .path(0)
          .forEach(at -> ring.add(new Coordinate(at.get(0).asDouble(), at.get(1).asDouble())));
      polygons.add(SHAPES.createPolygon(ring.toArray(Coordinate[]::new)));
    }
    JsonNode properties = feature.path("properties");
    double area =
        Math.max(properties.path("area").asDouble(), properties.path("surface_area").asDouble());
    return new FoundObject(
        feature,
        SHAPES.createMultiPolygon(polygons.toArray(Polygon[]::new)),
        Math.max(spacing, Math.sqrt(area / Math.PI)));
  }

  String kind() {
    return feature.path("properties").path("kind").asText();
  }

  /** Zero if it has none. */
  double value(String property) {
    return feature.path("properties").path(property).asDouble();
  }

  double[] centre() {
    return vector(feature.path("properties"), "");
  }

  /** Whether it says where the material went that has left its place. */
  boolean hasFate() {
    return List.of("displaced", "broken", "consolidated").contains(kind());
  }

  /** The centres of what it has added to the later epoch. */
  List<double[]> arrivals() {
    List<double[]> centres = new ArrayList<>();
    JsonNode properties = feature.path("properties");
    switch (kind()) {
      case "appeared" -> centres.add(centre());
      case "displaced", "consolidated" ->
          centres.add(Dense.plus(centre(), 1, vector(properties, "d")));
      case "broken" -> properties.path("part_list").forEach(part -> centres.add(vector(part, "")));
      default -> {}
    }
    return centres;
  }

  double distanceTo(FoundObject other) {
    return Dense.norm(Dense.plus(centre(), -1, other.centre()));
  }

  /** Whether it could be the same object, or a part of it, as another epoch saw it. */
  boolean touches(FoundObject other) {
    return family().equals(other.family())
        && Math.abs(value("z") - other.value("z")) <= radius + other.radius
        && outline.intersects(other.outline);
  }

  private static double[] vector(JsonNode values, String prefix) {
    return Stream.of("x", "y", "z")
        .mapToDouble(axis -> values.path(prefix + axis).asDouble())
        .toArray();
  }

  /** What has left its place may be found again by one epoch, and not by the next. */
  private String family() {
    return List.of("moved", "appeared").contains(kind()) ? kind() : "left";
  }
}
