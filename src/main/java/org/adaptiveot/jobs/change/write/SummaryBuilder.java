package org.adaptiveot.jobs.change.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Screening;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ClassList;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.write.ZoneStage.ZoneVolumes;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.registration.Registration;
import org.apache.commons.lang3.StringUtils;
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
    @Nullable JsonNode checks) {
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
    if (plan.registration().converged()
        && plan.detection().errors().origin() == ErrorModel.Origin.UNKNOWN
        && (settings.options().beforeError() == null || settings.options().afterError() == null)) {
      warnings.add(
          "Too little ground is unchanged to show how the surveys' errors are correlated, so each ± holds only their noise. Pass --before-error and --after-error, or --registration-error.");
    }
    if (objects.unsought() > 0) {
      warnings.add(
          "There are too many objects to seek every fate: the smallest "
              + Figures.counted(objects.unsought(), "object")
              + " stay removed or appeared. Compare a smaller area to match them.");
    }
    if (checks != null && CheckPoints.covered(checks) == 0) {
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
          "The epochs do not both cover all of %s (%s). Volumes are of the part that both cover."
              .formatted(
                  Figures.counted(partial.size(), "zone"),
                  StringUtils.abbreviate(String.join(", ", new LinkedHashSet<>(partial)), 80)));
    }
    return warnings;
  }

  /** All but the findings and the timings. Lengths are in metres, and uncertainties at 95%. */
  public Summary summary() {
    Registration layer = plan.registration();
    Registration placed = layer.displaced(plan.origin().x(), plan.origin().y());
    List<EpochDate> dates = survey.dates(settings);
    ObjectNode json = Summary.JSON.createObjectNode();
    json.put("version", Summary.VERSION)
        .put("release", Version.current())
        .put("status", layer.converged() ? Summary.DONE : "not_converged")
        .putPOJO(
            "offset", Stream.of(0, 1, 2).map(k -> length(layer.transform().parameter(k))).toList())
        .putPOJO("registration", RegistrationSummary.of(placed, decimals()))
        .put("frame", label(plan.detection().alignment()))
        .putPOJO("error_model", errors())
        .put("crs", survey.frame().crs().describe())
        .putPOJO("dates", dates.isEmpty() ? null : both(side -> dates.get(side.index()).text()))
        .putPOJO("check_points", checks)
        .putPOJO("points", both(this::points))
        .putPOJO("duplicates", both(side -> tally.duplicates[side.index()]))
        .putPOJO("strays", both(side -> screening.strays().get(side.index())))
        .putPOJO("other_classes", both(side -> screening.unwanted().get(side.index())))
        .putPOJO("counts", both(this::counts));
    json.putObject("motion")
        .put("largest", length(tally.largestMotion))
        .put("median", length(Math.min(tally.largestMotion, tally.motions.quantile(0.5))));
    VolumeFigures figures = VolumeFigures.over(plan.detection(), dates);
    figures.write(tally.volumes(), json.putObject("volumes"));
    ArrayNode rows = json.putArray("zones");
    for (ZoneVolumes zone : zones) {
      figures
          .write(zone.volumes(), rows.addObject().put("name", zone.name()))
          .put("area", figures.rounded(zone.area(), 2))
          .put("compared_area", figures.rounded(zone.comparedArea(), 2));
    }
    ObjectNode kinds = json.putObject("objects");
    Stream.of(Fate.values()).forEach(fate -> kinds.put(label(fate), objects.count(fate)));
    json.putPOJO("settings", settingsUsed());
    Stream.of(survey.warnings(), screening.warnings(), warnings())
        .flatMap(List::stream)
        .forEach(json.putArray("warnings")::add);
    ArrayNode skipped = json.putArray("skipped_tiles");
    for (Side side : Side.values()) {
      for (var tile : survey.catalogue(side).skipped()) {
        skipped
            .addObject()
            .put("epoch", side.label())
            .put("name", tile.name())
            .put("reason", tile.reason());
      }
    }

    json.putObject("work")
        .put("windows", tally.windows)
        .put("played_points", tally.playedPoints)
        .put("shuffled_bytes", tally.shuffledBytes);
    json.putObject("kernel")
        .put("driver", Kernel.chosen().name())
        .putPOJO("executors", tally.kernels);
    return new Summary(Summary.JSON.valueToTree(json));
  }

  /** The flags' values, with what the data decided in place of those that were left out. */
  private Map<String, Object> settingsUsed() {
    Map<String, Object> used = settings.byName();
    used.put("align", plan.detection().aligned());
    used.put("max_shift", length(plan.scales().maxShift()));
    used.put("cover", length(plan.scales().cover()));
    used.put("noise", length(plan.scales().noise()));
    used.put("classes", ClassList.label(screening.classes()));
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

  private ObjectNode counts(Side side) {
    ObjectNode counts = Summary.JSON.createObjectNode();
    for (Change kind : Change.values()) {
      long leftOut = kind == Change.UNKNOWN ? screening.leftOut(side) : 0;
      counts.put(label(kind), tally.counts[side.index()][kind.code()] + leftOut);
    }
    return counts;
  }

  private static ObjectNode both(Function<Side, Object> value) {
    ObjectNode both = Summary.JSON.createObjectNode();
    Stream.of(Side.values()).forEach(side -> both.putPOJO(side.label(), value.apply(side)));
    return both;
  }

  /** A term of the variogram that all places share has a sill and no range. */
  private ObjectNode errors() {
    ErrorModel errors = plan.detection().errors();
    ObjectNode json = Summary.JSON.createObjectNode().put("noise", length(plan.scales().noise()));
    ArrayNode ranges = json.putArray("ranges");
    ArrayNode sills = json.putArray("sills");
    for (ErrorModel.Term term : errors.field()) {
      sills.add(new BigDecimal(term.sill(), new MathContext(3)).doubleValue());
      if (Double.isFinite(term.range())) {
        ranges.add(length(term.range()));
      }
    }
    return json.put("sideways", length(plan.detection().errors().sideways()))
        .put("measured_on", label(errors.origin()))
        .put("places", errors.places());
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private int decimals() {
    return Figures.summaryDecimalsFor(plan.scales().spacing());
  }

  private double length(double metres) {
    return Figures.rounded(metres, decimals());
  }
}
