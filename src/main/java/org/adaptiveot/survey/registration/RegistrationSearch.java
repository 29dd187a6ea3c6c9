package org.adaptiveot.survey.registration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Readings;

/**
 * Finds the survey-wide layer, from lenses as wide as the largest shift down to the narrowest. A
 * robust fit can still settle between two sides of a fault, so the pieces of the survey propose
 * their own offsets, and the one that most of the ground agrees with goes on.
 */
final class RegistrationSearch {
  /** The widest lens, as a share of the largest shift. */
  private static final double WIDEST = 0.5;

  /** A level is done when a round moves the layer by less than this many lens widths. */
  private static final double SETTLED = 0.05;

  /** A challenger needs this many times the votes, so that a tie does not swing to and fro. */
  private static final double MAJORITY = 1.03;

  /** The side of a piece that proposes an offset, as a share of the survey's radius. */
  private static final double PIECE = 2.0 / 3;

  private static final int MOST_ROUNDS = 12;
  private static final int STEPS = 5;

  private final Scales scales;
  private final Function<PatchMatcher.Round, List<PatchResiduals>> electorate;
  private final RegistrationFit.Extent extent;

  RegistrationSearch(
      List<PatchStats> patches,
      Scales scales,
      Function<PatchMatcher.Round, List<PatchResiduals>> electorate) {
    this.scales = scales;
    this.electorate = electorate;
    extent = RegistrationFit.Extent.of(patches);
  }

  Registration run() {
    RegistrationFit fit = new RegistrationFit(extent, scales.maxShift());
    int level = scales.levelReaching(WIDEST * scales.maxShift());
    for (int round = 1; ; round++) {
      double width = scales.width(level);
      List<PatchResiduals> polls = electorate.apply(new PatchMatcher.Round(level, fit));
      Readings pooled = PatchResiduals.pooled(polls);
      RegistrationFit next = elect(fit, pooled, width);
      double step = next.distance(fit);
      fit = next;
      if (step < SETTLED * width || round == MOST_ROUNDS) {
        if (level == 0) {
          return polished(fit, polls, pooled, step);
        }
        level--;
        round = 0;
      }
    }
  }

  /** Lets in the ground that is off by no more than the registration error. */
  private Registration polished(
      RegistrationFit rough, List<PatchResiduals> polls, Readings pooled, double lastStep) {
    double error = PatchResiduals.registrationError(polls, rough);
    RegistrationFit fit = rough;
    for (int step = 0; step < STEPS; step++) {
      fit = fit.improved(pooled, error / 2);
    }
    return fit.layer(pooled, error, lastStep < scales.lens());
  }

  private RegistrationFit elect(RegistrationFit standing, Readings voters, double width) {
    // The whole survey proposes too: it alone can find a tilt far from the standing one.
    List<RegistrationFit> challengers = new ArrayList<>(List.of(settled(standing, voters, width)));
    for (Readings piece : pieces(voters, PIECE * extent.radius())) {
      RegistrationFit own = standing.levelAt(piece.x(0), piece.y(0));
      for (int step = 0; step < STEPS; step++) {
        own = own.shifted(piece, Math.scalb(width, -step));
      }
      challengers.add(settled(own, voters, SETTLED * width));
    }
    RegistrationFit best = settled(standing, voters, SETTLED * width);
    double most = MAJORITY * best.votes(voters);
    for (RegistrationFit challenger : challengers) {
      double votes = challenger.votes(voters);
      if (votes > most) {
        best = challenger;
        most = votes;
      }
    }
    return best;
  }

  private static RegistrationFit settled(RegistrationFit start, Readings voters, double slack) {
    RegistrationFit fit = start;
    for (int step = 0; step < STEPS; step++) {
      fit = fit.improved(voters, Math.scalb(slack, -step));
    }
    return fit.improved(voters, 0);
  }

  /** The readings by plan square, in an order that does not depend on theirs. */
  private static Iterable<Readings> pieces(Readings readings, double side) {
    Map<Long, Readings> pieces = new TreeMap<>();
    for (int i = 0; i < readings.size(); i++) {
      long key = VoxelTable.key(readings.x(i) / side, readings.y(i) / side, 0);
      pieces.computeIfAbsent(key, unused -> new Readings()).add(readings, i);
    }
    return pieces.values();
  }
}
