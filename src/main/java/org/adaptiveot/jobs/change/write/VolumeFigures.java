package org.adaptiveot.jobs.change.write;

import java.time.Duration;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.error.VolumeSums;
import org.adaptiveot.survey.raster.CutAndFill;
import org.adaptiveot.survey.raster.Volumes;
import org.adaptiveot.survey.registration.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Turns sums of prisms into the summary's volumes, each with its uncertainty.
 *
 * @param years between the epochs, or NaN
 */
record VolumeFigures(DetectionSettings settings, double years) {
  private static final double SECONDS_PER_YEAR = 365.25 * 86_400;

  /** Between two dates, or none. */
  static VolumeFigures over(DetectionSettings settings, List<EpochDate> dates) {
    return new VolumeFigures(
        settings,
        dates.isEmpty()
            ? Double.NaN
            : (double) Duration.between(dates.get(0).instant(), dates.get(1).instant()).toSeconds()
                / SECONDS_PER_YEAR);
  }

  Summary.Volumes of(Volumes sums) {
    return of(sums.total(), of(sums.ground(), null));
  }

  private Summary.Volumes of(CutAndFill sums, Summary.@Nullable Volumes ground) {
    double cut = Math.max(0, -sums.cut().volume());
    double fill = Math.max(0, sums.fill().volume());
    VolumeSums alignedNet = sums.alignedCut().plus(sums.alignedFill());
    return new Summary.Volumes(
        rounded(cut, 3),
        rounded(fill, 3),
        rounded(fill - cut, 3),
        rounded(cut + fill, 3),
        rounded(uncertainty(sums.cut(), sums.alignedCut()), 3),
        rounded(uncertainty(sums.fill(), sums.alignedFill()), 3),
        rounded(uncertainty(sums.cut().plus(sums.fill()), alignedNet), 3),
        budget(sums),
        isInDoubt()
            ? new Summary.Aligned(
                rounded(Math.max(0, -sums.alignedCut().volume()), 3),
                rounded(Math.max(0, sums.alignedFill().volume()), 3),
                rounded(alignedNet.volume(), 3))
            : null,
        ground);
  }

  private Summary.Budget budget(CutAndFill sums) {
    VolumeSums all = sums.lowered().plus(sums.raised());
    double shift = isInDoubt() ? settings.registration().transform().parameter(Transform.Z) : 0;
    double uncertainty = all.uncertainty(settings.errors()) + Math.abs(shift * all.planArea());
    boolean compared = all.area() > 0;
    return new Summary.Budget(
        rounded(-sums.lowered().volume(), 3),
        rounded(sums.raised().volume(), 3),
        rounded(all.volume(), 3),
        rounded(uncertainty, 3),
        rounded(all.area(), 2),
        rounded(sums.unseenArea() / Math.max(Double.MIN_NORMAL, sums.unseenArea() + all.area()), 0),
        compared ? rounded(all.volume() / all.area(), 1) : null,
        compared ? rounded(uncertainty / all.area(), 1) : null,
        years > 0 ? rounded(all.volume() / years, 3) : null);
  }

  /** It also covers the figure with a doubtful shift in height taken out, and that one's own ±. */
  private double uncertainty(VolumeSums sums, VolumeSums aligned) {
    return Math.max(
        sums.uncertainty(settings.errors()),
        Math.abs(sums.volume() - aligned.volume()) + aligned.uncertainty(settings.errors()));
  }

  private boolean isInDoubt() {
    return settings.alignment() == Framing.HEIGHT_IN_DOUBT;
  }

  /** A length, an area or a volume, to a thousandth of that power of the spacing. */
  double rounded(double value, int power) {
    return Figures.rounded(value, Figures.summaryDecimalsFor(Math.pow(settings.spacing(), power)));
  }
}
