package org.adaptiveot.survey.objects;

import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Places;

/** An epoch with its findings, laid over the raster in one frame of comparison. */
record PlanView(Epoch epoch, Findings findings, Places places, PlanBinned points) {
  static PlanView of(Epoch epoch, Findings findings, Places places, double cell) {
    return new PlanView(epoch, findings, places, new PlanBinned(places, cell));
  }

  PlanSurface surface(PlanCellBox box) {
    return new PlanSurface(box, points, places, epoch.cloud());
  }
}
