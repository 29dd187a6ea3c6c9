package org.adaptiveot.jobs.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.Summary.Both;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.ChangeReport;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.motion.SurveyLayer;
import org.adaptiveot.survey.objects.Profile;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.objects.Volumes;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Turns what the driver knows of a finished run into its summary and its report. */
record Account(
    ChangeSettings settings,
    Survey survey,
    Groundwork groundwork,
    Tally tally,
    GeoJson.Written objects) {
  private static final int BINS = 80;
  private static final int PROFILES = 6;

  /** What only the finished run can tell. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!groundwork.layer().converged()) {
      warnings.add(
          "The survey-wide offset did not converge, so motion and classes are doubtful. If the"
              + " epochs lie farther apart than --max-shift, raise it.");
    }
    if (Arrays.stream(Side.values())
        .allMatch(side -> counts(side).unknown() > 0.9 * points(side))) {
      warnings.add("Over 90% of both epochs is unknown: they share hardly any ground.");
    }
    return warnings;
  }

  Summary summary(Map<String, Double> seconds) {
    SurveyLayer layer = groundwork.layer();
    Origin origin = groundwork.origin();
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
    seconds.forEach((stage, time) -> timings.put(stage, Summary.rounded(time, 2)));
    long[] found = objects.counts();
    return new Summary(
        Summary.VERSION,
        Version.current(),
        layer.converged() ? Summary.DONE : Summary.NOT_CONVERGED,
        List.of(length(layer.dx()), length(layer.dy()), length(layer.dz())),
        new Summary.Registration(
            List.of(length(origin.x() + layer.centreX()), length(origin.y() + layer.centreY())),
            List.of(Summary.rounded(layer.tiltX(), 9), Summary.rounded(layer.tiltY(), 9)),
            length(layer.horizontalUncertainty()),
            length(layer.verticalUncertainty())),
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
            found[Change.REMOVED.code()],
            found[Change.APPEARED.code()],
            found[Change.MOVED.code()]),
        settingsUsed(),
        warnings,
        skipped,
        timings,
        new Summary.Work(tally.windows, tally.playedPoints, tally.shuffledBytes),
        new Summary.Kernels(Kernel.chosen().name(), List.copyOf(tally.kernels)));
  }

  ChangeReport report(Summary summary, ChangeMap map) {
    List<ChangeReport.Listed> listed = new ArrayList<>();
    List<Plot> profiles = new ArrayList<>();
    for (Region region : objects.largest()) {
      ChangeReport.Listed row = listed(listed.size() + 1, region);
      listed.add(row);
      Profile profile = region.profile();
      if (profiles.size() < PROFILES
          && profile.beforeAlong().length + profile.afterAlong().length > 0) {
        profiles.add(
            new Plot(
                    "Object " + row.id() + ", " + row.kind(), "along the profile (m)", "height (m)")
                .points(
                    "before",
                    Ink.VERMILION,
                    doubles(profile.beforeAlong()),
                    doubles(profile.beforeHeight()))
                .points(
                    "after",
                    Ink.BLUE,
                    doubles(profile.afterAlong()),
                    doubles(profile.afterHeight())));
      }
    }
    Map<String, String> details = new LinkedHashMap<>();
    summary
        .settings()
        .forEach(
            (name, value) -> {
              if (value != null) {
                details.put(name.replace('_', ' '), value.toString());
              }
            });
    summary.timings().forEach((stage, time) -> details.put(stage, time + " s"));
    String description =
        String.format(
            Locale.ROOT,
            "%,d points before and %,d after. Coordinate system: %s.",
            points(Side.BEFORE),
            points(Side.AFTER),
            summary.crs());
    return new ChangeReport(
        description,
        summary.facts(),
        summary.warnings(),
        map,
        histograms(),
        listed,
        Arrays.stream(objects.counts()).sum(),
        profiles,
        details);
  }

  /** The flags' values, with what the data decided in place of those that were left out. */
  private Map<String, Object> settingsUsed() {
    Map<String, Object> used = settings.byName();
    used.put("lens", length(groundwork.scales().lens()));
    used.put("cell", length(groundwork.detection().cell()));
    used.put("registration_error", length(groundwork.detection().registrationError()));
    used.put("before_spacing", length(groundwork.scales().beforeSpacing()));
    used.put("after_spacing", length(groundwork.scales().afterSpacing()));
    used.put("pitch", length(groundwork.scales().pitch()));
    used.put("halo", length(groundwork.halo()));
    return used;
  }

  private List<Plot> histograms() {
    Histogram distances = tally.distances;
    double reach = 1.2 * Math.max(-distances.quantile(0.03), distances.quantile(0.97));
    List<Plot> plots = new ArrayList<>();
    plots.add(plot("Distance along the normal", distances, -reach, reach, Ink.BLUE));
    plots.add(
        plot(
            "Level of detection",
            tally.levelsOfDetection,
            0,
            1.2 * tally.levelsOfDetection.quantile(0.95),
            Ink.GREEN));
    if (tally.largestMotion > 0) {
      plots.add(
          plot(
              "Motion of the moved points",
              tally.motions,
              0,
              1.05 * tally.largestMotion,
              Ink.ORANGE));
    }
    return plots;
  }

  private static Plot plot(String title, Histogram histogram, double low, double high, Ink ink) {
    double top = Math.max(high, low + 0.01);
    return new Plot(title, "m", "points of the first epoch")
        .histogram("", ink, low, top, histogram.rebinned(low, top, BINS));
  }

  private ChangeReport.Listed listed(int id, Region region) {
    Geometry largest = region.outline().getGeometryN(0);
    for (int part = 1; part < region.outline().getNumGeometries(); part++) {
      Geometry other = region.outline().getGeometryN(part);
      largest = other.getArea() > largest.getArea() ? other : largest;
    }
    Coordinate[] ring = ((Polygon) largest).getExteriorRing().getCoordinates();
    double[] outline = new double[2 * ring.length];
    for (int k = 0; k < ring.length; k++) {
      outline[2 * k] = groundwork.origin().x() + ring[k].x;
      outline[2 * k + 1] = groundwork.origin().y() + ring[k].y;
    }
    double motion = Math.hypot(Math.hypot(region.dx(), region.dy()), region.dz());
    return new ChangeReport.Listed(
        Integer.toString(id),
        region.kind().name().toLowerCase(Locale.ROOT),
        region.area(),
        region.height(),
        region.volume(),
        region.kind() == Change.MOVED ? motion : Double.NaN,
        region.confidence(),
        outline);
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
    return Summary.rounded(metres, 4);
  }

  private static double[] doubles(float[] floats) {
    double[] doubles = new double[floats.length];
    Arrays.setAll(doubles, i -> floats[i]);
    return doubles;
  }
}
