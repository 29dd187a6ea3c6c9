package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.DENSITY_SLOPE;
import static org.adaptiveot.survey.SurveyTuning.LEAST_RESPONSE;
import static org.adaptiveot.survey.SurveyTuning.SAME_PLANE;
import static org.adaptiveot.survey.SurveyTuning.SPACED_OVERLAP;
import static org.adaptiveot.survey.SurveyTuning.VAGUEST;
import static org.adaptiveot.survey.registration.RegistrationTuning.DAMPING;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_BLOCK_LENSES;
import static org.adaptiveot.survey.registration.RegistrationTuning.GROWTH;
import static org.adaptiveot.survey.registration.RegistrationTuning.ROUGHNESS;
import static org.adaptiveot.survey.registration.RegistrationTuning.ROUGH_FLOOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.lens.LensMoments;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.registration.LensLevel.Aimed;

/**
 * The normal equations of one block's own shift, summed over its lenses.
 *
 * <p>Where both epochs are planar, a lens reads the gap along their mean normal (symmetric
 * point-to-plane). Noise tips each normal, which would seem to show sideways motion on level
 * ground. The epochs' normals differ by just that noise, so their difference is summed too and
 * taken off.
 *
 * <p>Elsewhere, as on edges and in foliage, a shift δ opens the gap (I − C/σ²) δ between the means,
 * C being the covariance under the lens. These rough readings are kept apart, since crowns grow.
 */
final class BlockSums {
  private final double radius;
  final Transform transform;

  private final double[] planes = new double[Symmetric.SIZE];
  private final double[] wobble = new double[Symmetric.SIZE];
  private final double[] planePull = new double[3];
  private final double[] rough = new double[Symmetric.SIZE];
  private final double[] roughPull = new double[3];

  private final double[] gap = new double[3];
  private final double[] along = new double[3];
  private final double[] turned = new double[3];
  private double thickening;
  private double slack;
  int planar;
  int compared;

  /** How many lenses' worth of the block agrees with the second epoch. */
  double agreement;

  /** Of the last lens that had a plane in both epochs: its gap, and what noise explains of it. */
  double lastGap;

  double lastNoise;

  BlockSums(double radius, Transform transform) {
    this.radius = radius;
    this.transform = transform;
  }

  /** Starts again, for a shift that may be wrong by so much. */
  void clear(double forgiven) {
    slack = forgiven;
    Arrays.fill(planes, 0);
    Arrays.fill(wobble, 0);
    Arrays.fill(planePull, 0);
    Arrays.fill(rough, 0);
    Arrays.fill(roughPull, 0);
    thickening = 0;
    planar = 0;
    compared = 0;
    agreement = 0;
  }

  /** Adds one lens, and returns how well the epochs agree under it, from 0 to 1. */
  double add(Aimed lens, LensMoments second, boolean flat, boolean overgrown) {
    compared++;
    transform.unturn(second.mean[0], second.mean[1], second.mean[2], gap);
    Dense.addTo(gap, 0, -1, lens.moments().mean);
    double agrees =
        lens.planar() && flat
            ? addPlane(lens.moments(), second, overgrown)
            : addRough(lens.moments(), second) / (lens.planar() == flat ? 1 : 2);
    agreement += agrees;
    return agrees;
  }

  private double addPlane(LensMoments first, LensMoments second, boolean overgrown) {
    transform.unturn(second.axes[0], second.axes[1], second.axes[2], turned);
    double cosine = Dense.dot(turned, first.axes);
    if (Math.abs(cosine) < SAME_PLANE) {
      return 0;
    }
    for (int k = 0; k < 3; k++) {
      along[k] = (first.axes[k] + Math.signum(cosine) * turned[k]) / 2;
      turned[k] = first.axes[k] - along[k];
    }
    double floor = square(ROUGHNESS * radius);
    double thickness = (first.thickness() + second.thickness()) / 2;
    double grown = Math.sqrt(second.thickness()) - Math.sqrt(first.thickness());
    lastNoise = thickness * (1 / first.points + 1 / second.points);
    double variance = lastNoise + floor;
    // Undergrowth lifts the ground's mean by about as much as it thickens it.
    double residual = Dense.dot(along, gap) - (overgrown ? along[2] * grown : 0);
    lastGap = along[2] < 0 ? -residual : residual;
    double agrees = Readings.gemanMcClure(residual, variance + slack * slack);
    double weight = agrees / variance;
    thickening += weight * grown;
    Symmetric.addOuter(planes, 0, weight, along[0], along[1], along[2]);
    Symmetric.addOuter(wobble, 0, weight, turned[0], turned[1], turned[2]);
    Dense.addTo(planePull, 0, weight * residual, along);
    planar++;
    return agrees;
  }

