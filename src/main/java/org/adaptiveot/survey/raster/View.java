package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.LEAST_UPWARD;

import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Places;

/** An epoch with its findings, laid over the raster in one frame of comparison. */
record View(Epoch epoch, Findings findings, Places places, Binned points) {
  static View of(Epoch epoch, Findings findings, Places places, double cell) {
    return new View(epoch, findings, places, new Binned(places, cell));
  }

  /** Whether the point was removed or appeared. */
  boolean isAlone(int p) {
    byte change = findings.change()[p];
    return change == Change.REMOVED.code() || change == Change.APPEARED.code();
  }

  boolean hasNormal(int p) {
    float[] normal = findings.normal();
    return normal[3 * p + 2] != 0 || normal[3 * p] != 0 || normal[3 * p + 1] != 0;
  }

  /** Whether the point's surface is steep, or faces down. */
  boolean isFace(int p) {
    return findings.normal()[3 * p + 2] < LEAST_UPWARD && hasNormal(p) && !epoch.isNoise(p);
  }

  /** Whether it faces up, as nearly as a face is upright. */
  boolean isLevel(int p) {
    double up = findings.normal()[3 * p + 2];
    return up > 0 && up * up > 1 - LEAST_UPWARD * LEAST_UPWARD;
  }

  Surface surface(CellBox box) {
    return new Surface(box, points, places, epoch.cloud());
  }
}
