package org.adaptiveot.jobs.change.objects;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.objects.Region;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;

/**
 * The features of objects.geojson: in longitude and latitude as RFC 7946 asks, or in the frame's
 * metres if that has no place on the Earth.
 *
 * @param decimals of a length; an area has twice as many beyond three, and a volume thrice
 */
public record GeoJson(SurveyFrame frame, Origin origin, int decimals) implements Serializable {
  public static final String NAME = "objects.geojson";
  public static final String HEAD = "{\"type\":\"FeatureCollection\",\"features\":[";
  public static final String TAIL = "]}\n";

  /** Its value is a label, a whole number, or a measure that is NaN where the kind has none. */
  private record Property(String name, BiFunction<GeoJson, Region, @Nullable Object> value) {}

  private static final List<Property> VALUES =
      List.of(
          new Property("kind", (json, one) -> one.kind().label()),
          measure("area", 2, one -> one.size().area()),
          measure("height", 1, one -> one.size().height()),
          measure("volume", 3, one -> one.size().volume()),
          measure("confidence", 0, Region::confidence),
          measure("dx", 1, one -> one.shift().getX()),
          measure("dy", 1, one -> one.shift().getY()),
          measure("dz", 1, one -> one.shift().getZ()),
          new Property("x", (json, one) -> json.rounded(json.origin.x() + one.centre().getX(), 1)),
          new Property("y", (json, one) -> json.rounded(json.origin.y() + one.centre().getY(), 1)),
          new Property("points", (json, one) -> one.points()),
          measure("z", 1, one -> one.centre().getZ()),
          new Property("type", (json, one) -> one.type().label()),
          measure("surface_area", 2, one -> one.size().surfaceArea()),
          measure("depth", 1, one -> one.size().depth()),
          measure("volume_uncertainty", 3, one -> one.size().volumeUncertainty()),
          new Property("rotation", (json, one) -> Figures.rounded(one.rotation(), 1)),
          new Property("parts", (json, one) -> one.parts().isEmpty() ? null : one.parts().size()),
          measure("motion_uncertainty", 1, Region::shiftUncertainty));

  /** The id and the properties that every feature has, in order. */
  public static final List<String> COLUMNS =
      Stream.concat(Stream.of("id"), VALUES.stream().map(Property::name)).toList();

  /** A degree is about this many powers of ten longer than a metre. */
  private static final int DEGREE_DIGITS = 5;

  /** Lengths keep a hundredth of the spacing, and at least a millimetre. */
  static GeoJson at(SurveyFrame frame, Origin origin, double spacing) {
    return new GeoJson(frame, origin, Math.max(3, Figures.decimalsFor(spacing) - 1));
  }

  /** A stretch of the list between {@link #HEAD} and {@link #TAIL}, whose ids count from 1. */
  public static String lines(List<ObjectNode> features) {
    return features.stream()
        .map(one -> (one.get("id").asLong() == 1 ? "\n" : ",\n") + one)
        .collect(Collectors.joining());
  }

  ObjectNode feature(long id, Region region) {
    ObjectNode feature = ObjectRows.JSON.createObjectNode().put("type", "Feature").put("id", id);
    ObjectNode properties = feature.putObject("properties");
    for (Property property : VALUES) {
      Object value = property.value.apply(this, region);
      boolean none = value instanceof Double measure && !Double.isFinite(measure);
      properties.set(property.name, ObjectRows.JSON.valueToTree(none ? null : value));
    }
    for (Region.Part part : region.parts()) {
      properties
          .withArrayProperty("part_list")
          .addObject()
          .put("x", rounded(origin.x() + part.centre().getX(), 1))
          .put("y", rounded(origin.y() + part.centre().getY(), 1))
          .put("z", rounded(part.centre().getZ(), 1))
          .put("volume", rounded(part.volume(), 3));
    }
    Geometry outline =
        AffineTransformation.translationInstance(origin.x(), origin.y())
            .transform(region.outline());
    ArrayNode polygons =
        feature.putObject("geometry").put("type", "MultiPolygon").putArray("coordinates");
    for (Object part :
        PolygonExtracter.getPolygons(frame.crs().isKnown() ? inDegrees(outline) : outline)) {
      Polygon polygon = (Polygon) part;
      ArrayNode rings = polygons.addArray().addPOJO(ring(polygon.getExteriorRing(), true));
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        rings.addPOJO(ring(polygon.getInteriorRingN(hole), false));
      }
    }
    return feature;
  }

  /** The outline in WGS 84, cut in two if it crosses the antimeridian. */
  private Geometry inDegrees(Geometry outline) {
    Geometry degrees = PolygonFile.moved(outline, frame::toLonLat);
    if (degrees.getEnvelopeInternal().getWidth() <= 180) {
      return degrees;
    }
    Geometry whole =
        PolygonFile.moved(degrees, (x, y) -> Arrays.setAll(x, k -> (x[k] + 360) % 360));
    Geometry usual = whole.getFactory().toGeometry(new Envelope(-180, 180, -90, 90));
    Geometry turned = AffineTransformation.translationInstance(-360, 0).transform(whole);
    return whole
        .getFactory()
        .buildGeometry(List.of(whole.intersection(usual), turned.intersection(usual)));
  }

  /** A shell runs anticlockwise, and a hole clockwise. */
  private double[][] ring(LinearRing ring, boolean shell) {
    int digits = decimals + (frame.crs().isKnown() ? DEGREE_DIGITS : 0);
    LinearRing directed = Orientation.isCCW(ring.getCoordinates()) == shell ? ring : ring.reverse();
    return Stream.of(directed.getCoordinates())
        .map(at -> new double[] {Figures.rounded(at.x, digits), Figures.rounded(at.y, digits)})
        .toArray(double[][]::new);
  }

  private static Property measure(String name, int dimensions, ToDoubleFunction<Region> value) {
    return new Property(name, (json, one) -> json.rounded(value.applyAsDouble(one), dimensions));
  }

  /** A length, an area or a volume. */
  private double rounded(double value, int dimensions) {
    return Figures.rounded(value, 3 + dimensions * (decimals - 3));
  }
}
