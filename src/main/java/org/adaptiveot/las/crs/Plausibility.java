package org.adaptiveot.las.crs;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.las.crs.Horizontal.Kind;
import org.locationtech.proj4j.Proj4jException;

/** Holds the system that a file states against the coordinates that it has. */
final class Plausibility {
  /** A grid is not used where its scale is this far off, if it is made for surveying. */
  static final double OUTSIDE_ANY_GRID = 0.1;

  private static final double OUTSIDE_A_CONIC_ZONE = 0.0025;
  private static final double OUTSIDE_A_MERIDIAN_ZONE = 0.01;
  private static final double INSIDE_A_ZONE = 0.0005;

  /** In metres, a little beyond Everest and the Challenger Deep. */
  private static final double HIGHEST = 9000;

  private static final double DEEPEST = -11_100;

  private Plausibility() {}

  static Crs check(Crs crs, double[] min, double[] max) {
    if (!(min[0] <= max[0])) {
      return crs;
    }
    Horizontal system = crs.horizontal();
    double metres = system.unitOrMetre().metres();
    double x = (min[0] + max[0]) / 2;
    double y = (min[1] + max[1]) / 2;
    if (system.kind() == Kind.GEOGRAPHIC && !fitsDegrees(min, max)) {
      return refuted(crs, "are not longitudes and latitudes");
    }
    if (system.kind() == Kind.GEOCENTRIC) {
      double radius = metres * Math.hypot(Math.hypot(x, y), (min[2] + max[2]) / 2);
      boolean onTheGround = radius > 6.3e6 && radius < 6.4e6;
      return onTheGround ? crs : refuted(crs, "do not lie on the Earth's surface");
    }
    Projection projection = system.projection();
    if (projection == null) {
      return crs;
    }
    if (projection.method() == ProjectionMethod.KROVAK && x > 0) {
      return refuted(crs, "count to the south and west, and we read Krovak as east and north");
    }
    try {
      new Projector(projection, system.datum());
    } catch (Proj4jException e) {
      return refuted(crs, "cannot be computed with its parameters");
    }
    return crs;
  }

  /** For a system that {@link #check} has passed. */
  static Optional<String> refusal(Crs crs, double[] min, double[] max, CrsOverride given) {
    if (crs.heights().down()
        && max[2] < 0
        && (given.crs() == null || !given.crs().heights().down())) {
      return Optional.of(
          "It states depths, but every z is negative, as if it held heights. Pass --crs with the vertical system that it is in, such as +5714 for heights or +5715 for depths after the grid's code.");
    }
    if (!given.units().isEmpty() || !crs.isKnown() || crs.horizontal().kind() == Kind.GEOCENTRIC) {
      return Optional.empty();
    }
    double metres = crs.heights().sign() * crs.verticalUnit().metres();
    if (Stream.of(min[2] * metres, max[2] * metres).anyMatch(z -> z > HIGHEST || z < DEEPEST)
        && Math.abs(max[2] - min[2]) < Math.abs(max[2] + min[2])) {
      return Optional.of(
          Figures.text(
              "Read as %s, z from %.0f to %.0f is not on the Earth's surface. Pass its unit, as in --units m,cm.",
              crs.verticalUnit().plural(), min[2], max[2]));
    }
    return otherUnit(crs.horizontal(), (min[0] + max[0]) / 2, (min[1] + max[1]) / 2);
  }

  private static Optional<String> otherUnit(Horizontal system, double x, double y) {
    Projection projection = system.projection();
    if (projection == null) {
      return Optional.empty();
    }
    Projector projector = new Projector(projection, system.datum());
    ToDoubleFunction<LengthUnit> error =
        unit -> projector.scaleError(x * unit.metres(), y * unit.metres());
    double limit =
        switch (projection.method()) {
          case LAMBERT_TWO_PARALLELS -> OUTSIDE_A_CONIC_ZONE;
          case TRANSVERSE_MERCATOR -> OUTSIDE_A_MERIDIAN_ZONE;
          default -> Double.POSITIVE_INFINITY;
        };
    return Stream.of(LengthUnit.METRE, LengthUnit.FOOT)
        .filter(
            other ->
                error.applyAsDouble(system.unitOrMetre()) > limit
                    && error.applyAsDouble(other) < INSIDE_A_ZONE)
        .findFirst()
        .map(
            other ->
                "In the stated unit, %s, the points lie far outside the zone of %s; as %s they would lie inside it. Pass --units with the right unit: m, ft or us-ft."
                    .formatted(system.unitOrMetre().plural(), system.label(), other.plural()));
  }

  static boolean fitsDegrees(double[] min, double[] max) {
    return min[0] >= -180.5 && max[0] <= 360.5 && min[1] >= -90 && max[1] <= 90;
  }

  private static Crs refuted(Crs crs, String reason) {
    return crs.with(Horizontal.UNSTATED)
        .warning(
            "The stated system, %s, is ignored because the coordinates %s. Pass --crs to state the right one."
                .formatted(crs.horizontal().label(), reason));
  }
}
