package org.adaptiveot.survey.lens;

import java.util.Arrays;

/** A motion that depends on the place. */
@FunctionalInterface
public interface Warp {
  Warp NONE = (x, y, z, motion) -> Arrays.fill(motion, 0);

  /** Writes the motion of a place of the first epoch into three values. */
  void at(double x, double y, double z, double[] motion);
}
