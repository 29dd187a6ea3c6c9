package org.adaptiveot.survey.registration;

import java.io.Serializable;

/**
 * How the lenses of the first epoch agree with the second under one transform and under a rival,
 * counted where the second epoch covers both.
 *
 * @param gain how many agree under the transform alone
 * @param loss how many agree under the rival alone
 * @param scatter the sum over blocks of the squared difference of gain and loss
 */
public record Agreement(double gain, double loss, double scatter) implements Serializable {
  static final Agreement NONE = new Agreement(0, 0, 0);

  /** Of one block, from its lenses' agreements under each transform; NaN ones are left out. */
  static Agreement of(double[] own, double[] rival) {

    double gain = 0;
    double loss = 0;
    for (int i = 0; i < own.length; i++) {
      if (!Double.isNaN(own[i] + rival[i])) {

        gain += Math.max(0, own[i] - rival[i]);
        loss += Math.max(0, rival[i] - own[i]);
      }
    }
    return new Agreement(gain, loss, (gain - loss) * (gain - loss));
  }

  /** Of two outcomes, the one with the fewer losses. */
  Agreement orBetter(Agreement other) {
    return other.loss < loss ? other : this;
  }

  Agreement plus(Agreement other) {
    return new Agreement(gain + other.gain, loss + other.loss, scatter + other.scatter);
  }

  /** The transform's lead in standard errors, with blocks taken as independent. */
  double lead() {
    return scatter > 0 ? (gain - loss) / Math.sqrt(scatter) : 0;
  }
}
