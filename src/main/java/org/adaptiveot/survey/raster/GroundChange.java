package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.GROUND_RADII;
import static org.adaptiveot.survey.DeliveryTuning.SHARED_SCATTER;

import java.util.Arrays;
import org.adaptiveot.survey.detect.DetectionSettings;

/**
 * How far the ground rose in each cell of a block, and the cut and fill where that is significant:
 * a thresholded difference of terrain models with a spatially variable error (Wheaton et al.,
 * 2010). Both epochs' planes span the same cells, so that the relief between them cancels.
 */
final class GroundChange {
  private static final int[] RADII = GROUND_RADII.stream().mapToInt(Integer::intValue).toArray();
  private static final int WIDEST = RADII[RADII.length - 1];

  private final CellBox inner;
  private final CellBox box;
  private final DetectionSettings settings;
  private final float[] rises;

  /** The standard deviation of each rise, and its 95% level of detection. */
  private final float[] errors;

  private final float[] levels;

  GroundChange(CellBox inner, View before, View after, DetectionSettings settings) {
    this.inner = inner;
    this.settings = settings;
    box = inner.grown(2);
    rises = new float[box.size()];
    errors = new float[box.size()];
    levels = new float[box.size()];
    Arrays.fill(rises, Float.NaN);
    GroundPlanes first = new GroundPlanes(box.grown(WIDEST), before, settings.cell());
    GroundPlanes second = new GroundPlanes(box.grown(WIDEST), after, settings.cell());
    for (int cell = 0; cell < rises.length && !first.isEmpty() && !second.isEmpty(); cell++) {
      measure(cell, first, second);
    }
  }

  /** NaN where either epoch shows no ground nearby. */
  float[] band() {
    float[] band = new float[inner.size()];
    for (int n = 0; n < band.length; n++) {
      band[n] = rises[box.indexOf(inner, n)];
    }
    return band;
  }

  /** A clear change takes its rim along, which the planes have blurred. */
  CellVolumes volumes() {
    Mask rims = new Mask(box, cell -> Math.abs(rises[cell]) > 2 * levels[cell]).grown();
    double area = settings.cell() * settings.cell();
    CellVolumes volumes = new CellVolumes();
    for (int n = 0; n < inner.size(); n++) {
      int cell = box.indexOf(inner, n);
      if (rims.has(cell) || Math.abs(rises[cell]) > levels[cell]) {
        // Neighbouring planes share their points, and a filter errs alike on alike ground.
        volumes.add(n, rises[cell] * area, 0, errors[cell] * area);
      }
    }
    // A cell's highest ground point lies about as far from the plane as the plane is uncertain.
    volumes.setGridding(n -> errors[box.indexOf(inner, n)] * area);
    return volumes;
  }

  private void measure(int cell, GroundPlanes first, GroundPlanes second) {
    int column = cell % box.columns() + WIDEST;
    int row = cell / box.columns() + WIDEST;
    for (int radius : RADII) {
      if (first.fit(column, row, radius) && second.fit(column, row, radius)) {
        double random = first.variance + second.variance;
        double shared =
            settings.registrationError() * settings.registrationError()
                + SHARED_SCATTER * SHARED_SCATTER * (first.scatter + second.scatter);
        double student = 1.96 + 3 / (first.freedom + second.freedom);
        rises[cell] = (float) (second.height - first.height);
        errors[cell] = (float) Math.sqrt(random + shared);
        levels[cell] = (float) (student * errors[cell]);
        return;
      }
    }
  }
}
