package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.WIDENING;
import static org.adaptiveot.survey.detect.DetectionTuning.WIDENINGS;

import java.util.List;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.Voxels;

/**
 * The findings at every point of a window. Those within {@link DetectionSettings#halo} of the
 * window's edge may lack some of their evidence.
 */
public record Detection(Findings before, Findings after) {

  /** Compares the epochs of one window. Either may be empty. */
  public static Detection of(Epoch before, Epoch after, DetectionSettings settings) {
    return of(before, after, settings, Area.EVERYWHERE);
  }

  /** The same, but leaves out the distances of points that lie outside the core. */
  public static Detection of(Epoch before, Epoch after, DetectionSettings settings, Area core) {
    Places first = Places.given(before);
    Places second = Places.carriedBack(after);
    Columns firstColumns = new Columns(first, settings.grain());
    Columns secondColumns = new Columns(second, settings.grain());
    List<Voxels> firstVoxels = Distances.levels(firstColumns);
    List<Voxels> secondVoxels =
        Distances.levels(new Columns(Places.measured(after, settings), settings.grain()));
    FindingsBuilder earlier =
        new FindingsBuilder(
            before, Change.REMOVED, new Distances(firstVoxels, secondVoxels, settings));
    FindingsBuilder later =
        new FindingsBuilder(
            after, Change.APPEARED, new Distances(secondVoxels, firstVoxels, settings));

    Area area = Area.EVERYWHERE;
    for (int widened = 0; ; widened++) {
      double least = settings.leastHeight(firstColumns.side);
      EpochEvidence ofFirst = earlier.evidence(new Visibility(firstColumns, secondColumns, least));
      EpochEvidence ofSecond = later.evidence(new Visibility(secondColumns, firstColumns, least));
      Verdict onFirst = Verdict.on(ofFirst, ofSecond);
      Verdict onSecond = Verdict.on(ofSecond, ofFirst);
      earlier.classify(onFirst, onSecond, area);
      later.classify(onSecond, onFirst, area);

      double wider = WIDENING * firstColumns.side;
      if (widened == WIDENINGS) {
        break;
      }
      ThinCover thin = new ThinCover(firstColumns, secondColumns);
      if (thin.isEmpty()) {
        break;
      }
      area = thin;
      firstColumns = new Columns(thin.around(first), wider);
      secondColumns = new Columns(thin.around(second), wider);
    }
    return new Detection(earlier.measured(first, core), later.measured(second, core));
  }
}
