package org.adaptiveot.jobs.change.objects;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.report.ChangeReport;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.objects.Region;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;

/**
 * Streams regions into objects.geojson: in longitude and latitude as RFC 7946 asks, or in the
 * frame's metres if that has no place on the Earth.
 */
public record GeoJson(SurveyFrame frame, Origin origin) implements Serializable {
  public static final String NAME = "objects.geojson";

  /** Both keep about a millimetre. */
  private static final int DEGREE_DIGITS = 8;

  private static final int METRE_DIGITS = 3;

  /** How many regions there are of each {@link Change}, and the first of them. */
  public record Written(long[] counts, List<Region> largest) implements Serializable {}

  /** Writes regions that come largest first, and numbers them from 1. */
  Written write(Iterator<Region> regions, OutputStream out) throws IOException {
    long[] counts = new long[Change.values().length];
    List<Region> largest = new ArrayList<>();
    JsonGenerator json = new JsonFactory().createGenerator(out);
    json.writeStartObject();
    json.writeStringField("type", "FeatureCollection");
    json.writeArrayFieldStart("features");
    for (long id = 1; regions.hasNext(); id++) {
      Region region = regions.next();
      counts[region.kind().code()]++;
      if (largest.size() < ChangeReport.MOST_OBJECTS) {
        largest.add(region);
      }
      json.writeRaw('\n');
      feature(id, region, json);
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
    return new Written(counts, largest);
  }

  private void feature(long id, Region region, JsonGenerator json) throws IOException {
    Geometry outline =
        AffineTransformation.translationInstance((double) origin.x(), (double) origin.y())
            .transform(region.outline());
    Point centre = outline.getCentroid();
    json.writeStartObject();
    json.writeStringField("type", "Feature");
    json.writeNumberField("id", id);
    json.writeObjectFieldStart("properties");
    json.writeStringField("kind", region.kind().name().toLowerCase(Locale.ROOT));
    measure("area", region.area(), json);
    measure("height", region.height(), json);
    measure("volume", region.volume(), json);
    measure("confidence", region.confidence(), json);
    measure("dx", region.dx(), json);
    measure("dy", region.dy(), json);
    measure("dz", region.dz(), json);
    measure("x", centre.getX(), json);
    measure("y", centre.getY(), json);
    json.writeNumberField("points", region.points());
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
    int digits = frame.crs().isKnown() ? DEGREE_DIGITS : METRE_DIGITS;
    json.writeStartArray();
    for (Coordinate corner : corners) {
      json.writeArray(
          new double[] {Figures.rounded(corner.x, digits), Figures.rounded(corner.y, digits)},
          0,
          2);
    }
    json.writeEndArray();
  }

  private static void measure(String name, double value, JsonGenerator json) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(name, Figures.rounded(value, METRE_DIGITS));
    } else {
      json.writeNullField(name);
    }
  }
}
