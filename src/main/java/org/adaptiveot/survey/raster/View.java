package org.adaptiveot.survey.raster;

import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Places;

/** An epoch with its findings, laid over the raster in one frame of comparison. */
record View(Epoch epoch, Findings findings, Places places, Binned points) {
  static View of(Epoch epoch, Findings findings, Places places, double cell) {
    return new View(epoch, findings, places, new Binned(places, cell));
  }

  Surface surface(CellBox box) {
    return new Surface(box, points, places, epoch.cloud());
  }
}
