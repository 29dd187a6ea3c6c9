package org.adaptiveot.survey;

import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.WindowMotion;
import org.adaptiveot.survey.objects.WindowObjects;
import org.adaptiveot.survey.raster.WindowRasters;

/** All that one window finds, from both epochs' points in its core and halo. */
public record WindowComparison(Detection detection, WindowRasters rasters, WindowObjects objects) {
  /** The stages of a window: motion, then distances and classes, then objects and rasters. */
  public static WindowComparison of(
      Cloud first, Cloud second, DetectionSettings settings, Box core) {
    Pyramid before = new Pyramid(first, settings.spacing());
    Pyramid after = new Pyramid(second, settings.spacing());
    WindowMotion motion = WindowMotion.of(before, after, settings.scales(), settings.errors());
    Detection detection =
        Detection.of(
            new Epoch(before, motion.before()), new Epoch(after, motion.after()), settings);
    WindowObjects objects = WindowObjects.of(detection, settings, core);
    return new WindowComparison(
        detection, WindowRasters.of(detection, objects.faces(), settings, core), objects);
  }
}
