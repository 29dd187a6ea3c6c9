package org.adaptiveot.survey.registration;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;

/** Two epochs as registration sees them, wherever their points are kept. */
public interface EpochPair {
  /**
   * Patches of both epochs.
   *
   * @param spacing of the sparser epoch in them
   * @param reach the longest motion to look for
   * @param matchers makes their matchers for a spacing
   */
  record Gathered(double spacing, double reach, DoubleFunction<Matchers> matchers) {
    /** That of the sparser epoch, within what its foliage and its noise let lenses use. */
    public static double spacingOf(List<PatchStats> patches) {
      Scales scales = Scales.of(patches);
      double sparser = Math.max(scales.beforeSpacing(), scales.afterSpacing());
      return Math.max(
          RegistrationTuning.SPACING_PER_NOISE * scales.noise(),
          Math.min(sparser, RegistrationTuning.SPACING_PER_COVER * scales.cover()));
    }

    /** Patches that are kept here. */
    public static Gathered of(List<Patch> patches, Area stable) {
      return new Gathered(
          spacingOf(patches.stream().map(PatchStats::at).toList()),
          Double.POSITIVE_INFINITY,
          spacing ->
              Matchers.of(
                  patches.stream().map(patch -> new BlockMatcher(patch, spacing, stable)).toList(),
                  spacing));
    }
  }

  /** The patches that a guess puts on one another; empty if it leaves the epochs apart. */
  Optional<Gathered> gather(Transform guess);

  /** An even sample of each whole epoch, of a bounded size. It is asked for only if needed. */
  Patch sample();

  /** The part of the first epoch that may be stable ground. */
  Area stable();
}
