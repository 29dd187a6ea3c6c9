package org.adaptiveot.survey.objects;

import java.util.List;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;

/**
 * The pieces of objects in one window's core.
 *
 * @param before with {@code after}, for each removed or appeared point in or near the core the
 *     index of its piece; otherwise {@link #NO_PIECE}
 */
public record WindowObjects(List<Piece> pieces, int[] before, int[] after, Faces faces) {
  public static final int NO_PIECE = -1;

  /** Finds and measures the pieces in a core whose edges are multiples of the raster cell. */
  public static WindowObjects of(Detection detection, DetectionSettings settings, Box core) {
    PieceFinder finder = new PieceFinder(settings, core);
    int[] removed = finder.findAlone(detection.before(), detection.after());
    finder.findMoved(detection.before(), detection.after());
    int[] appeared = finder.findAlone(detection.after(), detection.before());
    return new WindowObjects(finder.pieces, removed, appeared, finder.faces);
  }
}
