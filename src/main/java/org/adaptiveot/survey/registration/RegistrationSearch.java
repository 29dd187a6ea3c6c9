package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.COARSER;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_STABLE_ODDS;
import static org.adaptiveot.survey.registration.RegistrationTuning.NEARLY_ALIGNED;
import static org.adaptiveot.survey.registration.RegistrationTuning.REACH_SPACINGS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.Figures;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.registration.EpochPair.Gathered;
import org.adaptiveot.survey.registration.Registration.Status;

/**
 * Registers two epochs from any start. The fit near the start stands if it is verified, explains
 * most of the ground and has not gone far. Otherwise every heading and shift is searched, on a
 * sample, and the alignments that pass verification compete.
 */
public final class RegistrationSearch {
  private static final String NO_MATCH =
      "The epochs do not match: no alignment explains enough of their surface, so none was applied."
          + " Check that they show the same site, in the same unit, and that both are level. If"
          + " little of it is stable, pass --stable; if they are aligned already, --register none.";

  private static final String AMBIGUOUS =
      "The alignment is ambiguous: two that lie %s m and %.0f degrees apart fit equally, and the"
          + " first was applied. Move the second epoch roughly into place and run again, or pass"
          + " --stable around ground that does not repeat, or --register none.";

  private static final String OPEN =
      "The surface has too little relief, or too few points, to fix the alignment in every"
          + " direction. The epochs were left as they lie along the open ones, and the uncertainty"
          + " says so.";

  private final EpochPair epochs;
  private final RegistrationModel model;
  private final Transform start;

  private RegistrationSearch(EpochPair epochs, RegistrationModel model, Transform start) {
    this.epochs = epochs;
    this.model = model;
    this.start = start;
  }

  /** Empty if the epochs neither overlap at the start nor match anywhere else. */
  public static Optional<Registration> run(
      EpochPair epochs, RegistrationModel model, Transform start) {
    return new RegistrationSearch(epochs, model, start).run();
  }

  private Optional<Registration> run() {
    Optional<Gathered> patches = epochs.gather(start);
    Optional<TrialFit> nearby = patches.flatMap(some -> fit(some, start));
    if (model == RegistrationModel.NONE) {
      return patches.map(
          some -> nearby.map(TrialFit::registration).orElse(Registration.exactly(start)));
    }
    if (nearby.isPresent() && standsAlone(nearby.get())) {
      return nearby.map(TrialFit::registration);
    }
    Optional<Registration> found = searchEverywhere(nearby.filter(TrialFit::isVerified));
    if (found.isPresent() || patches.isEmpty()) {
      return found;
    }
    return Optional.of(
        nearby
            .filter(TrialFit::isMostlyStable)
            .map(open -> open.registration().judged(Status.CONVERGED, OPEN, 0))
            .orElseGet(() -> unmatched(nearby, patches.get())));
  }

  private boolean standsAlone(TrialFit fit) {
    return fit.isVerified() && fit.isMostlyStable() && motion(fit) < NEARLY_ALIGNED * fit.reach();
  }

  private Registration unmatched(Optional<TrialFit> nearby, Gathered patches) {
    double size =
        nearby.map(fit -> fit.extent().radius()).orElse(REACH_SPACINGS * patches.spacing());
    return Registration.failed(
        nearby.map(fit -> start.about(fit.extent().centre())).orElse(start), NO_MATCH, 2 * size);
  }

  private Optional<Registration> searchEverywhere(Optional<TrialFit> nearby) {
    Patch sample = epochs.sample();
    if (sample.before().size() == 0 || sample.after().size() == 0) {
      return nearby.map(TrialFit::registration);
    }
    Gathered whole = Gathered.of(List.of(sample), epochs.stable());
    Matchers matchers = whole.matchers().apply(whole.spacing());
    double reach = REACH_SPACINGS * whole.spacing();
    List<TrialFit> rivals = new ArrayList<>();
    nearby.flatMap(fit -> NearbyFit.weigh(matchers, fit)).ifPresent(rivals::add);
    TrialFit standing = rivals.isEmpty() ? null : rivals.get(0);
    for (Transform guess : HeadingSearch.guesses(sample)) {
      if (rivals.stream().allMatch(other -> other.isApartFrom(guess))) {
        NearbyFit.run(matchers, model, start, guess, reach)
            .filter(TrialFit::isVerified)
            .filter(fit -> rivals.stream().allMatch(other -> other.isApartFrom(fit.transform())))
            .filter(fit -> standing == null || !isMovedGround(matchers, fit, standing))
            .ifPresent(rivals::add);
      }
    }
    if (rivals.isEmpty()) {
      return nearby.map(TrialFit::registration);
    }
    TrialFit best = rivals.get(0);
    for (TrialFit rival : rivals) {
      best = odds(rival, best) > 1 ? rival : best;
    }
    Optional<TrialFit> refined = best.equals(standing) ? nearby : refined(best);
    TrialFit winner = best;
    return refined
        .map(confirmed -> judged(confirmed, winner, rivals))
        .or(() -> nearby.map(TrialFit::registration));
  }

