package org.adaptiveot.solver.auto;

import org.adaptiveot.game.Block;
import org.adaptiveot.game.Sample;

/** Two centred samples in their frames, with all that the driver knows of them. */
record Problem(FramedSample from, FramedSample to, GaussianMap gaussian, long seed) {
  /** Above this many columns, a step in all the quadratic's parameters at once costs too much. */
  private static final int MOST_NARROW = 12;

  Problem(FramedSample from, FramedSample to, long seed) {
    this(
        from,
        to,
        GaussianMap.between(from.moments().covariance(), to.moments().covariance()),
        seed);
  }

  /** Whether work in this many dimensions is confined to a few directions. */
  static boolean isWide(int dimension) {
    return dimension > MOST_NARROW;
  }

  boolean isWide() {
    return isWide(source().dimension());
  }

  Sample source() {
    return from.sample();
  }

  Sample target() {
    return to.sample();
  }

  /** The target's centre in the source's frame. */
  double[] travel() {
    return from.frame().enter(Block.ofRows(to.frame().centre())).row(0);
  }

  /** The sampling noise of the data themselves, in the sense of {@link Pair#noise}. */
  double noise() {
    return 1 / from.moments().effectiveSize() + 1 / to.moments().effectiveSize();
  }

  Pair all() {
    return new Pair(from.summary().all(), to.summary().all());
  }

  Pair rest() {
    return new Pair(from.summary().rest(), to.summary().rest());
  }

  Pair heldOut() {
    return new Pair(from.summary().heldOut(), to.summary().heldOut());
  }

  Ties ties() {
    return from.summary().ties();
  }

  /** Whether {@link #all} is the data themselves. */
  boolean isWhole() {
    return from.summary().whole() && to.summary().whole();
  }
}
