package org.adaptiveot.sources.polygons;

import static org.adaptiveot.sources.polygons.PolygonLayer.SHAPES;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Reads GeoJSON (RFC 7946), with the {@code crs} of its earlier version. */
final class GeoJsonLayer {
  private static final ObjectMapper JSON = new ObjectMapper();

  private GeoJsonLayer() {}

  static PolygonLayer read(byte[] bytes) {
    List<JsonNode> roots = roots(bytes);
    List<PolygonLayer.Shape> shapes = new ArrayList<>();
    for (JsonNode root : roots) {
      for (JsonNode node : root.has("features") ? root.get("features") : List.of(root)) {
        shapes.add(PolygonLayer.shape(shapes.size() + 1, fields(node), () -> outline(node)));
      }
    }
    JsonNode crs = roots.get(0).at("/crs/properties");
    return new PolygonLayer(
        shapes,
        crs.has("code")
            ? "EPSG:" + crs.get("code").asText()
            : crs.path("name").asText(crs.path("href").asText()));
  }

  /** One object, or one on each line, perhaps after the record separator of RFC 8142. */
  private static List<JsonNode> roots(byte[] bytes) {
    String text = Text.decode(bytes).replace('\u001e', '\n').strip();
    if (!text.startsWith("{")) {
      throw new InputException(
          "it is not GeoJSON, a Shapefile's .shp or a GeoPackage. Unpack it, or convert it with ogr2ogr -f GeoJSON.");
    }
    try (MappingIterator<JsonNode> values = JSON.readerFor(JsonNode.class).readValues(text)) {
      return values.readAll();
    } catch (IOException e) {
      String place =
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? " at line " + json.getLocation().getLineNr()
              : "";
      throw new InputException("its JSON is broken" + place + ". Export it again.", e);
    }
  }

  private static Map<String, Object> fields(JsonNode feature) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (var field : feature.path("properties").properties()) {
      fields.put(field.getKey(), JSON.convertValue(field.getValue(), Object.class));
    }
    if (feature.has("id")) {
      fields.putIfAbsent("fid", JSON.convertValue(feature.get("id"), Object.class));
    }
    return fields;
  }

  private static Geometry outline(JsonNode node) {
    List<Polygon> polygons = new ArrayList<>();
    collect(node.path("type").asText().equals("Feature") ? node.path("geometry") : node, polygons);
    return SHAPES.createMultiPolygon(polygons.toArray(Polygon[]::new));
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
          throw PolygonLayer.noArea(type);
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
    positions.forEach(at -> corners.add(new Coordinate(number(at.path(0)), number(at.path(1)))));
    return PolygonLayer.ring(corners);
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : Double.NaN;
  }
}