  /** The fit to the patches, if it confirms the fit to the sample. */
  private Optional<TrialFit> refined(TrialFit rough) {
    return epochs
        .gather(rough.transform())
        .flatMap(patches -> fit(patches, rough.transform()))
        .filter(TrialFit::isVerified);
  }

  private Registration judged(TrialFit refined, TrialFit best, List<TrialFit> rivals) {
    for (TrialFit rival : rivals) {
      double apart = best.extent().distance(best.transform(), rival.transform());
      if (apart > 0 && odds(best, rival) < LEAST_STABLE_ODDS) {
        double turn =
            best.transform().parameter(Transform.KAPPA)
                - rival.transform().parameter(Transform.KAPPA);
        String message =
            Figures.text(
                AMBIGUOUS,
                Figures.rounded(apart),
                Math.abs(Math.IEEEremainder(Math.toDegrees(turn), 360)));
        return refined.registration().judged(Status.AMBIGUOUS, message, 2 * apart);
      }
    }
    return refined.registration();
  }

  /**
   * A verified fit yields only to a rival that brings most of the scene to rest, and whose wide
   * lenses cannot verify it. Real stable ground shows under any lens, however little of it there
   * is.
   */
  private static boolean yields(Gathered patches, TrialFit standing, TrialFit rival) {
    if (!standing.isVerified()) {
      // Too small a survey verifies nothing. If its planes fit closely, wide lenses say whether it
      // matches.
      return (rival.isVerified() || standing.smooth()) && rival.isMostlyStable();
    }
    Matchers wide = patches.matchers().apply(rival.fit().spacing());
    return rival.isVerified()
        && rival.isMostlyStable()
        && NearbyFit.weigh(wide, standing).filter(TrialFit::isVerified).isEmpty();
  }

  /**
   * Whether a rival within reach of the fit near the start explains other ground than it does. That
   * fit has then weighed it already, and found that it moved.
   */
  private static boolean isMovedGround(Matchers matchers, TrialFit rival, TrialFit standing) {
    return standing.extent().distance(standing.transform(), rival.transform()) < standing.reach()
        && Verification.compare(
                    matchers, standing.transform(), List.of(rival.transform()), standing.error())
                .get(0)
                .gain()
            > standing.lock().gain() / 4;
  }

  /** Nearness to the start counts only within reach: beyond it the frames are unrelated. */
  private double odds(TrialFit one, TrialFit other) {
    double own = motion(one) + one.error();
    double rival = motion(other) + other.error();
    double benefit = StableGround.benefit(own, rival);
    boolean near = Math.min(own, rival) < NEARLY_ALIGNED * one.reach();
    return one.evidence() / other.evidence() * (near ? benefit : 1);
  }

  private double motion(TrialFit fit) {
    return fit.extent().distance(start, fit.transform());
  }

  /**
   * With the narrowest lenses, or with wider ones if the scans' errors outgrow those. A scanner's
   * pattern moves with it and holds narrow lenses back, so a fit that leaves most of the scene
   * moved must also stand up to the one that wide lenses find.
   */
  private Optional<TrialFit> fit(Gathered patches, Transform guess) {
    Optional<TrialFit> fine = fit(patches, guess, patches.spacing());
    if (fine.isEmpty() || (!fine.get().fit().isNoisy() && fine.get().isMostlyStable())) {
      return fine;
    }
    // Unrelated ground agrees with much under wide lenses, if their misfit is large too.
    Optional<TrialFit> coarse =
        fit(patches, guess, COARSER * patches.spacing()).filter(wide -> !wide.fit().isLoose());
    if (fine.get().fit().isNoisy()) {
      return coarse.filter(TrialFit::isVerified).or(() -> fine);
    }
    return coarse
        .filter(rival -> yields(patches, fine.get(), rival))
        .map(rival -> NearbyFit.narrowed(patches.matchers().apply(patches.spacing()), model, rival))
        .or(() -> fine);
  }

  private Optional<TrialFit> fit(Gathered patches, Transform guess, double spacing) {
    double reach = Math.min(patches.reach(), REACH_SPACINGS * spacing);
    return NearbyFit.run(patches.matchers().apply(spacing), model, start, guess, reach);
  }
}
