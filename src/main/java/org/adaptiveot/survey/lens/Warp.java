package org.adaptiveot.survey.lens;

import org.adaptiveot.survey.registration.Registration;

/** A motion that depends on the place in plan. */
@FunctionalInterface
public interface Warp {
  /** Writes the motion of a place of the first epoch into three values. */
  void at(double x, double y, double[] motion);

  /** The survey-wide layer alone. */
  static Warp of(Registration layer) {
    return (x, y, motion) -> {
      motion[0] = layer.dx();
      motion[1] = layer.dy();
      motion[2] = layer.dz(x, y);
    };
  }
}
