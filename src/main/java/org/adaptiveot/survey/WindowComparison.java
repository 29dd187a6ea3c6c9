package org.adaptiveot.survey;

import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.motion.WindowMotion;
import org.adaptiveot.survey.objects.WindowObjects;
import org.adaptiveot.survey.raster.WindowRasters;

/** All that one window finds, from both epochs' points in its core and halo. */
public record WindowComparison(
    Epoch before, Epoch after, Detection detection, WindowRasters rasters, WindowObjects objects) {
  /** The stages of a window: motion, then distances and classes, then rasters and objects. */
  public static WindowComparison of(
      Cloud first, Cloud second, Scales scales, DetectionSettings settings, Box core) {
    WindowMotion motion =
        WindowMotion.of(first, second, scales, settings.registration().registrationError());
    Epoch before = new Epoch(first, motion.before());
    Epoch after = new Epoch(second, motion.after());
    Detection detection = Detection.of(before, after, settings, core);
    WindowRasters rasters = WindowRasters.of(before, after, detection, settings, core);
    WindowObjects objects = WindowObjects.of(before, after, detection, settings, core);
    return new WindowComparison(before, after, detection, rasters, objects);
  }
}
