package org.adaptiveot.survey.series;

import java.util.Locale;

/**
 * What one value did over time, in metres and the timeline's unit. What does not apply is NaN.
 *
 * @param kind of the last change
 * @param onset when the first change began: for a sudden one, the middle of its interval
 * @param onsetEpoch the first epoch that saw the place after the onset, or -1
 * @param rate the mean of the last gradual change, from its onset to its last epoch
 * @param latestRate at the last epoch that saw the place
 * @param rateUncertainty of the latest rate, at 95%
 * @param evidence by how much the change lowers χ²; if stable, by how much that exceeds what noise
 *     may give
 */
public record Trend(
    Kind kind,
    double onset,
    int onsetEpoch,
    double rate,
    double latestRate,
    double rateUncertainty,
    double acceleration,
    double evidence) {
  private static final double NONE = Double.NaN;

  public static final Trend UNKNOWN = new Trend(Kind.UNKNOWN, NONE, -1, NONE, NONE, NONE, NONE, 0);

  /** The shape of a history. */
  public enum Kind {
    /** No later epoch saw the place. */
    UNKNOWN,
    STABLE,
    STEADY,
    ACCELERATING,
    SLOWING,
    /** Within one interval. */
    SUDDEN,
    /** Beyond its uncertainty, in no one direction. */
    FLUCTUATING;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** As the tables and the summary spell it. */
    public String label() {
      return label;
    }
  }

  static Trend sudden(double onset, int epoch, double evidence) {
    return new Trend(Kind.SUDDEN, onset, epoch, NONE, NONE, NONE, NONE, evidence);
  }

  public boolean changed() {
    return onsetEpoch >= 0;
  }

  /** This part of a history, and then a later one. */
  Trend then(Trend later) {
    if (!changed() || !later.changed()) {
      return later.changed() || kind == Kind.UNKNOWN ? later : this;
    }
    boolean gradual = later.kind != Kind.SUDDEN;
    return new Trend(
        later.kind,
        onset,
        onsetEpoch,
        gradual ? later.rate : rate,
        later.latestRate,
        later.rateUncertainty,
        gradual ? later.acceleration : acceleration,
        evidence + later.evidence);
  }
}
