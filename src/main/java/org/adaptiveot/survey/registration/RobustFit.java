package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.ALIASING;
import static org.adaptiveot.survey.SurveyTuning.LARGEST_ERROR;
import static org.adaptiveot.survey.SurveyTuning.OUTLIER;
import static org.adaptiveot.survey.registration.BlockSums.square;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_BLOCKS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_ERROR;
import static org.adaptiveot.survey.registration.RegistrationTuning.LIKELY_TURN;
import static org.adaptiveot.survey.registration.RegistrationTuning.LOOSE_ERROR;
import static org.adaptiveot.survey.registration.RegistrationTuning.POLISHING_STEPS;
import static org.adaptiveot.survey.registration.RegistrationTuning.SHARED_ON_RELIEF;
import static org.adaptiveot.survey.registration.RegistrationTuning.SLOPE_BIAS;
import static org.adaptiveot.survey.registration.Transform.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.registration.BlockMatch.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Fits a transform to matched blocks by Gauss-Newton with Tukey's biweight. The biweight ends at
 * zero, so ground that has moved has no pull at all. Steps are solved in lengths: each parameter
 * times its {@linkplain SharedGround#lever lever}.
 *
 * @param error the standard deviation of what a right transform leaves on stable blocks
 * @param start what the blocks cannot see stays as it is here
 * @param free the parameters that may change, as one bit each
 */
record RobustFit(SharedGround extent, double spacing, double error, Transform start, int free) {
  /** The normal equations of a step. */
  record Equations(double[][] normal, double[] pull) {
    static Equations blank() {
      return new Equations(new double[PARAMETERS][PARAMETERS], new double[PARAMETERS]);
    }

    Equations plus(double factor, Equations other) {
      return new Equations(
          Dense.plus(normal, factor, other.normal), Dense.plus(pull, factor, other.pull));
    }
  }

  RobustFit freeing(int parameters) {
    return new RobustFit(extent, spacing, error, start, parameters);
  }

  /** Whether the error is as large as a fit ever assumes. */
  boolean isNoisy() {
    return error >= LARGEST_ERROR * spacing;
  }

  /** Whether the error is so large that unrelated ground can agree to within it. */
  boolean isLoose() {
    return error > LOOSE_ERROR * spacing;
  }

  boolean isFree(int parameter) {
    return (free >> parameter & 1) == 1;
  }

  /** Graduated non-convexity: the slack halves from this length until it is lost in the error. */
  Transform settled(List<BlockMatch> blocks, Transform from, double slack) {
    Transform fit = from;
    for (double left = slack; left > error / 2; left /= 2) {
      fit = stepped(fit, equations(blocks, fit, left, null));
    }
    for (int step = 0; step < POLISHING_STEPS; step++) {
      fit = stepped(fit, equations(blocks, fit, 0, null));
    }
    return fit;
  }

  /**
   * The blocks' equations at a transform.
   *
   * @param slack how wrong the transform may still be, as a length
   * @param doubts if not null, a factor on the squared slack for each reading of each block
   */
  Equations equations(
      List<BlockMatch> blocks, Transform at, double slack, double @Nullable [][] doubts) {
    return sums(blocks, at, slack, doubts, (square, weight) -> weight);
  }

  /**
   * The sandwich covariance of a step, if the readings were independent. The inverse of the normal
   * matrix would overstate it, as slopes weigh less than their variance says.
   */
  double[][] sandwich(List<BlockMatch> blocks, Transform at, Equations equations) {
    double[][] lower =
        sums(blocks, at, 0, null, (square, weight) -> weight * weight * square).normal;
    double[][] scatter = new double[PARAMETERS][PARAMETERS];
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = 0; k < PARAMETERS; k++) {
        scatter[j][k] = lower[Math.max(j, k)][Math.min(j, k)] + (j == k ? prior(j) : 0);
      }
    }
    double[][] inverse = covariance(equations);
    return Dense.times(inverse, Dense.times(scatter, inverse));
  }

  /**
   * Each reading counts for a function of its squared residual and its weight. Few residuals may
   * understate the error, so the stated variance counts beside them as that of a small survey's
   * blocks.
   */
  private Equations sums(
      List<BlockMatch> blocks,
      Transform at,
      double slack,
      double @Nullable [][] doubts,
      DoubleBinaryOperator count) {
    Equations sums = Equations.blank();
    double[] row = new double[PARAMETERS];
    for (int b = 0; b < blocks.size(); b++) {
      BlockMatch block = blocks.get(b);
      double[] image = at.image(block.place());
      double trust = 1;
      for (int r = 0; r < block.readings().size() && trust > 0; r++) {
        Reading reading = block.readings().get(r);
        double residual = reading.residual(image);
        double variance = variance(reading) + slack * slack * (doubts == null ? 1 : doubts[b][r]);
        double own = biweight(residual, variance);
        if (own > 0) {
          gradient(at, block, image, reading, row);
          double weight = 1 / (variance + square(bias(reading)));
          add(
              sums,
              row,
              Math.min(trust, own)
                  * count.applyAsDouble(
                      residual * residual + variance * Math.min(1, FEWEST_BLOCKS / blocks.size()),
                      weight),
              residual);
        }
        trust = reading.kind() == BlockMatch.Kind.NORMAL ? own : trust;
      }
    }
    return sums;
  }

  /** For each reading, the variance of what a fit with this covariance predicts for it. */
  double[][] doubts(List<BlockMatch> blocks, Transform at, double[][] covariance) {
    double[][] doubts = new double[blocks.size()][];
    double[] row = new double[PARAMETERS];
    for (int b = 0; b < doubts.length; b++) {
      BlockMatch block = blocks.get(b);
      double[] image = at.image(block.place());
      doubts[b] = new double[block.readings().size()];
      for (int r = 0; r < doubts[b].length; r++) {
        gradient(at, block, image, block.readings().get(r), row);
        doubts[b][r] = Dense.form(covariance, row);
      }
    }
    return doubts;
  }

  Transform stepped(Transform at, Equations equations) {
    return moved(at, 1, step(at, equations));
  }

  /** A transform plus a multiple of a step. */
  Transform moved(Transform at, double factor, double[] step) {
    double[] values = at.parameters();
    for (int k = 0; k < PARAMETERS; k++) {
      values[k] += factor * step[k] / extent.lever(k);
    }
    return at.with(values);
  }

  /** The step from one transform to another. */
  double[] between(Transform from, Transform to) {
    double[] step = new double[PARAMETERS];
    for (int k = 0; k < PARAMETERS; k++) {
      step[k] = (to.parameter(k) - from.parameter(k)) * extent.lever(k);
    }
    return step;
  }

  double[] step(Transform at, Equations equations) {
    double[] step = between(at, start);
    for (int k = 0; k < PARAMETERS; k++) {
      step[k] = isFree(k) ? equations.pull[k] + prior(k) * step[k] : 0;
    }
    Cholesky.solve(factor(equations), step);
    return step;
  }

  /** The inverse of the normal matrix. It is zero for the parameters that are fixed. */
  double[][] covariance(Equations equations) {
    double[][] factor = factor(equations);
    double[][] covariance = new double[PARAMETERS][PARAMETERS];
    for (int k = 0; k < PARAMETERS; k++) {
      covariance[k][k] = isFree(k) ? 1 : 0;
      Cholesky.solve(factor, covariance[k]);
    }
    return covariance;
  }

  /** How well a transform explains a block, from 0 to 1: by its planes, if it has any. */
  double agreement(BlockMatch block, Transform transform) {
    double[] image = transform.image(block.place());
    double least = block.readings().isEmpty() ? 0 : 1;
    for (Reading reading : block.readings()) {
      double forgiven = block.isFirm() && reading.kind() == BlockMatch.Kind.ROUGH ? 4 : 1;
      least = Math.min(least, biweight(reading.residual(image), forgiven * variance(reading)));
    }
    return least;
  }

  /** For each axis, the bias of edges and foliage, as far as it is they that fix that axis. */
  double[] roughBiases(List<BlockMatch> blocks) {
    double[] weights = new double[3];
    double[] squares = new double[3];
    for (BlockMatch block : blocks) {
      for (Reading reading : block.readings()) {
        double weight = 1 / (variance(reading) + square(bias(reading)));
        double rough = reading.kind() == BlockMatch.Kind.ROUGH ? ALIASING * spacing : 0;
        for (int axis = 0; axis < 3; axis++) {
          weights[axis] += weight * square(reading.direction()[axis]);
          squares[axis] += weight * square(reading.direction()[axis] * rough);
        }
      }
    }
    double[] biases = new double[3];
    Arrays.setAll(biases, k -> weights[k] > 0 ? Math.sqrt(squares[k] / weights[k]) : 0);
    return biases;
  }

  private double variance(Reading reading) {
    double shared =
        switch (reading.kind()) {
          case NORMAL -> square(error * (1 - square(reading.direction()[2])));
          case RELIEF -> square(SHARED_ON_RELIEF * error);
          case ROUGH -> square(ALIASING * spacing);
        };
    return reading.variance() + error * error + shared;
  }

  /** The registration error, read from the blocks that a transform nearly explains. */
  double errorAt(List<BlockMatch> blocks, Transform at) {

    return Misfits.error(blocks.stream().filter(b -> agreement(b, at) > 0).toList(), at);
  }

  /** None on level ground and on walls, and the most at 45 degrees. */
  private double bias(Reading reading) {
    double level = square(reading.direction()[2]);
    return switch (reading.kind()) {
      case NORMAL -> SLOPE_BIAS * error * 4 * level * (1 - level);
      case RELIEF -> SLOPE_BIAS * error;
      case ROUGH -> 0;
    };
  }

  RobustFit withError(double length) {
    double bounded = Math.max(LEAST_ERROR * spacing, Math.min(LARGEST_ERROR * spacing, length));
    return new RobustFit(extent, spacing, bounded, start, free);
  }

  private double prior(int parameter) {
    return 1 / square((parameter <= Transform.Z ? 1 : LIKELY_TURN) * extent.radius());
  }

  private double[][] factor(Equations equations) {
    double[][] normal = new double[PARAMETERS][PARAMETERS];
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = 0; k <= j; k++) {
        normal[j][k] = isFree(j) && isFree(k) ? equations.normal[j][k] : 0;
      }
      normal[j][j] += prior(j);
    }
    return Cholesky.ofRaised(normal, 1e-12);
  }

  private void gradient(
      Transform at, BlockMatch block, double[] image, Reading reading, double[] row) {
    at.gradient(block.place(), image, reading.direction(), row);
    for (int k = Transform.OMEGA; k < PARAMETERS; k++) {
      row[k] /= extent.lever(k);
    }
  }

  /** Only the lower triangle is kept. */
  private static void add(Equations sums, double[] row, double weight, double residual) {
    for (int j = 0; j < PARAMETERS; j++) {
      double weighted = weight * row[j];
      sums.pull[j] += weighted * residual;
      double[] line = sums.normal[j];
      for (int k = 0; k <= j; k++) {
        line[k] += weighted * row[k];
      }
    }
  }

  private static double biweight(double residual, double variance) {
    double inside = 1 - residual * residual / (OUTLIER * OUTLIER * variance);
    return inside > 0 ? inside * inside : 0;
  }

  /** How far a transform lies from rest, or may lie for all that the error tells. */
  double motion(Transform transform, Transform rest) {
    return extent.distance(transform, rest) + OUTLIER * error;
  }
}
