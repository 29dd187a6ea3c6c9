package org.adaptiveot.survey.registration;

import java.io.Serializable;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.Readings;

/**
 * One patch with its lenses ready. It stays with its points, and answers each round with a poll.
 */
public final class PatchMatcher {
  /** The side of a voting square, in pitches or lens widths, whichever are longer. */
  private static final double SQUARE = 4;

  /** What every patch is asked: how far it lies from a layer, under the lenses of one level. */
  public static final class Round implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int level;
    private final RegistrationFit layer;

    Round(int level, RegistrationFit layer) {
      this.level = level;
      this.layer = layer;
    }
  }

  private final Adversary adversary;
  private final Scales scales;

  public PatchMatcher(Patch patch, Scales scales) {
    adversary = new Adversary(patch, scales);
    this.scales = scales;
  }

  /** Synchronized because the adversary builds its levels on demand, and tasks can be doubled. */
  public synchronized PatchResiduals answer(Round round) {
    Readings readings = new Readings();
    adversary.read(round.level, round.layer, readings);
    double width = scales.width(round.level);
    double side = SQUARE * Math.max(Math.rint(35 * Math.sqrt(scales.lens())) / 10, width);
    return new Squares(readings, round.layer, side, width).poll();
  }
}
