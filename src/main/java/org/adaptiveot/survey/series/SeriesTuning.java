package org.adaptiveot.survey.series;

/** Every tuned constant of a series, with its unit and its reason. */
final class SeriesTuning {
  /** In a link's standard errors: the spread of the values that a registration takes for zero. */
  static final double HELD_PARAMETER = 2;

  /** In typical misfits: the misfit at which Cauchy's loss halves a link's weight. */
  static final double LINK_OUTLIER = 2;

  /** In registration errors: a link that the chain misses by more has found other ground. */
  static final double BAD_LINK = 3;

  /** The fall in χ² that makes a history a change. Noise passes it at under one place in 1,000. */
  static final double CHANGE_EVIDENCE = 20;

  /** The further fall that makes a change accelerate or slow: about three standard deviations. */
  static final double CURVE_EVIDENCE = 10;

  /** The fall that a curve needs to have set out at some speed, rather than from rest. */
  static final double FLYING_START_EVIDENCE = 4;

  /**
   * A place has changed if this share of the epochs, and so many, exceed their level of detection.
   */
  static final double MOST_EPOCHS = 0.85;

  static final int FEWEST_DIFFERING = 5;

  /** In stated variances: a scatter that understated noise does not explain. */
  static final double RESTLESS = 4;

  /** A jump is so many times faster than the intervals on both sides of it. */
  static final double JUMP_RATIO = 4;

  /** The stated noise counts as so many epochs beside the scatter that a history shows. */
  static final double NOISE_PRIOR = 3;

  /** In standard deviations of χ²: beyond it, one curve does not describe a whole history. */
  static final double POOR_FIT = 3;

  private SeriesTuning() {}
}