  private double addRough(LensMoments first, LensMoments second) {
    double whole = LensLevel.PLANE_VARIANCE * radius * radius;
    double agrees = 1;
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(first.axes, 3 * axis, along, 0, 3);
      transform.turn(along[0], along[1], along[2], turned);
      double other = second.variance(turned);
      double spread = (first.spreads[axis] + other) / 2;
      double response = 1 - spread / whole;
      if (response > LEAST_RESPONSE) {
        double variance =
            spread * (1 / first.points + 1 / second.points)
                + square(ROUGH_FLOOR * radius)
                + square(DENSITY_SLOPE * spread) / whole
                + square(Math.sqrt(other) - Math.sqrt(first.spreads[axis]));
        double residual = Dense.dot(along, gap);
        double own = Readings.gemanMcClure(residual, variance + slack * slack);
        agrees *= own;
        Symmetric.addOuter(
            rough, 0, own * response * response / variance, along[0], along[1], along[2]);
        Dense.addTo(roughPull, 0, own * response * residual / variance, along);
      }
    }
    return agrees;
  }

  /** Adds one damped Gauss-Newton step to a shift, and returns its length. */
  double step(double[] shift) {
    double[] normal = planes.clone();
    double[] pull = Dense.plus(planePull, 1, roughPull);
    Symmetric.addScaled(normal, 0, 1, rough, 0);
    Symmetric.addScaled(normal, 0, 1, wobble, 0);
    Symmetric.addDiagonal(normal, 0, 1 / square(DAMPING * radius));
    Symmetric.invert(normal, 0);
    double[] step = new double[3];
    Symmetric.addProduct(normal, 0, pull[0], pull[1], pull[2], step, 0);
    Dense.addTo(shift, 0, 1, step);
    return Dense.norm(step);
  }

  /** Where the block went, along each direction in which these sums, taken at a shift, can tell. */
  List<BlockMatch.Reading> readings(double[] place, double[] shift) {
    double[] image = transform.image(Dense.plus(place, 1, shift));
    List<BlockMatch.Reading> readings = new ArrayList<>();
    if (planar >= FEWEST_BLOCK_LENSES) {
      addReadings(planes, planePull, true, image, readings);
    }
    if (compared - planar >= FEWEST_BLOCK_LENSES) {
      double[] sideways = rough.clone();
      double[] pull = roughPull.clone();
      forgiveGrowth(sideways, pull);
      addReadings(sideways, pull, false, image, readings);
    }
    return readings;
  }

  /** Eliminates an unknown rise that the rough lenses share. */
  private void forgiveGrowth(double[] normal, double[] pull) {
    double[] up = {normal[Symmetric.XZ], normal[Symmetric.YZ], normal[Symmetric.ZZ]};
    double total = up[2] + 1 / square(GROWTH * radius);
    double rise = pull[2] / total;
    Symmetric.addOuter(normal, 0, -1 / total, up[0], up[1], up[2]);
    Dense.addTo(pull, 0, -rise, up);
  }

  private void addReadings(
      double[] normal,
      double[] pull,
      boolean firm,
      double[] image,
      List<BlockMatch.Reading> readings) {
    double[] values = new double[3];
    double[] axes = new double[9];
    Symmetric.decompose(normal, 0, values, axes);
    for (int axis = 2; axis >= 0; axis--) {
      double[] unit = Arrays.copyOfRange(axes, 3 * axis, 3 * axis + 3);
      double noise = firm ? Symmetric.form(wobble, 0, unit[0], unit[1], unit[2]) : 0;
      double real = values[axis] - noise;
      double variance = SPACED_OVERLAP * values[axis] / (real * real);
      if (real > Normal.Z95 * noise && variance < square(VAGUEST * radius)) {
        double[] direction = new double[3];
        transform.turn(unit[0], unit[1], unit[2], direction);
        double value = Dense.dot(direction, image) + Dense.dot(unit, pull) / real;
        BlockMatch.Kind kind =
            !firm
                ? BlockMatch.Kind.ROUGH
                : axis == 2 ? BlockMatch.Kind.NORMAL : BlockMatch.Kind.RELIEF;
        // Undergrowth is shared by the block, so it does not average out.
        double shared = firm ? thickening / Symmetric.trace(planes, 0) : 0;
        readings.add(new BlockMatch.Reading(direction, value, variance + shared * shared, kind));
      }
    }
  }

  static double square(double value) {
    return value * value;
  }
}
