package org.adaptiveot.jobs.change.write;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Screening;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.Accuracy;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Scope;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.write.Summary.Both;
import org.adaptiveot.jobs.change.write.ZoneStage.ZoneVolumes;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.registration.Registration;
import org.jspecify.annotations.Nullable;

/** Turns what the driver knows of a finished run into its summary. */
public record SummaryBuilder(
    ChangeSettings settings,
    Survey survey,
    Screening screening,
    RunPlan plan,
    Tally tally,
    ObjectSummary objects,
    List<ZoneVolumes> zones,
    Summary.@Nullable Checks checks) {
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
    if (plan.detection().aligned() && Boolean.FALSE.equals(settings.options().align())) {
      warnings.add(
          "The epochs lie farther apart than --max-shift, so distances and volumes are measured as with --align.");
    }
    Accuracy accuracy = settings.options().accuracy();
    if (plan.detection().errors().origin() == ErrorModel.Origin.UNKNOWN
        && (accuracy.beforeError() == null || accuracy.afterError() == null)) {
      warnings.add(
          "Too little ground is unchanged to show how the surveys' errors are correlated, so each ± holds only their noise. Pass --before-error and --after-error, or --registration-error.");
    }
    if (objects.unsought() > 0) {
      warnings.add(
          "There are too many objects to seek every fate: the smallest "
              + Figures.counted(objects.unsought(), "object")
              + " stay removed or appeared. Compare a smaller area to match them.");
    }
    if (checks != null && checks.before().count() + checks.after().count() == 0) {
      warnings.add(
          "No check point lies on either epoch. Give them in the first epoch's coordinates.");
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

    List<EpochDate> dates = survey.dates(settings);
    VolumeFigures figures = VolumeFigures.over(plan.detection(), dates);
    return new Summary(
        Summary.VERSION,
        Version.current(),
        layer.converged() ? Summary.DONE : Summary.NOT_CONVERGED,
        IntStream.range(0, 3).mapToObj(k -> length(layer.transform().parameter(k))).toList(),
        RegistrationSummary.of(
            layer.displaced(origin.x(), origin.y()),
            Figures.summaryDecimalsFor(plan.scales().spacing())),
        plan.detection().alignment().name().toLowerCase(Locale.ROOT),
        errors(),
        survey.frame().crs().describe(),
        dates.isEmpty() ? null : both(side -> dates.get(side.index()).text()),
        checks,
        both(this::points),
        both(side -> tally.duplicates[side.index()]),
        both(side -> screening.strays().get(side.index())),
        both(side -> screening.unwanted().get(side.index())),
        both(this::counts),
        new Summary.Motion(
            length(tally.largestMotion),
            length(Math.min(tally.largestMotion, tally.motions.quantile(0.5)))),
        figures.of(tally.volumes()),
        zones.stream().map(zone -> zone(zone, figures)).toList(),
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
    used.put("registration_error", length(plan.detection().errors().deviation()));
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

  private static Summary.Zone zone(ZoneVolumes zone, VolumeFigures figures) {
    Summary.Volumes total = figures.of(zone.volumes());
    return new Summary.Zone(
        zone.name(),
        total.cut(),
        total.fill(),
        total.net(),
        total.changed(),
        total.cutUncertainty(),
        total.fillUncertainty(),
        total.netUncertainty(),
        total.budget(),
        total.aligned(),
        Objects.requireNonNull(total.ground()),
        figures.rounded(zone.area(), 2),
        figures.rounded(zone.comparedArea(), 2));
  }

  private Summary.Errors errors() {
    ErrorModel errors = plan.detection().errors();
    return new Summary.Errors(
        length(plan.scales().noise()),
        errors.field().stream()
            .map(ErrorModel.Term::range)
            .filter(Double::isFinite)
            .map(this::length)
            .toList(),
        errors.field().stream()
            .map(term -> new BigDecimal(term.sill(), new MathContext(3)).doubleValue())
            .toList(),
        length(plan.registration().scatter().sideways()),
        errors.origin().name().toLowerCase(Locale.ROOT),
        errors.places());
  }

  private double length(double metres) {
    return Figures.rounded(metres, Figures.summaryDecimalsFor(plan.scales().spacing()));
  }
}
