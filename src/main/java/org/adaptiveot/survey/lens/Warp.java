package org.adaptiveot.survey.lens;

/** A motion that depends on the place. */
@FunctionalInterface
public interface Warp {
  /** Writes the motion of a place of the first epoch into three values. */
  void at(double x, double y, double z, double[] motion);
}
