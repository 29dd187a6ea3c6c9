package org.adaptiveot.survey.detect;

/**
 * The findings at every point of a window. Those within {@link DetectionSettings#halo} of the
 * window's edge may lack some of their evidence.
 */
public record Detection(Findings before, Findings after) {
  /** Compares the epochs of one window. Either may be empty. */
  public static Detection of(Epoch before, Epoch after, DetectionSettings settings) {
    Findings first = Findings.blank(before, Change.REMOVED);
    Findings second = Findings.blank(after, Change.APPEARED);
    new Distances(first, after.pyramid(), settings).measure();
    new Distances(second, before.pyramid(), settings).measure();
    Vacancies.mark(first, second, settings);
    Vacancies.mark(second, first, settings);
    hide(first, second);
    hide(second, first);
    forgetShadows(first, second);
    forgetShadows(second, first);
    return new Detection(first, second);
  }

  /** What lies under something that only the other epoch has was not seen by it. */
  private static void hide(Findings own, Findings other) {
    for (int p = 0; p < own.change().length; p++) {
      if (own.is(p, Findings.SUNK) && !own.isAlone(p) && other.isAlone(own.counterpart()[p])) {
        own.change()[p] = Change.UNKNOWN.code();
      }
    }
  }

  /**
   * A hidden point keeps its distance if the surface that its normal meets is itself new, as a
   * mound over old ground is. The roof over a shadowed street is not, and the way to it is no
   * change.
   */
  private static void forgetShadows(Findings own, Findings other) {
    for (int p = 0; p < own.change().length; p++) {
      int met = own.counterpart()[p];
      if (own.change()[p] == Change.UNKNOWN.code()
          && met >= 0
          && !other.isAlone(met)
          && other.change()[met] != Change.UNKNOWN.code()) {
        own.distance()[p] = Float.NaN;
        own.lod()[p] = Float.NaN;
      }
    }
  }
}
