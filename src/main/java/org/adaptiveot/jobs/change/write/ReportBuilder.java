package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.window.Histogram;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.ChangeReport;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.objects.Profile;
import org.adaptiveot.survey.objects.Region;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Turns what the driver knows of a finished run into its report. */
public record ReportBuilder(RunPlan plan, Tally tally, GeoJson.Written objects) {
  private static final int BINS = 80;
  private static final int PROFILES = 6;

  public ChangeReport report(Summary summary, ChangeMap map) {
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
            summary.points().before(),
            summary.points().after(),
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
      outline[2 * k] = plan.origin().x() + ring[k].x;
      outline[2 * k + 1] = plan.origin().y() + ring[k].y;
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

  private static double[] doubles(float[] floats) {
    double[] doubles = new double[floats.length];
    Arrays.setAll(doubles, i -> floats[i]);
    return doubles;
  }
}
