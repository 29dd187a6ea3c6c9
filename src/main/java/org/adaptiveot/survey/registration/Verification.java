package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;
import static org.adaptiveot.survey.registration.RegistrationTuning.DECOYS;
import static org.adaptiveot.survey.registration.RegistrationTuning.DECOY_RADII;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_SEED_BLOCKS;
import static org.adaptiveot.survey.registration.RegistrationTuning.JACKKNIFE_PARTS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_NOISY_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_STABLE_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOSTLY_STABLE;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_PLACES;
import static org.adaptiveot.survey.registration.RegistrationTuning.STABLE_AGREEMENT;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.registration.Registration.Place;

/**
 * Tests a fit in two ways. Each part of the survey is judged by a fit that was made without it. And
 * the fit must beat its decoys: itself, moved by two lenses along the directions that it knows
 * least. A direction in which it does not is one that the surface leaves open, whatever the normal
 * equations say.
 */
final class Verification {
  private final Matchers matchers;
  private final RobustFit fit;
  private final List<BlockMatch> blocks;
  private final Jackknife jackknife;
  private final List<BlockMatch> stable = new ArrayList<>();
  private final List<double[]> open = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final double stableShare;
  private final double residual;
  private Transform transform;

  /**
   * Judges the blocks.
   *
   * @param admitted those of them that the transform was fitted to; no others are stable
   */
  Verification(
      Matchers matchers,
      RobustFit fit,
      List<BlockMatch> blocks,
      List<BlockMatch> admitted,
      Transform transform) {
    List<List<BlockMatch>> parts = Jackknife.split(admitted, JACKKNIFE_PARTS);
    this.matchers = matchers;
    this.fit = fit;
    this.blocks = blocks;
    this.transform = transform;
    jackknife = Jackknife.of(fit, parts, transform);
    double squares = 0;
    for (int part = 0; part < parts.size(); part++) {
      Transform others = jackknife.without().get(part);
      for (BlockMatch block : parts.get(part)) {
        if (fit.agreement(block, others) > STABLE_AGREEMENT) {
          stable.add(block);
          squares += block.isFirm() ? BlockSums.square(Misfits.of(block, others)) : 0;
        }
      }
    }
    Set<BlockMatch> agreeing = Collections.newSetFromMap(new IdentityHashMap<>());
    agreeing.addAll(stable);
    for (BlockMatch block : blocks) {
      double[] place = block.place();
      places.add(new Place(place[0], place[1], place[2], block.side(), agreeing.contains(block)));
    }
    stableShare = SharedGround.area(stable) / SharedGround.area(blocks);
    residual = Math.sqrt(squares / Math.max(1, planes()));
  }

  /**
   * Runs the tests.
   *
   * @param doubted parameters that the fit may hold at zero although they are not known to be
   */
  TrialFit run(double reach, int doubted) {
    int tested = Math.min(DECOYS, Integer.bitCount(fit.free()) - 1);
    double[][] directions = Spectrum.of(jackknife.covariance()).axes();
    List<Agreement> outcomes = against(directions, tested, 1);
    if (!outcomes.stream().allMatch(this::isWon)) {
      // A decoy gains the ground that really moved its way. That is only so on one side.
      List<Agreement> opposite = against(directions, tested, -1);
      for (int d = 0; d < tested; d++) {
        outcomes.set(
            d,
            isWon(outcomes.get(d)) ? outcomes.get(d) : outcomes.get(d).orBetter(opposite.get(d)));
      }
    }
    Agreement closest = Agreement.NONE;
    boolean locked = true;
    for (int d = 0; d < tested; d++) {
      Agreement outcome = outcomes.get(d);
      closest = d == 0 || outcome.lead() < closest.lead() ? outcome : closest;
      if (!isWon(outcome)) {
        locked = false;
        leaveOpen(directions[d]);
      }
    }
    boolean smooth = !fit.isLoose() && 3 * planes() >= stable.size();
    return new TrialFit(registration(doubted), fit, reach, closest, locked, smooth);
  }

  /** The stable blocks that have a plane. The misfit is read from them alone. */
  private long planes() {
    return stable.stream().filter(BlockMatch::isFirm).count();
  }

  private List<Agreement> against(double[][] directions, int count, double sign) {
    double length = sign * DECOY_RADII * LENS_SPACINGS * fit.spacing();
    List<Transform> decoys =
        Stream.of(directions)
            .limit(Math.max(0, count))
            .map(way -> fit.moved(transform, length, way))
            .toList();
    return compare(matchers, transform, decoys, fit.error());
  }

  private boolean isWon(Agreement outcome) {
    boolean tight = !fit.isLoose() && planes() >= FEWEST_SEED_BLOCKS;
    boolean sure = !fit.isNoisy() && outcome.lead() >= ErrorModel.CERTAIN;
    double odds =
        tight || (sure && stableShare > MOSTLY_STABLE)
            ? LEAST_STABLE_ODDS
            : sure ? LEAST_ODDS : LEAST_NOISY_ODDS;
    return outcome.lead() >= SIGNIFICANT && outcome.gain() >= odds * outcome.loss();
  }

  /** The sums over all patches of how a transform fares against each rival. */
  static List<Agreement> compare(
      Matchers matchers, Transform transform, List<Transform> rivals, double slack) {
    List<Agreement> sums = new ArrayList<>(rivals.stream().map(rival -> Agreement.NONE).toList());
    if (!rivals.isEmpty()) {
      for (List<Agreement> patch : matchers.ask(m -> m.compare(transform, rivals, slack))) {
        for (int r = 0; r < sums.size(); r++) {
          sums.set(r, sums.get(r).plus(patch.get(r)));
        }
      }
    }
    return sums;
  }

  /** Takes back what the fit did along a direction. */
  private void leaveOpen(double[] direction) {
    double drift = Dense.dot(direction, fit.between(fit.start(), transform));
    transform = fit.moved(transform, -drift, direction);
    open.add(direction);
  }

  /** The jackknife's covariance, less the open directions, along which no surface differs. */
  private double[][] withoutOpen() {
    double[][] across = Dense.identity(Transform.PARAMETERS);
    for (double[] direction : open) {
      for (int k = 0; k < direction.length; k++) {
        Dense.addTo(across[k], 0, -direction[k], direction);
      }
    }
    return Dense.times(across, Dense.times(jackknife.covariance(), across));
  }

  private Registration registration(int doubted) {
    RobustFit wider = fit.freeing(fit.free() | doubted);
    double[] motion =
        new Uncertainty(wider, Jackknife.of(wider, jackknife.parts(), jackknife.at()), stable, open)
            .variances();
    return new Registration(
        transform,
        RegistrationModel.holding(fit.free()),
        new Uncertainty(fit, jackknife, stable, open).ofParameters(),
        new Registration.Scatter(
            Uncertainty.ofParameters(fit, withoutOpen()), Misfits.sideways(stable, transform)),
        Normal.Z95 * Math.sqrt(motion[0] + motion[1]),
        Normal.Z95 * Math.sqrt(motion[2]),
        fit.errorAt(blocks, transform),
        stableShare,
        residual,
        List.copyOf(SharedGround.evenly(places, MOST_PLACES)),
        Registration.Status.CONVERGED,
        "");
  }
}
