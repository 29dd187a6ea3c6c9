package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.window.Histogram;
import org.adaptiveot.jobs.change.window.PointSample;
import org.adaptiveot.jobs.change.window.PointSample.Column;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.math.Dense;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.ChangeReport;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.registration.Registration;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Turns what the driver knows of a finished run into its report. */
public record ReportBuilder(RunPlan plan, Tally tally, ObjectSummary objects) {
  private static final int BINS = 80;
  private static final int FEWEST_SIZES = 3;

  /** The 3-D view keeps places to this share of the point spacing. */
  private static final double PRECISION = 0.02;

  public ChangeReport report(Summary summary, ChangeMap map) {
    List<ChangeReport.Listed> listed = new ArrayList<>();
    for (Region region : objects.largest()) {
      listed.add(listed(listed.size() + 1, region));
    }
    String description =
        String.format(
            Locale.ROOT,
            "%,d points before and %,d after. Coordinate system: %s.",
            summary.points().before(),
            summary.points().after(),
            summary.crs());
    ChangeReport.Views views =
        new ChangeReport.Views(
            map,
            this::scene,
            tally.levelsOfDetection.quantile(0.5),
            plan.registration().places().stream().map(this::block).toList(),
            listed,
            Arrays.stream(objects.counts()).sum());
    return new ChangeReport(
        description,
        summary.facts(),
        summary.warnings(),
        views,
        Stream.concat(histograms().stream(), frequencies().stream()).toList(),
        new ReportTables(summary).all());
  }

  private PointScene scene(int most) {
    PointSample sample = tally.sample;
    sample.limit(Math.min(most, PointSample.MOST_POINTS));
    PointScene scene =
        new PointScene(
            new double[] {plan.origin().x(), plan.origin().y(), 0},
            sample.values(Column.X, Column.Y, Column.Z),
            sample.values(Column.NX, Column.NY, Column.NZ),
            PRECISION * plan.scales().spacing());
    for (Column column :
        List.of(Column.EPOCH, Column.CHANGE, Column.DISTANCE, Column.DX, Column.DY, Column.DZ)) {
      scene.with(column.name().toLowerCase(Locale.ROOT), sample.values(column));
    }
    return scene;
  }

  private ChangeReport.Block block(Registration.Place cube) {
    return new ChangeReport.Block(
        place(new Vector3D(cube.x(), cube.y(), cube.z())), cube.size(), cube.stable());
  }

  /** The magnitude-frequency curve of a rockfall inventory, on which a power law is a line. */
  private Optional<Plot> frequencies() {
    SortedMap<Double, Long> bins = objects.removedVolumes();
    if (bins.size() < FEWEST_SIZES) {
      return Optional.empty();
    }
    double[] volumes = bins.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    double[] counts =
        Arrays.stream(volumes)
            .map(
                least -> bins.tailMap(least).values().stream().mapToDouble(Long::doubleValue).sum())
            .toArray();
    return Optional.of(
        new Plot("Frequency against volume", "m³", "removed objects at least so large")
            .logX()
            .logY()
            .line("", Ink.VERMILION, volumes, counts)
            .points("", Ink.BLACK, volumes, counts));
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
              Math.min(1.05 * tally.largestMotion, 3 * tally.motions.quantile(0.9)),
              Ink.ORANGE));
    }
    return plots;
  }

  private static Plot plot(String title, Histogram histogram, double low, double high, Ink ink) {
    double top = Math.max(high, low + 1e-4);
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
    Region.Size size = region.size();
    boolean stayed = region.kind() == Fate.REMOVED || region.kind() == Fate.APPEARED;
    return new ChangeReport.Listed(
        Integer.toString(id),
        region.kind().label(),
        region.type().label(),
        new ChangeReport.Size(
            size.surfaceArea(), size.depth(), size.volume(), size.volumeUncertainty()),
        region.confidence(),
        new ChangeReport.Course(
            place(region.centre()),
            stayed ? Double.NaN : region.shift().getNorm(),
            region.rotation(),
            arrows(region)),
        outline);
  }

  private List<double[]> arrows(Region region) {
    Vector3D start = region.centre();
    Vector3D end = start.add(region.shift());
    Stream<double[]> parts = region.parts().stream().map(part -> place(part.centre()));
    return switch (region.kind()) {
      case DISPLACED -> List.of(Dense.joined(place(start), place(end)));
      case BROKEN -> parts.map(part -> Dense.joined(place(start), part)).toList();
      case CONSOLIDATED -> parts.map(part -> Dense.joined(part, place(end))).toList();
      case REMOVED, APPEARED, MOVED -> List.of();
    };
  }

  private double[] place(Vector3D local) {
    return new double[] {
      plan.origin().x() + local.getX(), plan.origin().y() + local.getY(), local.getZ()
    };
  }
}
