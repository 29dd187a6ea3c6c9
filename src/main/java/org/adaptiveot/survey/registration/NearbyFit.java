package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.MOST_REFINEMENTS;
import static org.adaptiveot.survey.SurveyTuning.SETTLED;
import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;
import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_ON_ROUGH;
import static org.adaptiveot.survey.registration.RegistrationTuning.DEMANDED_TILT;
import static org.adaptiveot.survey.registration.RegistrationTuning.ERROR_GROWTH;
import static org.adaptiveot.survey.registration.RegistrationTuning.JACKKNIFE_PARTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.SMALL_TURN;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Registers epochs that lie within a reach of a first guess. */
final class NearbyFit {
  private static final int TILT = 1 << Transform.OMEGA | 1 << Transform.PHI;

  private static final int SCALE = 1 << Transform.LOG_SCALE;
  private static final int HEADING = 1 << Transform.KAPPA;

  private final Matchers matchers;
  private final RegistrationModel model;
  private final double reach;
  private final double radius;
  private final SharedGround extent;
  private final Transform start;
  private List<BlockMatch> blocks;
  private Transform transform;
  private double error;
  private List<BlockMatch> admitted;
  private int free;

  private NearbyFit(
      Matchers matchers,
      RegistrationModel model,
      Transform guess,
      double reach,
      List<BlockMatch> blocks,
      SharedGround extent) {
    this.matchers = matchers;
    this.model = model;
    this.reach = reach;
    this.blocks = blocks;
    radius = matchers.radius();
    this.extent = extent;
    Transform given = guess.about(extent.centre());
    start = model == RegistrationModel.NONE ? given : keeping(model.free(), given);
    transform = start;
    admitted = blocks;
    free = model.free();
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
        : Optional.of(
            new NearbyFit(matchers, model, guess, reach, blocks, SharedGround.of(blocks))
                .run(rest));
  }

  /** A fit of wide lenses, refined where it lies by these narrower ones if they can verify it. */
  static TrialFit narrowed(Matchers matchers, RegistrationModel model, TrialFit wide) {
    List<BlockMatch> blocks = match(matchers, wide.transform(), 0);
    if (blocks.isEmpty()) {
      return wide;
    }
    NearbyFit fit =
        new NearbyFit(matchers, model, wide.transform(), wide.reach(), blocks, wide.extent());
    fit.refine(fit.start, fit.start, wide.error());
    return Optional.of(fit.verified()).filter(TrialFit::isVerified).orElse(wide);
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
    NearbyFit best = this;
    if (model == RegistrationModel.NONE) {
      error = Misfits.error(blocks, transform);
    } else {
      StableGround.Choice choice = findStableGround(rest);
      double quietest = fit().error();
      refine(choice.largest(), choice.largest(), quietest);
      if (choice.rival().isPresent()) {
        NearbyFit rival = new NearbyFit(matchers, model, start, reach, blocks, extent);
        rival.refine(choice.rival().get(), transform, quietest);
        double benefit =
            StableGround.benefit(
                fit().motion(rival.transform, rest), fit().motion(transform, rest));

        best = benefit * rival.ownGround(this) > ownGround(rival) ? rival : this;
      }
    }
    return best.verified();
  }

  /**
   * The least error keeps a fit from locking onto one quiet strip. It is not needed where nearly
   * all is quieter, and would let thin change pull.
   */
  private TrialFit verified() {
    RobustFit fit = fit();
    double bulk = Math.max(fit.error() / 4, Misfits.bulk(blocks, transform));
    if (bulk < fit.error() && error < fit.error()) {
      fit = new RobustFit(extent, matchers.spacing(), bulk, start, free);
      transform = fit.settled(admitted, transform, 0);
    }
    return new Verification(matchers, fit, blocks, admitted, transform)
        .run(reach, model.free() & RegistrationModel.RIGID.free());
  }

  /**
   * Blocks lean towards the transform that they were matched from, so each fit votes with its own.
   */
  private double ownGround(NearbyFit other) {
    RobustFit judge = fit().withError(Math.min(error, other.error));
    Map<Long, Double> theirs = new HashMap<>();
    other.blocks.forEach(
        block -> theirs.put(block.cell(0, 0, 0), judge.agreement(block, other.transform)));
    double own = 0;
    for (BlockMatch block : blocks) {
      own +=
          block.area()
              * Math.max(
                  0,
                  judge.agreement(block, transform)
                      - 2 * theirs.getOrDefault(block.cell(0, 0, 0), 0.0));
    }
    return own;
  }

  /** Blocks only shift, and only so far, so they are matched again after a large turn or step. */
  private StableGround.Choice findStableGround(Transform rest) {
    for (int pass = 1; ; pass++) {
      Transform last = transform;
      error = StableGround.localError(fit(), blocks, last, reach / 2);
      StableGround.Choice choice = StableGround.find(fit(), rest, blocks, last, reach / 2);
      transform = choice.largest();
      double[] step = fit().between(last, transform);
      double turn = 0;
      for (int k = Transform.OMEGA; k < Transform.PARAMETERS; k++) {
        turn += step[k] * step[k];
      }
      boolean near =
          Math.sqrt(turn) < SMALL_TURN * extent.radius()
              && extent.distance(last, transform) < reach / 2;
      if (near || pass == MOST_REFINEMENTS || !rematch(reach)) {
        return choice;
      }
    }
  }

  /**
   * Matches and fits in turn, from a proposal. Blocks that move with the largest set take no part
   * in another's fit, as a tilt could slowly win them over.
   */
  private void refine(Transform proposal, Transform largest, double quietest) {
    double most = ERROR_GROWTH * quietest;
    transform = proposal;
    error = quietest;

    for (int pass = 0; pass < MOST_REFINEMENTS && rematch(0); pass++) {
      Transform last = transform;
      RobustFit fit = fit();
      admitted =
          Surroundings.amidStableGround(fit, blocks, last).stream()
              .filter(block -> fit.agreement(block, largest) <= 2 * fit.agreement(block, proposal))
              .toList();
      error = Math.min(most, fit.errorAt(admitted, last));
      free = model.free();
      transform = fit().settled(admitted, last, fit().error());
      simplify(SCALE);

      if (extent.distance(last, transform) < SETTLED * radius) {
        break;
      }
    }
    simplify(HEADING);
    simplify(TILT);
  }

  /** Drops an optional part of the transform if it moves the ground by no more than its error. */
  private void simplify(int group) {
    if (model != RegistrationModel.AUTO && model != RegistrationModel.DOME) {
      return;
    }
    RobustFit fit = fit();

    double[] biases = fit.roughBiases(admitted);
    double stableRadius = SharedGround.of(admitted.isEmpty() ? blocks : admitted).radius();
    double foliage = (biases[0] + biases[1]) / 2 * extent.radius() / stableRadius;
    double[][] covariance =
        Jackknife.of(fit, Jackknife.split(admitted, JACKKNIFE_PARTS), transform).covariance();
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
            : Math.max(fit.error(), DEMANDED_ON_ROUGH * foliage);
    Transform simpler =
        fit.freeing(free & ~group)
            .settled(admitted, keeping(~group, transform), Math.sqrt(squares));
    boolean bent = group == SCALE && !StableGround.earnsScale(fit, blocks, transform, simpler);
    if (Math.sqrt(scores) < SIGNIFICANT || Math.sqrt(squares) < least || bent) {
      free &= ~group;
      transform = simpler;
    }
  }

  private RobustFit fit() {
    return new RobustFit(extent, matchers.spacing(), 0, start, free).withError(error);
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
