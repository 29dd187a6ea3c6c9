package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.write.Summary.Both;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.raster.Volumes;
import org.adaptiveot.survey.registration.Registration;

/** Turns what the driver knows of a finished run into its summary. */
public record SummaryBuilder(
    ChangeSettings settings, Survey survey, RunPlan plan, Tally tally, ObjectSummary objects) {

  /** What only the finished run can tell. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!plan.registration().message().isEmpty()) {
      warnings.add(plan.registration().message());
    }
    if (Arrays.stream(Side.values())
        .allMatch(side -> counts(side).unknown() > 0.9 * points(side))) {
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
    return warnings;
  }

  public Summary summary(Map<String, Double> seconds) {
    Registration layer = plan.registration();
    Origin origin = plan.origin();
    Volumes volumes = tally.volumes();
    List<String> warnings = new ArrayList<>(survey.warnings());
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
    return new Summary(
        Summary.VERSION,
        Version.current(),
        layer.converged() ? Summary.DONE : Summary.NOT_CONVERGED,
        IntStream.range(0, 3).mapToObj(k -> length(layer.transform().parameter(k))).toList(),
        RegistrationSummary.of(
            layer.displaced(origin.x(), origin.y()),
            Math.max(4, Figures.decimalsFor(plan.scales().spacing()))),
        survey.frame().crs().describe(),
        both(this::points),
        both(side -> tally.duplicates[side.index()]),
        both(this::counts),
        new Summary.Motion(
            length(tally.largestMotion),
            length(Math.min(tally.largestMotion, tally.motions.quantile(0.5)))),
        new Summary.Volumes(
            length(volumes.cut()),
            length(volumes.fill()),
            length(volumes.net()),
            length(volumes.cut() + volumes.fill()),
            length(volumes.cutUncertainty()),
            length(volumes.fillUncertainty())),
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
        new Summary.Kernels(Kernel.chosen().name(), List.copyOf(tally.kernels)));
  }

  /** The flags' values, with what the data decided in place of those that were left out. */
  private Map<String, Object> settingsUsed() {
    Map<String, Object> used = settings.byName();
    used.put("align", plan.detection().aligned());
    used.put("max_shift", length(plan.scales().maxShift()));
    used.put("cover", length(plan.scales().cover()));
    used.put("noise", length(plan.scales().noise()));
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
        counts[Change.UNKNOWN.code()]);
  }

  private static <T> Both<T> both(Function<Side, T> value) {
    return new Both<>(value.apply(Side.BEFORE), value.apply(Side.AFTER));
  }

  private static double length(double metres) {
    return Figures.rounded(metres, 4);
  }
}
