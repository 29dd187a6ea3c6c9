package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.SHARED_BY_ALL;
import static org.adaptiveot.survey.registration.Transform.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;

/**
 * The covariance of a fit's step. It is the jackknife's, and what no jackknife sees: the bias that
 * all stable ground shares, and the directions that the surface leaves open.
 */
final class Uncertainty {
  private final RobustFit fit;
  private final Transform transform;
  private final double[][] covariance;

  /**
   * Of a transform that was fitted to some stable blocks.
   *
   * @param open unit steps that may be as long as the survey is wide
   */
  Uncertainty(RobustFit fit, Jackknife jackknife, List<BlockMatch> stable, List<double[]> open) {
    this.fit = fit;
    transform = jackknife.at();
    covariance = Dense.copy(jackknife.covariance());
    // Where the transform holds at zero what this fit frees, it lacks a whole step.
    add(1 / Normal.Z95, jackknife.step());
    open.forEach(direction -> add(fit.extent().radius(), direction));
    if (!stable.isEmpty()) {
      double[] biases = fit.roughBiases(stable);
      Arrays.setAll(biases, axis -> StrictMath.hypot(fit.error(), biases[axis]));
      addShared(SharedGround.of(stable), biases);
    }
  }

  /** The covariance of the transform's parameters. */
  double[][] ofParameters() {
    return ofParameters(fit, covariance);
  }

  /** The same from that of a step. */
  static double[][] ofParameters(RobustFit fit, double[][] covariance) {
    double[][] scaled = Dense.copy(covariance);
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = 0; k < PARAMETERS; k++) {
        scaled[j][k] /= fit.extent().lever(j) * fit.extent().lever(k);
      }
    }
    return scaled;
  }

  /**
   * A bias can shift the stable ground, or turn it about its own middle by as much. The rest of the
   * survey feels that turn the more, the smaller and the further off the stable ground is.
   */
  private void addShared(SharedGround stable, double[] biases) {
    double[][] moves = transform.gradients(stable.centre());
    for (int k = 0; k <= Transform.LOG_SCALE && fit.isFree(Transform.X); k++) {
      double[] step = new double[PARAMETERS];
      step[k] = fit.extent().lever(k);
      if (k <= Transform.Z) {
        add(SHARED_BY_ALL * biases[k], step);
      } else if (fit.isFree(k)) {
        for (int axis = 0; axis < 3; axis++) {
          step[axis] = -moves[axis][k];
        }
        double bias = k < Transform.KAPPA ? biases[2] / Math.sqrt(2) : (biases[0] + biases[1]) / 2;
        add(SHARED_BY_ALL * bias / stable.radius(), step);
      }
    }
  }

  private void add(double deviation, double[] step) {
    for (int k = 0; k < PARAMETERS; k++) {
      Dense.addTo(covariance[k], 0, deviation * deviation * step[k], step);
    }
  }

  /** For each axis, of a typical place's motion. */
  double[] variances() {
    return transform.variances(ofParameters(), fit.extent().probes());
  }
}
