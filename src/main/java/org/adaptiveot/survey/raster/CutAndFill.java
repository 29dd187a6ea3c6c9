package org.adaptiveot.survey.raster;

import java.io.Serializable;
import org.adaptiveot.survey.error.VolumeSums;

/**
 * The volumes of one surface, as sums that add across cells and windows. A loss is negative.
 *
 * @param cut with {@code fill}, of the regions that changed
 * @param lowered with {@code raised}, of all that was compared
 * @param alignedCut with {@code alignedFill}, those of the regions if a shift in height that is in
 *     doubt is taken out
 * @param unseenArea where only one epoch has the surface
 */
public record CutAndFill(
    VolumeSums cut,
    VolumeSums fill,
    VolumeSums lowered,
    VolumeSums raised,
    VolumeSums alignedCut,
    VolumeSums alignedFill,
    double unseenArea)
    implements Serializable {
  static CutAndFill blank(double unseenArea) {
    return new CutAndFill(
        new VolumeSums(),
        new VolumeSums(),
        new VolumeSums(),
        new VolumeSums(),
        new VolumeSums(),
        new VolumeSums(),
        unseenArea);
  }

  CutAndFill plus(CutAndFill other) {
    return new CutAndFill(
        cut.plus(other.cut),
        fill.plus(other.fill),
        lowered.plus(other.lowered),
        raised.plus(other.raised),
        alignedCut.plus(other.alignedCut),
        alignedFill.plus(other.alignedFill),
        unseenArea + other.unseenArea);
  }
}
