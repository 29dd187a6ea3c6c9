package org.adaptiveot.las.crs;

import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Horizontal.Kind;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.GeocentricConverter;

/**
 * Takes columns of coordinates from one system to another, in place. Heights change their unit, and
 * depths their sign, and nothing else. Not thread-safe.
 */
public final class Conversion {

  private final Crs file;
  private final Crs frame;
  private final Consumer<ProjCoordinate> route;

  public Conversion(Crs file, Crs frame) {
    this.file = file;
    this.frame = frame;
    Horizontal from = file.horizontal();
    Horizontal to = frame.horizontal();
    route =
        reprojects()
            ? toDegrees(from).andThen(shift(from.datum(), to.datum())).andThen(fromDegrees(to))
            : point -> {};
  }

  /** Whether two datums are far enough apart, and known well enough, to shift between them. */
  static boolean shifts(Datum from, Datum to) {
    return !from.isSameAs(to)
        && !(from.isModern() && to.isModern())
        && from.isTied()
        && to.isTied();
  }

  /** Whether x and y need more than a change of unit to reach the frame. */
  public boolean reprojects() {
    Horizontal from = file.horizontal();
    Horizontal to = frame.horizontal();
    return from.isPlaced()
        && to.isPlaced()
        && (!from.hasGridOf(to) || shifts(from.datum(), to.datum()));
  }

  /** The same for one point. */
  public double[] toFrame(double x, double y, double z) {
    double[][] point = {{x}, {y}, {z}};
    toFrame(point[0], point[1], point[2]);
    return new double[] {point[0][0], point[1][0], point[2][0]};
  }

  /** From the file's coordinates to the frame's. */
  public void toFrame(double[] x, double[] y, double[] z) {
    boolean reprojects = reprojects();
    double across = file.horizontal().unitOrMetre().metres();
    scale(x, across);
    scale(y, across);
    scale(z, file.heights().sign() * file.verticalUnit().metres());
    ProjCoordinate point = new ProjCoordinate();
    for (int i = 0; reprojects && i < x.length; i++) {
      point.setValue(x[i], y[i], z[i]);
      route.accept(point);
      if (!Double.isFinite(point.x + point.y)) {
        throw new InputException(
            "The point (%s, %s) cannot be taken from %s to %s. Check the system, or pass --crs."
                .formatted(
                    x[i] / across,
                    y[i] / across,
                    file.horizontal().label(),
                    frame.horizontal().label()));
      }
      x[i] = point.x;
      y[i] = point.y;
      z[i] = point.z;
    }
    scale(x, 1 / frame.horizontal().unitOrMetre().metres());
    scale(y, 1 / frame.horizontal().unitOrMetre().metres());
    scale(z, frame.heights().sign() / frame.verticalUnit().metres());
  }

  private static void scale(double[] values, double factor) {
    for (int i = 0; factor != 1 && i < values.length; i++) {
      values[i] *= factor;
    }
  }

  private static Consumer<ProjCoordinate> toDegrees(Horizontal system) {
    if (system.projection() != null) {
      return new Projector(system.projection(), system.datum())::toDegrees;
    }
    if (system.kind() == Kind.GEOGRAPHIC) {
      return point -> point.x = Math.IEEEremainder(point.x, 360);
    }
    GeocentricConverter converter = geocentric(system.datum());
    return point -> {
      converter.convertGeocentricToGeodetic(point);
      point.setValue(Math.toDegrees(point.x), Math.toDegrees(point.y), point.z);
    };
  }

  private static Consumer<ProjCoordinate> fromDegrees(Horizontal system) {
    if (system.projection() != null) {
      return new Projector(system.projection(), system.datum())::toGrid;
    }
    if (system.kind() == Kind.GEOGRAPHIC) {
      return point -> {};
    }
    GeocentricConverter converter = geocentric(system.datum());
    return point -> {
      point.setValue(Math.toRadians(point.x), Math.toRadians(point.y), point.z);
      converter.convertGeodeticToGeocentric(point);
    };
  }

  private static GeocentricConverter geocentric(Datum datum) {
    return new GeocentricConverter(degrees(datum).getDatum().getEllipsoid());
  }

  /** Heights stay as they are: they count from the geoid, which a datum does not move. */
  private static Consumer<ProjCoordinate> shift(Datum from, Datum to) {
    if (!shifts(from, to)) {
      return point -> {};
    }
    CoordinateTransform helmert = new BasicCoordinateTransform(degrees(from), degrees(to));
    ProjCoordinate shifted = new ProjCoordinate();
    return point -> {
      if (Math.abs(point.y) <= 90) {
        helmert.transform(new ProjCoordinate(point.x, point.y, 0), shifted);
        point.setValue(shifted.x, shifted.y, point.z);
      }
    };
  }

  private static CoordinateReferenceSystem degrees(Datum datum) {
    String shift = datum.toWgs84().stream().map(String::valueOf).collect(Collectors.joining(","));
    String definition =
        datum.isModern()
            ? " +datum=WGS84"
            : Projector.ellipsoid(datum) + (shift.isEmpty() ? "" : " +towgs84=" + shift);
    return new CRSFactory().createFromParameters(null, "+proj=longlat" + definition);
  }
}
