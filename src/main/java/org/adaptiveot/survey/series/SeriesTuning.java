package org.adaptiveot.survey.series;

/** Every tuned constant of a series, with its unit and its reason. */
final class SeriesTuning {

  /** The fall in χ² that makes a history a change. Noise passes it at under one place in 1,000. */
  static final double CHANGE_EVIDENCE = 20;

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

  private SeriesTuning() {}
}
