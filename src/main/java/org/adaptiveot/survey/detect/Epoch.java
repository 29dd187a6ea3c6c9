package org.adaptiveot.survey.detect;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;

/** One epoch's points in a window, halo included, with the motion at each of them. */
public record Epoch(Pyramid pyramid, Motions motions) {
  public Epoch {
    if (motions.dx().length != pyramid.cloud.size()) {
      throw new IllegalArgumentException("An epoch needs one motion for each point");
    }
  }

  public Cloud cloud() {
    return pyramid.cloud;
  }

  public int size() {
    return pyramid.cloud.size();
  }
}
