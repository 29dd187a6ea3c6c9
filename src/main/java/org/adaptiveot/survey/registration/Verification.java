package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.DECOYS;
import static org.adaptiveot.survey.registration.RegistrationTuning.DECOY_RADII;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_LEAD;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_NOISY_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_STABLE_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOSTLY_STABLE;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_PLACES;
import static org.adaptiveot.survey.registration.RegistrationTuning.SHARED_BY_ALL;
import static org.adaptiveot.survey.registration.RegistrationTuning.STABLE_AGREEMENT;
import static org.adaptiveot.survey.registration.Transform.PARAMETERS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.survey.registration.Registration.Place;

/**
 * Tests a fit in two ways. Each part of the survey is judged by a fit that was made without it. And
 * the fit must beat its decoys: itself, moved by two lenses along the directions that it knows
 * least. A direction in which it does not is one that the surface leaves open, whatever the normal
 * equations say.
 */
final class Verification {
  static final double NINETY_FIVE = 1.96;

  private final Matchers matchers;
  private final RobustFit fit;
  private final Jackknife jackknife;
  private final double[][] covariance;
  private final List<Place> places = new ArrayList<>();
  private final double stableShare;
  private final double residual;
  private Transform transform;

  Verification(
      Matchers matchers, RobustFit fit, List<List<BlockMatch>> parts, Transform transform) {
    this.matchers = matchers;
    this.fit = fit;
    this.transform = transform;
    jackknife = Jackknife.of(fit, parts, transform);
    covariance = Dense.copy(jackknife.covariance());
    double area = 0;
    double stable = 0;
    double squares = 0;
    int firm = 0;
    for (int part = 0; part < parts.size(); part++) {
      Transform others = jackknife.without().get(part);
      for (BlockMatch block : parts.get(part)) {
        boolean agrees = fit.agreement(block, others) > STABLE_AGREEMENT;
        area += block.area();
        stable += agrees ? block.area() : 0;
        if (agrees && block.isFirm()) {
          squares += BlockSums.square(Misfits.of(block, others));
          firm++;
        }
        double[] place = block.place();
        places.add(new Place(place[0], place[1], place[2], block.side(), agrees));
      }
    }
    stableShare = stable / area;
    residual = Math.sqrt(squares / Math.max(1, firm));
  }

  TrialFit run(double reach) {
    int tested = Math.min(DECOYS, Integer.bitCount(fit.free()) - 1);
    double[][] directions = Spectrum.of(covariance).axes();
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
    return new TrialFit(registration(), fit, reach, closest, locked);
  }

  private List<Agreement> against(double[][] directions, int count, double sign) {
    List<Transform> decoys = new ArrayList<>();
    for (int d = 0; d < count; d++) {
      double length = sign * DECOY_RADII * LENS_SPACINGS * fit.spacing();
      decoys.add(fit.moved(transform, length, directions[d]));
    }
    return compare(matchers, transform, decoys, fit.error());
  }

  private boolean isWon(Agreement outcome) {
    double odds =
        fit.isNoisy()
            ? LEAST_NOISY_ODDS
            : stableShare > MOSTLY_STABLE ? LEAST_STABLE_ODDS : LEAST_ODDS;
    return outcome.lead() >= LEAST_LEAD && outcome.gain() >= odds * outcome.loss();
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

  /**
   * Takes back what the fit did along a direction, and makes it as uncertain as the survey is wide.
   */
  private void leaveOpen(double[] direction) {
    double drift = Dense.dot(direction, fit.between(fit.start(), transform));
    transform = fit.moved(transform, -drift, direction);
    for (int k = 0; k < PARAMETERS; k++) {
      double variance = fit.extent().radius() * fit.extent().radius();
      Dense.addTo(covariance[k], 0, variance * direction[k], direction);
    }
  }

  private Registration registration() {
    // No averaging removes an error that a whole scan shares, and the misfit is its only measure.
    for (int k = 0; k <= Transform.Z && fit.isFree(k); k++) {
      covariance[k][k] += BlockSums.square(SHARED_BY_ALL * fit.error());
    }
    double[] variances = variancesOfMotion();
    return new Registration(
        transform,
        RegistrationModel.holding(fit.free()),
        ofParameters(),
        NINETY_FIVE * Math.sqrt(variances[0] + variances[1]),
        NINETY_FIVE * Math.sqrt(variances[2]),
        fit.errorAt(jackknife.parts().stream().flatMap(List::stream).toList(), transform),
        stableShare,
        residual,
        List.copyOf(SharedGround.evenly(places, MOST_PLACES)),
        Registration.Status.CONVERGED,
        "");
  }

  /** Along each axis, as a mean over the survey. */
  private double[] variancesOfMotion() {
    double[] variances = new double[3];
    double[][] axes = Dense.identity(3);
    double[][] ofParameters = ofParameters();
    double[] image = new double[3];
    double[] row = new double[PARAMETERS];
    for (double[] probe : fit.extent().probes()) {
      transform.forward(probe[0], probe[1], probe[2], image);
      for (int axis = 0; axis < 3; axis++) {
        transform.gradient(probe, image, axes[axis], row);
        variances[axis] +=
            Dense.dot(row, Dense.times(ofParameters, row)) / fit.extent().probes().size();
      }
    }
    return variances;
  }

  private double[][] ofParameters() {
    double[][] scaled = Dense.copy(covariance);
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = 0; k < PARAMETERS; k++) {
        scaled[j][k] /= fit.extent().lever(j) * fit.extent().lever(k);
      }
    }
    return scaled;
  }
}
