package org.adaptiveot.solver;

import java.io.Serializable;
import org.adaptiveot.core.InputException;
import org.adaptiveot.solver.paper.PaperSettings;

/**
 * The choices of a fit. Start from {@link #DEFAULTS}.
 *
 * @param paper read by the paper's preset, and by either preset under a cost that is no square
 * @param partial whether mass that has no counterpart stays out of the fit
 * @param strays the share of each sample that a partial map leaves out; zero to find it
 */
public record Settings(
    Preset preset, long seed, Cost cost, PaperSettings paper, boolean partial, double strays)
    implements Serializable {
  public static final Settings DEFAULTS =
      new Settings(Preset.DEFAULT, 0, Cost.SQUARE, PaperSettings.DEFAULTS, false, 0);

  /** Which solver runs. */
  public enum Preset {
    /** Built to be accurate without tuning. */
    DEFAULT,
    /** Algorithms 2 and 3 as published. */
    PAPER
  }

  public Settings {
    if (!(strays >= 0 && strays < 1)) {
      throw new InputException(
          "The setting strays must be at least 0 and below 1, not " + strays + ".");
    }
  }

  /** Whether the map is to be affine: the optimal one between Gaussians of the samples' moments. */
  public boolean quadraticsOnly() {
    return paper.gaussians() == 0;
  }
}
