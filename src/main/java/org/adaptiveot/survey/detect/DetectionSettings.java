package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.CELL_PER_SPACING;
import static org.adaptiveot.survey.detect.DetectionTuning.CLEAR;
import static org.adaptiveot.survey.detect.DetectionTuning.MOST_CLEAR;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.registration.Registration;

/**
 * What all windows of a survey must agree on. Lengths are in metres.
 *
 * @param cell the side of a raster cell
 * @param leastLod a floor for every level of detection
 */
public record DetectionSettings(
    Scales scales,
    ErrorModel errors,
    Framing alignment,
    double cell,
    double leastLod,
    Scanners scanners,
    Source before,
    Source after)
    implements Serializable {
  /** How many cells around it decide what counts in a raster cell. */
  public static final int RASTER_MARGIN = 16;

  private static final double[] ROUND_CELLS = {1, 2, 2.5, 5, 10};

  public DetectionSettings {
    if (!(cell > 0 && Double.isFinite(cell))) {
      throw new InputException("The raster cell must be a positive length, not " + cell + ".");
    }
  }

  /** The next round size of cell that a scan rarely leaves empty. */
  public static double cellFor(Scales scales) {
    double least = CELL_PER_SPACING * scales.spacing();
    int power = (int) Math.floor(Math.log10(least));
    return Arrays.stream(ROUND_CELLS)
        .map(digits -> Double.parseDouble(digits + "e" + power))
        .filter(cell -> cell >= least)
        .findFirst()
        .orElseThrow();
  }

  public Registration registration() {
    return errors.registration();
  }

  /** Whether the registration is taken out of distances, heights and volumes. */
  public boolean aligned() {
    return alignment == Framing.TAKEN_OUT;
  }

  /** Takes a place of a window's second epoch, in place, to where it is measured. */
  public void measured(double[] place) {
    if (!aligned()) {
      registration().forward(place);
    }
  }

  /** The point spacing of the sparser epoch. */
  public double spacing() {
    return scales.spacing();
  }

  /** How far the other epoch's surface is searched for sideways. */
  double reach() {
    return scales.maxShift() / 2;
  }

  /** How far beyond its core a window needs the points of both epochs. */
  public double halo() {
    return Math.max(
        Math.max(2 * Pyramid.side(spacing(), Pyramid.WIDEST), RASTER_MARGIN * cell), 2 * reach());
  }

  /** The least height by which a point must stand clear of the other epoch to be an object's. */
  public double leastHeight(int level) {
    double noise = Math.hypot(Math.sqrt(2) * scales.noise(), errors.deviation());
    double clear = Math.min(CLEAR * noise, MOST_CLEAR * scales.cover());
    double wider = Math.sqrt(1 << Math.max(0, level - Pyramid.GRAIN));
    double error = Math.max(Normal.Z95 * errors.deviation(), before.step() + after.step());
    return Math.max(clear * wider, Math.max(error, leastLod));
  }
}
