package org.adaptiveot.jobs.change.objects;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.survey.objects.Region;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;

/**
 * The features of objects.geojson: in longitude and latitude as RFC 7946 asks, or in the frame's
 * metres if that has no place on the Earth.
 */
public final class GeoJson implements Serializable {
  public static final String NAME = "objects.geojson";

  /** The properties that every feature has, in order. */
  public static final List<String> PROPERTIES = ObjectProperties.NAMES;

  static final String HEAD = "{\"type\":\"FeatureCollection\",\"features\":[";
  static final String TAIL = "]}\n";

  private static final long serialVersionUID = 1L;

  /** A degree is about this many powers of ten longer than a metre. */
  private static final int DEGREE_DIGITS = 5;

  private final SurveyFrame frame;
  private final ObjectProperties properties;

  GeoJson(SurveyFrame frame, ObjectProperties properties) {
    this.frame = frame;
    this.properties = properties;
  }

  /** Writes a stretch of the list that follows so many earlier objects. */
  void write(List<Region> regions, long earlier, OutputStream out) throws IOException {
    JsonGenerator json = new JsonFactory().setRootValueSeparator("").createGenerator(out);
    long id = earlier;
    for (Region region : regions) {
      json.writeRaw(id == 0 ? "\n" : ",\n");
      feature(++id, region, json);
    }
    json.flush();
  }

  private void feature(long id, Region region, JsonGenerator json) throws IOException {
    Origin origin = properties.origin();
    Geometry outline =
        AffineTransformation.translationInstance(origin.x(), origin.y())
            .transform(region.outline());
    json.writeStartObject();
    json.writeStringField("type", "Feature");
    json.writeNumberField("id", id);
    json.writeObjectFieldStart("properties");
    List<Object> values = properties.of(region);
    for (int n = 0; n < values.size(); n++) {
      json.writeFieldName(ObjectProperties.NAMES.get(n));
      json.writeObject(
          values.get(n) instanceof Double measure && !Double.isFinite(measure)
              ? null
              : values.get(n));
    }
    if (!region.parts().isEmpty()) {
      parts(region.parts(), json);
    }
    json.writeEndObject();

    List<?> polygons =
        PolygonExtracter.getPolygons(frame.crs().isKnown() ? inDegrees(outline) : outline);
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", "MultiPolygon");
    json.writeArrayFieldStart("coordinates");
    for (Object part : polygons) {
      Polygon polygon = (Polygon) part;
      json.writeStartArray();
      for (int hole = -1; hole < polygon.getNumInteriorRing(); hole++) {
        var ring = hole < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(hole);
        boolean rightWay = Orientation.isCCW(ring.getCoordinates()) == (hole < 0);
        ring((rightWay ? ring : ring.reverse()).getCoordinates(), json);
      }
      json.writeEndArray();
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeEndObject();
  }

  /** The outline in WGS 84, cut in two if it crosses the antimeridian. */
  private Geometry inDegrees(Geometry outline) {
    Geometry copy = outline.copy();
    Coordinate[] corners = copy.getCoordinates();
    double[] x = Arrays.stream(corners).mapToDouble(Coordinate::getX).toArray();
    double[] y = Arrays.stream(corners).mapToDouble(Coordinate::getY).toArray();
    frame.toLonLat(x, y);
    boolean crosses = Arrays.stream(x).anyMatch(longitude -> Math.abs(longitude - x[0]) > 180);
    for (int k = 0; k < corners.length; k++) {
      corners[k].setX(crosses && x[k] < 0 ? x[k] + 360 : x[k]);
      corners[k].setY(y[k]);
    }
    copy.geometryChanged();
    if (!crosses) {
      return copy;
    }
    Geometry usual = copy.getFactory().toGeometry(new Envelope(-180, 180, -90, 90));
    Geometry turned = AffineTransformation.translationInstance(-360, 0).transform(copy);
    return copy.getFactory()
        .createGeometryCollection(
            new Geometry[] {copy.intersection(usual), turned.intersection(usual)});
  }

  private void ring(Coordinate[] corners, JsonGenerator json) throws IOException {
    int digits = properties.decimals() + (frame.crs().isKnown() ? DEGREE_DIGITS : 0);
    json.writeStartArray();
    for (Coordinate corner : corners) {
      json.writeArray(
          new double[] {Figures.rounded(corner.x, digits), Figures.rounded(corner.y, digits)},
          0,
          2);
    }
    json.writeEndArray();
  }

  private void parts(List<Region.Part> parts, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("part_list");
    for (Region.Part part : parts) {
      double[] centre = properties.place(part.centre());
      json.writeStartObject();
      json.writeNumberField("x", centre[0]);
      json.writeNumberField("y", centre[1]);
      json.writeNumberField("z", centre[2]);
      json.writeNumberField("volume", properties.rounded(part.volume(), 3));
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
