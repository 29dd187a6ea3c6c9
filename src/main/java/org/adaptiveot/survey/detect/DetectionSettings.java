package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.CELL_PER_SPACING;
import static org.adaptiveot.survey.detect.DetectionTuning.CLEAR;
import static org.adaptiveot.survey.detect.DetectionTuning.GRAIN_PER_SPACING;
import static org.adaptiveot.survey.detect.DetectionTuning.HALO_GRAINS;
import static org.adaptiveot.survey.detect.DetectionTuning.LEAST_ERROR_PER_SPACING;
import static org.adaptiveot.survey.detect.DetectionTuning.MOST_CLEAR;
import static org.adaptiveot.survey.detect.DetectionTuning.REACH_PER_SHIFT;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;

/**
 * What all windows of a survey must agree on. Lengths are in metres.
 *
 * @param registrationError one standard deviation; it adds to every level of detection
 * @param aligned whether the registration is taken out of distances, heights and volumes
 * @param cell the side of a raster cell
 */
public record DetectionSettings(
    Scales scales,
    Registration registration,
    double registrationError,
    boolean aligned,
    double cell,
    Scanners scanners)
    implements Serializable {
  private static final double[] ROUND_CELLS = {1, 2, 2.5, 5, 10};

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

  /** The defaults for a survey with these scales and this registration. */
  public static DetectionSettings of(Scales scales, Registration registration) {
    double spacing = scales.spacing();
    double error = Math.hypot(registration.registrationError(), LEAST_ERROR_PER_SPACING * spacing);
    return new DetectionSettings(
        scales, registration, error, false, roundCell(CELL_PER_SPACING * spacing), Scanners.NONE);
  }

  public DetectionSettings withRegistrationError(double error) {
    return new DetectionSettings(scales, registration, error, aligned, cell, scanners);
  }

  public DetectionSettings withAlignment(boolean align) {
    return new DetectionSettings(scales, registration, registrationError, align, cell, scanners);
  }

  public DetectionSettings withCell(double side) {
    return new DetectionSettings(scales, registration, registrationError, aligned, side, scanners);
  }

  public DetectionSettings withScanners(Scanners places) {
    return new DetectionSettings(scales, registration, registrationError, aligned, cell, places);
  }

  /** The point spacing of the sparser epoch. */
  public double spacing() {
    return scales.spacing();
  }

  double reach() {
    return REACH_PER_SHIFT * scales.maxShift();
  }

  /** How far beyond its core a window needs the points of both epochs. */
  public double halo() {
    return Math.max(Math.max(HALO_GRAINS * grain(), 4 * cell), 2 * reach());
  }

  /** The side of the finest voxels and columns, which hold two or three points of a surface. */
  double grain() {
    return GRAIN_PER_SPACING * spacing();
  }

  /** The least height by which a point must stand clear of the other epoch to count as changed. */
  public double leastHeight() {
    return leastHeight(grain());
  }

  double leastHeight(double grain) {
    double level = Math.hypot(Math.sqrt(2) * scales.noise(), registrationError);
    double clear =
        Math.min(CLEAR * level, MOST_CLEAR * scales.cover()) * Math.sqrt(grain / grain());
    return Math.max(clear, Distances.NORMAL_95 * registrationError);
  }

  private static double roundCell(double least) {
    int power = (int) Math.floor(Math.log10(least));
    return Arrays.stream(ROUND_CELLS)
        .map(digits -> Double.parseDouble(digits + "e" + power))
        .filter(cell -> cell >= least)
        .findFirst()
        .orElseThrow();
  }
}
