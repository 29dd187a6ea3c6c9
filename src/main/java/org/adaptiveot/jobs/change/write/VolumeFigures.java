package org.adaptiveot.jobs.change.write;

import com.fasterxml.jackson.databind.node.ObjectNode;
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

/**
 * Turns sums of prisms into the summary's volumes, each with its uncertainty.
 *
 * @param years between the epochs, or 0 without dates
 */
record VolumeFigures(DetectionSettings settings, double years) {
  private static final double SECONDS_PER_YEAR = 365.25 * 86_400;

  /** Between two dates, or none. */
  static VolumeFigures over(DetectionSettings settings, List<EpochDate> dates) {
    Duration span =
        dates.isEmpty()
            ? Duration.ZERO
            : Duration.between(dates.get(0).instant(), dates.get(1).instant());
    return new VolumeFigures(settings, span.toSeconds() / SECONDS_PER_YEAR);
  }

  /** Adds the figures of all that was scanned, and below them those of the ground alone. */
  ObjectNode write(Volumes sums, ObjectNode json) {
    write(sums.total(), json);
    write(sums.ground(), json.putObject("ground"));
    return json;
  }

  private void write(CutAndFill sums, ObjectNode json) {
    double cut = Math.max(0, -sums.cut().volume());
    double fill = Math.max(0, sums.fill().volume());
    VolumeSums alignedNet = sums.alignedCut().plus(sums.alignedFill());
    json.put("cut", rounded(cut, 3))
        .put("fill", rounded(fill, 3))
        .put("net", rounded(fill - cut, 3))
        .put("changed", rounded(cut + fill, 3))
        .put("cut_uncertainty", uncertainty(sums.cut(), sums.alignedCut()))
        .put("fill_uncertainty", uncertainty(sums.fill(), sums.alignedFill()))
        .put("net_uncertainty", uncertainty(sums.cut().plus(sums.fill()), alignedNet));
    budget(sums, json.putObject("budget"));
    if (isInDoubt()) {
      json.putObject("aligned")
          .put("cut", rounded(Math.max(0, -sums.alignedCut().volume()), 3))
          .put("fill", rounded(Math.max(0, sums.alignedFill().volume()), 3))
          .put("net", rounded(alignedNet.volume(), 3));
    }
  }

  /** The sums over all that was compared, with no threshold. */
  private void budget(CutAndFill sums, ObjectNode json) {
    VolumeSums all = sums.lowered().plus(sums.raised());
    double shift = isInDoubt() ? settings.registration().transform().parameter(Transform.Z) : 0;
    double uncertainty = all.uncertainty(settings.errors()) + Math.abs(shift * all.planArea());
    double surveyed = Math.max(Double.MIN_NORMAL, sums.unseenArea() + all.area());
    boolean compared = all.area() > 0;
    json.put("cut", rounded(-sums.lowered().volume(), 3))
        .put("fill", rounded(sums.raised().volume(), 3))
        .put("net", rounded(all.volume(), 3))
        .put("net_uncertainty", rounded(uncertainty, 3))
        .put("area", rounded(all.area(), 2))
        .put("uncompared_share", rounded(sums.unseenArea() / surveyed, 0))
        .put("mean_change", compared ? rounded(all.volume() / all.area(), 1) : null)
        .put("mean_change_uncertainty", compared ? rounded(uncertainty / all.area(), 1) : null);
    if (years > 0) {
      json.put("net_per_year", rounded(all.volume() / years, 3));
    }
  }

  /** It also covers the figure with a doubtful shift in height taken out, and that one's own ±. */
  private double uncertainty(VolumeSums sums, VolumeSums aligned) {
    double other =
        Math.abs(sums.volume() - aligned.volume()) + aligned.uncertainty(settings.errors());
    return rounded(Math.max(sums.uncertainty(settings.errors()), other), 3);
  }

  private boolean isInDoubt() {
    return settings.alignment() == Framing.HEIGHT_IN_DOUBT;
  }

  /** A length, an area or a volume, to a thousandth of that power of the spacing. */
  double rounded(double value, int power) {
    return Figures.rounded(value, Figures.summaryDecimalsFor(Math.pow(settings.spacing(), power)));
  }
}
