package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Screening;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Scope;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.write.Summary.Both;
import org.adaptiveot.jobs.change.write.ZoneStage.ZoneVolumes;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.raster.CutAndFill;
import org.adaptiveot.survey.raster.CutAndFill.Earthwork;
import org.adaptiveot.survey.raster.Volumes;
import org.adaptiveot.survey.registration.Registration;

/** Turns what the driver knows of a finished run into its summary. */
public record SummaryBuilder(
    ChangeSettings settings,
    Survey survey,
    Screening screening,
    RunPlan plan,
    Tally tally,
    ObjectSummary objects,
    List<ZoneVolumes> zones) {
  /** A zone's volumes pass without a warning if this share of it was compared. */
  private static final double MOSTLY = 0.8;

  /** What only the finished run can tell. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!plan.registration().message().isEmpty()) {
      warnings.add(plan.registration().message());
    }
    if (Arrays.stream(Side.values())
        .allMatch(
            side ->
                tally.counts[side.index()][Change.UNKNOWN.code()]
                    > 0.9 * (points(side) - screening.leftOut(side)))) {
      warnings.add("Over 90% of both epochs is unknown: they share hardly any ground.");
    }
    if (plan.detection().aligned() && !settings.options().align()) {
      warnings.add(
          "The epochs lie farther apart than --max-shift, so distances and volumes are measured as with --align.");
    }
    if (objects.unsought() > 0) {
      warnings.add(
          "There are too many objects to seek every fate: the smallest "
              + Figures.counted(objects.unsought(), "object")
              + " stay removed or appeared. Compare a smaller area to match them.");
    }
    List<String> partial =
        zones.stream()
            .filter(zone -> zone.comparedArea() <= MOSTLY * zone.area())
            .map(zone -> "'" + zone.name() + "'")
            .toList();
    if (!partial.isEmpty()) {
      warnings.add(
          "The epochs do not both cover all of %s (%s%s). Volumes are of the compared_area alone."
              .formatted(
                  Figures.counted(partial.size(), "zone"),
                  String.join(", ", partial.subList(0, Math.min(3, partial.size()))),
                  partial.size() > 3 ? ", ..." : ""));
    }
    return warnings;
  }

  public Summary summary(Map<String, Double> seconds) {
    Registration layer = plan.registration();
    Origin origin = plan.origin();
    List<String> warnings = new ArrayList<>(survey.warnings());
    warnings.addAll(screening.warnings());
    warnings.addAll(warnings());
    List<Summary.SkippedTile> skipped = new ArrayList<>();
    for (Side side : Side.values()) {
      survey
          .catalogue(side)
          .skipped()
          .forEach(
              tile ->
                  skipped.add(new Summary.SkippedTile(side.label(), tile.name(), tile.reason())));
    }
    Map<String, Double> timings = new LinkedHashMap<>();
    seconds.forEach((stage, time) -> timings.put(stage, Figures.rounded(time, 2)));
    ToDoubleFunction<Earthwork> uncertainty =
        survey.mixesGridAndCloud() ? Earthwork::uncertaintyWithGridding : Earthwork::uncertainty;
    return new Summary(
        Summary.VERSION,
        Version.current(),
        layer.converged() ? Summary.DONE : Summary.NOT_CONVERGED,
        IntStream.range(0, 3).mapToObj(k -> length(layer.transform().parameter(k))).toList(),
        RegistrationSummary.of(
            layer.displaced((double) origin.x(), (double) origin.y()),
            Math.max(4, Figures.decimalsFor(plan.scales().spacing()))),
        survey.frame().crs().describe(),
        both(this::points),
        both(side -> tally.duplicates[side.index()]),
        both(side -> screening.strays().get(side.index())),
        both(side -> screening.unwanted().get(side.index())),
        both(this::counts),
        new Summary.Motion(
            length(tally.largestMotion),
            length(Math.min(tally.largestMotion, tally.motions.quantile(0.5)))),
        volumes(tally.volumes(), uncertainty),
        zones.stream().map(zone -> zone(zone, uncertainty)).toList(),
        new Summary.Objects(
            objects.count(Fate.REMOVED),
            objects.count(Fate.APPEARED),
            objects.count(Fate.MOVED),
            objects.count(Fate.DISPLACED),
            objects.count(Fate.BROKEN),
            objects.count(Fate.CONSOLIDATED)),
        settingsUsed(),
        warnings,
        skipped,
        timings,
        new Summary.Work(tally.windows, tally.playedPoints, tally.shuffledBytes),
        new Summary.Kernels(Kernel.chosen().name(), List.copyOf(tally.kernels)),
        Conclusions.NONE);
  }

  /** The flags' values, with what the data decided in place of those that were left out. */
  private Map<String, Object> settingsUsed() {
    Map<String, Object> used = settings.byName();
    used.put("align", plan.detection().aligned());
    used.put("max_shift", length(plan.scales().maxShift()));
    used.put("cover", length(plan.scales().cover()));
    used.put("noise", length(plan.scales().noise()));
    used.put("classes", Scope.label(screening.classes()));
    used.put("lens", length(plan.scales().lens()));
    used.put("cell", length(plan.detection().cell()));
    used.put("registration_error", length(plan.detection().registrationError()));
    used.put("before_spacing", length(plan.scales().beforeSpacing()));
    used.put("after_spacing", length(plan.scales().afterSpacing()));
    used.put("pitch", length(plan.scales().pitch()));
    used.put("halo", length(plan.halo()));
    return used;
  }

  private long points(Side side) {
    return survey.catalogue(side).points();
  }

  private Summary.Counts counts(Side side) {
    long[] counts = tally.counts[side.index()];
    return new Summary.Counts(
        counts[Change.STABLE.code()],
        counts[Change.MOVED.code()],
        counts[Change.REMOVED.code()],
        counts[Change.APPEARED.code()],
        counts[Change.UNKNOWN.code()] + screening.leftOut(side));
  }

  private static <T> Both<T> both(Function<Side, T> value) {
    return new Both<>(value.apply(Side.BEFORE), value.apply(Side.AFTER));
  }

  private Summary.Volumes volumes(Volumes sums, ToDoubleFunction<Earthwork> uncertainty) {
    Summary.GroundVolumes total = figures(sums.total(), uncertainty);
    return new Summary.Volumes(
        total.cut(),
        total.fill(),
        total.net(),
        total.changed(),
        total.cutUncertainty(),
        total.fillUncertainty(),
        figures(sums.ground(), uncertainty));
  }

  private Summary.Zone zone(ZoneVolumes zone, ToDoubleFunction<Earthwork> uncertainty) {
    Summary.GroundVolumes total = figures(zone.volumes().total(), uncertainty);
    return new Summary.Zone(
        zone.name(),
        total.cut(),
        total.fill(),
        total.net(),
        total.changed(),
        total.cutUncertainty(),
        total.fillUncertainty(),
        figures(zone.volumes().ground(), uncertainty),
        rounded(zone.area(), 2),
        rounded(zone.comparedArea(), 2));
  }

  private Summary.GroundVolumes figures(CutAndFill sums, ToDoubleFunction<Earthwork> uncertainty) {
    return new Summary.GroundVolumes(
        rounded(sums.cut().volume(), 3),
        rounded(sums.fill().volume(), 3),
        rounded(sums.net(), 3),
        rounded(sums.cut().volume() + sums.fill().volume(), 3),
        rounded(uncertainty.applyAsDouble(sums.cut()), 3),
        rounded(uncertainty.applyAsDouble(sums.fill()), 3));
  }

  private double length(double metres) {
    return rounded(metres, 1);
  }

  /** A length, an area or a volume, to a thousandth of that power of the spacing. */
  private double rounded(double value, int power) {
    int decimals = Figures.decimalsFor(Math.pow(plan.scales().spacing(), power));
    return Figures.rounded(value, Math.max(4, decimals));
  }
}
