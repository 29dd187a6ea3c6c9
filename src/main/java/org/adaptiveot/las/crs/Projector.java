package org.adaptiveot.las.crs;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.BinaryOperator;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.geodesic.Geodesic;
import org.locationtech.proj4j.geodesic.GeodesicData;

/**
 * Between a grid's metres and degrees on its own datum, in place. A point that has no image becomes
 * NaN. Not thread-safe.
 */
final class Projector {
  private static final double PROBE_METRES = 100;
  private static final ProjCoordinate NOWHERE = new ProjCoordinate(Double.NaN, Double.NaN);

  private final org.locationtech.proj4j.proj.Projection engine;
  private final Datum datum;
  private final double sign;
  private final ProjCoordinate result = new ProjCoordinate();
  private final ProjCoordinate correction = new ProjCoordinate(0, 0);

  Projector(Projection projection, Datum datum) {
    this.datum = datum;
    this.sign = projection.method() == ProjectionMethod.SOUTH_ORIENTED ? -1 : 1;
    this.engine =
        new CRSFactory().createFromParameters(null, definition(projection, datum)).getProjection();
    if (projection.method() == ProjectionMethod.HOTINE_CENTRED) {
      // proj4j misplaces the centre where the grid is turned by another angle than the azimuth.
      engine.project(new ProjCoordinate(projection.get("lon_0"), projection.get("lat_0")), result);
      correction.setValue(projection.get("x_0") - result.x, projection.get("y_0") - result.y);
    }
  }

  /** By its two axes, because proj4j takes +rf for the flattening itself. */
  static String ellipsoid(Datum datum) {
    return word("a", datum.semiMajor()) + word("b", datum.semiMajor() * (1 - datum.flattening()));
  }

  void toGrid(ProjCoordinate point) {
    project(engine::project, point, Math.abs(point.x) <= 360 && Math.abs(point.y) <= 90);
    point.setValue(sign * result.x + correction.x, sign * result.y + correction.y, point.z);
  }

  void toDegrees(ProjCoordinate point) {
    point.setValue(sign * (point.x - correction.x), sign * (point.y - correction.y), point.z);
    project(
        engine::inverseProject,
        point,
        Math.abs(point.x) + Math.abs(point.y) < Projection.FARTHEST_METRES);
    point.setValue(result.x, result.y, point.z);
  }

  /** By what share the grid's lengths differ from the ground's here, along the worse axis. */
  double scaleError(double x, double y) {

    Geodesic ground = new Geodesic(datum.semiMajor(), datum.flattening());
    ProjCoordinate here = new ProjCoordinate(x, y);
    toDegrees(here);
    double worst = 0;
    for (ProjCoordinate next :
        new ProjCoordinate[] {
          new ProjCoordinate(x + PROBE_METRES, y), new ProjCoordinate(x, y + PROBE_METRES)
        }) {
      toDegrees(next);
      GeodesicData line = ground.Inverse(here.y, here.x, next.y, next.x);
      worst = Math.max(worst, Math.abs(PROBE_METRES / line.s12 - 1));
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  /** Leaves the point's image in {@link #result}. */
  private void project(BinaryOperator<ProjCoordinate> way, ProjCoordinate point, boolean inRange) {
    try {
      result.setValue(inRange ? way.apply(point, result) : NOWHERE);
    } catch (Proj4jException e) {
      result.setValue(NOWHERE);
    }
  }

  private static String definition(Projection projection, Datum datum) {
    StringBuilder text = new StringBuilder();
    projection.parameters().forEach((name, value) -> text.append(word(name, value)));
    double latitude = projection.get("lat_0");
    String method =
        switch (projection.method()) {
          // proj4j's plain tmerc loses centimetres a few degrees from its meridian.
          case TRANSVERSE_MERCATOR, SOUTH_ORIENTED ->
              datum.inverseFlattening() == 0 ? "tmerc" : "etmerc";
          case LAMBERT_ONE_PARALLEL -> "lcc" + word("lat_1", latitude);
          case POLAR_STEREOGRAPHIC -> {
            text.append(word("lat_0", Math.copySign(90, latitude)));
            yield "stere" + word("lat_ts", latitude);
          }
          case HOTINE, HOTINE_CENTRED ->
              projection.method() == ProjectionMethod.HOTINE_CENTRED
                      && projection.get("alpha") == 90
                      && projection.get("gamma") == 90
                  ? "somerc"
                  : "omerc +no_uoff" + word("lonc", projection.get("lon_0"));
          default -> projection.method().proj;
        };
    String shape =
        projection.method() == ProjectionMethod.WEB_MERCATOR
            ? word("a", datum.semiMajor()) + word("b", datum.semiMajor())
            : ellipsoid(datum);
    return String.format(Locale.ROOT, "+proj=%s%s%s +units=m", method, text, shape);
  }

  /** proj4j would read the E of an exponent in an angle as "east". */
  private static String word(String name, double value) {
    return " +" + name + "=" + BigDecimal.valueOf(value).toPlainString();
  }
}
