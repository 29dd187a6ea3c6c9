package org.adaptiveot.survey.detect;

import java.io.Serializable;
import org.adaptiveot.core.InputException;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;

/**
 * What all windows of a survey must agree on. Lengths are in metres.
 *
 * @param spacing the point spacing of the sparser epoch
 * @param registrationError one standard deviation; it adds to every level of detection
 * @param aligned whether the survey-wide layer is taken out of distances, heights and volumes
 * @param cell the side of a raster cell
 */
public record DetectionSettings(
    double spacing,
    Registration registration,
    double registrationError,
    boolean aligned,
    double cell)
    implements Serializable {
  private static final double[] ROUND_CELLS = {0.1, 0.2, 0.25, 0.5, 1, 2, 2.5, 5, 10, 20, 50};

  /** A cell this many spacings wide is rarely empty. */
  private static final double CELL_PER_SPACING = 1.4;

  /** Finer structure than this is range noise and swaying leaves, however dense the scan. */
  private static final double FINEST_SPACING = 0.08;

  /**
   * The layer's error is measured on firm, level patches. Scans also differ in footprint and angle,
   * which shifts slopes and rough ground by about this share of the spacing.
   */
  private static final double LEAST_ERROR_PER_SPACING = 0.04;

  private static final double GRAIN_PER_SPACING = 1.6;

  /** How far the evidence for a class can lie from its point, in grains. */
  private static final double HALO_GRAINS = 15;

  /** Grass and kerbs stay below this height, so only finer scans can do with less. */
  private static final double LEAST_HEIGHT = 0.25;

  /**
   * In sparse scans the motion is smooth, and may leave this much of a narrow hollow unfollowed.
   */
  private static final double UNFOLLOWED_PER_SPACING = 0.42;

  public DetectionSettings {
    if (!(registrationError >= 0 && Double.isFinite(registrationError))) {
      throw new InputException(
          "The registration error must be zero or a positive length, not "
              + registrationError
              + ".");
    }
    if (!(cell > 0 && Double.isFinite(cell))) {
      throw new InputException("The raster cell must be a positive length, not " + cell + ".");
    }
  }

  /** The defaults for a survey with these scales and this survey-wide layer. */
  public static DetectionSettings of(Scales scales, Registration registration) {
    double spacing = Math.max(FINEST_SPACING, scales.spacing());
    double error = Math.hypot(registration.registrationError(), LEAST_ERROR_PER_SPACING * spacing);
    return new DetectionSettings(
        spacing, registration, error, false, roundCell(CELL_PER_SPACING * spacing));
  }

  public DetectionSettings withRegistrationError(double error) {
    return new DetectionSettings(spacing, registration, error, aligned, cell);
  }

  public DetectionSettings withAlignment(boolean align) {
    return new DetectionSettings(spacing, registration, registrationError, align, cell);
  }

  public DetectionSettings withCell(double side) {
    return new DetectionSettings(spacing, registration, registrationError, aligned, side);
  }

  /** How far beyond its core a window needs the points of both epochs. */
  public double halo() {
    double reach = Math.max(HALO_GRAINS * grain(), 4 * cell);
    return Math.max(reach, 2 * Distances.SIDEWAYS_REACH);
  }

  /** The side of the finest voxels and columns, which hold two or three points of a surface. */
  double grain() {
    return GRAIN_PER_SPACING * spacing;
  }

  /** The least height by which a point must stand clear of the other epoch to count as changed. */
  public double leastHeight() {
    return leastHeight(grain());
  }

  double leastHeight(double grain) {
    double local = grain / GRAIN_PER_SPACING;
    double sparse = Math.min(2 * LEAST_HEIGHT, UNFOLLOWED_PER_SPACING * local);
    return Math.max(
        Math.max(Math.min(LEAST_HEIGHT, local), sparse), Distances.NORMAL_95 * registrationError);
  }

  private static double roundCell(double least) {
    for (double cell : ROUND_CELLS) {
      if (cell >= least) {
        return cell;
      }
    }
    return Math.ceil(least);
  }
}
