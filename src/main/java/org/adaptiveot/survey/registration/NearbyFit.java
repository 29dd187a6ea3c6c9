package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_LENGTH;
import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_ON_ROUGH;
import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_SCORE;
import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_TILT;
import static org.adaptiveot.survey.registration.RegistrationTuning.ERROR_GROWTH;
import static org.adaptiveot.survey.registration.RegistrationTuning.JACKKNIFE_PARTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_REFINEMENTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_SEARCHES;
import static org.adaptiveot.survey.registration.RegistrationTuning.SETTLED_FIT;
import static org.adaptiveot.survey.registration.RegistrationTuning.SMALL_TURN;

import java.util.List;
import java.util.Optional;

/** Registers epochs that lie within a reach of a first guess. */
final class NearbyFit {
  private static final int TILT = 1 << Transform.OMEGA | 1 << Transform.PHI;

  /** What {@code auto} leaves out unless the data demand it, in the order in which it tries. */
  private static final int[] OPTIONAL = {1 << Transform.LOG_SCALE, 1 << Transform.KAPPA, TILT};

  private final Matchers matchers;
  private final RegistrationModel model;
  private final double reach;
  private final double radius;
  private final SharedGround extent;
  private final Transform start;
  private List<BlockMatch> blocks;
  private Transform transform;
  private double error;

  private NearbyFit(
      Matchers matchers,
      RegistrationModel model,
      Transform guess,
      double reach,
      List<BlockMatch> blocks) {
    this.matchers = matchers;
    this.model = model;
    this.reach = reach;
    this.blocks = blocks;
    radius = LENS_SPACINGS * matchers.spacing();
    extent = SharedGround.of(blocks);
    Transform given = guess.about(extent.centre());
    start = model == RegistrationModel.NONE ? given : keeping(model.free(), given);
    transform = start;
  }

  /**
   * Empty if the guess puts no part of the first epoch on the second.
   *
   * @param rest what counts as no motion
   */
  static Optional<TrialFit> run(
      Matchers matchers, RegistrationModel model, Transform rest, Transform guess, double reach) {
    List<BlockMatch> blocks = match(matchers, guess, reach);
    return blocks.isEmpty()
        ? Optional.empty()
        : Optional.of(new NearbyFit(matchers, model, guess, reach, blocks).run(rest));
  }

  /** The evidence that other patches give for an alignment, which stays as it is. */
  static Optional<TrialFit> weigh(Matchers matchers, TrialFit given) {
    List<BlockMatch> blocks = match(matchers, given.transform(), 0);
    if (blocks.isEmpty()) {
      return Optional.empty();
    }
    RobustFit fit =
        new RobustFit(given.extent(), matchers.spacing(), 0, given.transform(), given.fit().free())
            .withError(Misfits.error(blocks, given.transform()));
    List<BlockMatch> admitted = Surroundings.amidStableGround(fit, blocks, given.transform());
    return Optional.of(
        new Verification(matchers, fit, blocks, admitted, given.transform()).run(given.reach(), 0));
  }

  private TrialFit run(Transform rest) {
    List<BlockMatch> admitted = blocks;
    if (model != RegistrationModel.NONE) {
      StableGround.Choice choice = findStableGround(rest);
      refine(choice);
      admitted = choice.admitted(fit(), blocks, transform);
    } else {
      error = Misfits.error(blocks, transform);
    }
    RobustFit fit = fit();
    if (model == RegistrationModel.AUTO || model == RegistrationModel.DOME) {
      fit = simplest(fit, admitted);
    }
    return new Verification(matchers, fit, blocks, admitted, transform)
        .run(reach, model.free() & RegistrationModel.RIGID.free());
  }

  /** Blocks only shift, and only so far, so they are matched again after a large turn or step. */
  private StableGround.Choice findStableGround(Transform rest) {
    for (int pass = 1; ; pass++) {
      Transform last = transform;
      error = StableGround.localError(fit(), blocks, last, reach / 2);
      StableGround.Choice choice = StableGround.find(fit(), rest, blocks, last, reach / 2);
      transform = choice.stable();
      double[] step = fit().between(last, transform);
      double turn = 0;
      for (int k = Transform.OMEGA; k < Transform.PARAMETERS; k++) {
        turn += step[k] * step[k];
      }
      boolean near =
          Math.sqrt(turn) < SMALL_TURN * extent.radius()
              && extent.distance(last, transform) < reach / 2;
      if (near || pass == MOST_SEARCHES || !rematch(reach)) {
        return choice;
      }
    }
  }

  private void refine(StableGround.Choice choice) {
    double most = ERROR_GROWTH * fit().error();
    for (int pass = 0; pass < MOST_REFINEMENTS && rematch(0); pass++) {
      Transform last = transform;
      List<BlockMatch> admitted = choice.admitted(fit(), blocks, last);
      error = Math.min(most, fit().errorAt(admitted, last));
      transform = fit().settled(admitted, last, fit().error());
      if (extent.distance(last, transform) < SETTLED_FIT * radius) {
        return;
      }
    }
  }

  /** Drops each optional part of the transform that moves the ground by no more than its error. */
  private RobustFit simplest(RobustFit full, List<BlockMatch> admitted) {
    List<List<BlockMatch>> parts = Jackknife.split(admitted, JACKKNIFE_PARTS);
    double[] biases = full.roughBiases(admitted);
    double stableRadius = SharedGround.of(admitted.isEmpty() ? blocks : admitted).radius();
    double foliage = (biases[0] + biases[1]) / 2 * extent.radius() / stableRadius;
    RobustFit fit = full;
    for (int group : OPTIONAL) {
      double[][] covariance = Jackknife.of(fit, parts, transform).covariance();
      double squares = 0;
      double scores = 0;
      for (int k = 0; k < Transform.PARAMETERS; k++) {
        double length = (group >> k & 1) * transform.parameter(k) * extent.lever(k);
        squares += length * length;
        scores += length == 0 ? 0 : length * length / covariance[k][k];
      }
      double least =
          group == TILT
              ? DEMANDED_TILT * fit.error()
              : Math.max(DEMANDED_LENGTH * fit.error(), DEMANDED_ON_ROUGH * foliage);
      if (Math.sqrt(scores) < DEMANDED_SCORE || Math.sqrt(squares) < least) {
        fit = fit.freeing(fit.free() & ~group);
        transform = fit.settled(admitted, keeping(~group, transform), Math.sqrt(squares));
      }
    }
    return fit;
  }

  private RobustFit fit() {
    return new RobustFit(extent, matchers.spacing(), 0, start, model.free()).withError(error);
  }

  private boolean rematch(double within) {
    List<BlockMatch> found = match(matchers, transform, within);
    blocks = found.isEmpty() ? blocks : found;
    return !found.isEmpty();
  }

  private static List<BlockMatch> match(Matchers matchers, Transform transform, double reach) {
    return matchers.ask(matcher -> matcher.match(transform, reach)).stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Transform keeping(int free, Transform transform) {
    double[] values = transform.parameters();
    for (int k = 0; k < values.length; k++) {
      values[k] = (free >> k & 1) == 1 ? values[k] : 0;
    }
    return transform.with(values);
  }
}
