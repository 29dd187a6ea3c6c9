package org.adaptiveot.survey.series;

/** Every tuned constant of a series, with its unit and its reason. */
final class SeriesTuning {
  /** In registration errors: how far a parameter that a link held at zero may move the ground. */
  static final double HELD_PARAMETER = 0.3;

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

  /** A jump is so many times faster than the intervals on both sides of it. */
  static final double JUMP_RATIO = 4;

  /** The stated noise counts as so many epochs beside the scatter that a history shows. */
  static final double NOISE_PRIOR = 3;

  /** In standard deviations of χ²: beyond it, one curve does not describe a whole history. */
  static final double POOR_FIT = 3;

  private SeriesTuning() {}
}
