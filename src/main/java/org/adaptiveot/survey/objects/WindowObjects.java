package org.adaptiveot.survey.objects;

import java.util.List;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Places;

/**
 * The pieces of objects in one window's core.
 *
 * @param before with {@code after}, for each removed or appeared point in or near the core the
 *     index of its piece; otherwise {@link #NO_PIECE}
 */
public record WindowObjects(List<Piece> pieces, int[] before, int[] after) {
  public static final int NO_PIECE = -1;

  /** Finds and measures the pieces in a core whose edges are multiples of the raster cell. */
  public static WindowObjects of(
      Epoch before, Epoch after, Detection detection, DetectionSettings settings, Box core) {
    double voxel = ObjectTuning.VOXEL * settings.spacing();
    IndexedEpoch first = new IndexedEpoch(before, detection.before(), Places.given(before), voxel);
    IndexedEpoch second =
        new IndexedEpoch(after, detection.after(), Places.carriedBack(after), voxel);
    PieceFinder finder = new PieceFinder(settings, core);
    int[] removed = finder.findAlone(Change.REMOVED, first, second);
    finder.findMoved(first, second);
    // Each epoch's objects are measured as scanned, since a strain in the motion would squeeze
    // them.
    int[] appeared =
        finder.findAlone(
            Change.APPEARED,
            new IndexedEpoch(after, detection.after(), Places.given(after), voxel),
            new IndexedEpoch(before, detection.before(), Places.carriedForward(before), voxel));
    return new WindowObjects(finder.pieces, removed, appeared);
  }
}
