package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.window.Histogram;
import org.adaptiveot.jobs.change.window.PointSample;
import org.adaptiveot.jobs.change.window.PointSample.Column;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.ClientText;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.report.SiteReport;
import org.adaptiveot.report.SiteReport.Table;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.registration.Registration;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * Turns what the driver knows of a finished run into its findings and its report.
 *
 * @param listed the largest objects, as objects.geojson has them
 */
public record ReportBuilder(
    ChangeSettings settings,
    RunPlan plan,
    Tally tally,
    ObjectSummary objects,
    List<ObjectNode> listed) {
  private static final int BINS = 80;
  private static final int FEWEST_SIZES = 3;

  /** The 3-D view keeps places to this share of the point spacing. */
  private static final double PRECISION = 0.02;

  private static final List<Column> COARSE =
      List.of(Column.EPOCH, Column.CHANGE, Column.LOD, Column.MOTION_UNCERTAINTY);
  private static final List<Column> FINE =
      List.of(Column.DISTANCE, Column.DX, Column.DY, Column.DZ);

  public static ReportBuilder of(
      ChangeSettings settings, RunPlan plan, Tally tally, ObjectSummary objects, Folder result) {
    List<ObjectNode> listed = ObjectRows.read(result, objects.largest().size(), ObjectRows::flat);
    return new ReportBuilder(settings, plan, tally, objects, listed);
  }

  /** The summary with its findings. */
  public Summary concluded(Summary summary) {
    return summary.with(
        new ChangeFindings(summary.tree(), listed, tally.levelsOfDetection.quantile(0.5)).write());
  }

  public SiteReport report(Summary summary, ChangeMap map) {
    ObjectNode tree = summary.tree();
    ClientText client = new ClientText(settings.files());
    List<Table> methods = new ArrayList<>(ReportTables.registration(summary));
    methods.add(ReportTables.settings(tree.path("settings")));
    return new SiteReport(
        settings.title().isBlank() ? "Change between two surveys" : settings.title(),
        text(
            "Before: %s. After: %s. Coordinates: %s.",
            epoch(tree, "before", "after"),
            epoch(tree, "after", "before"),
            summary.crs().equals("none") ? "local, in metres" : summary.crs()),
        summary.findings(),
        summary.converged(),
        summary.warnings().stream().map(client::of).toList(),
        data(map),
        this::scene,
        ReportTables.results(new ChangeAccount(tree, listed), "Volumes"),
        Stream.concat(histograms().stream(), frequencies().stream()).toList(),
        methods);
  }

  private static String epoch(JsonNode summary, String own, String other) {
    JsonNode given = summary.path("settings");
    String date = summary.path("dates").path(own).asText("");
    return text(
        "%s (%s%,d points)",
        ClientText.name(given.path(own).asText(), given.path(other).asText()),
        date.isEmpty() ? "" : date + ", ",
        summary.path("points").path(own).asLong());
  }

  private ObjectNode data(ChangeMap map) {
    ObjectNode data = JsonNodeFactory.instance.objectNode();
    map.writeTo(data.putObject("map"));
    data.put("least", tally.levelsOfDetection.quantile(0.5));
    data.put("objectCount", Arrays.stream(objects.counts()).sum());
    ArrayNode blocks = data.putArray("blocks");
    for (Registration.Place cube : plan.registration().places()) {
      ObjectNode block =
          blocks.addObject().put("side", (float) cube.size()).put("stable", cube.stable());
      block
          .putArray("centre")
          .add(plan.origin().x() + cube.x())
          .add(plan.origin().y() + cube.y())
          .add((float) cube.z());
    }
    ArrayNode rows = data.putArray("objects");
    for (int k = 0; k < listed.size(); k++) {
      map.outline(
          outline(objects.largest().get(k)),
          rows.addObject().<ObjectNode>setAll(listed.get(k)).putArray("outline"));
    }
    return data;
  }

  private PointScene scene(int room) {
    PointSample sample = tally.sample;
    int most =
        PointScene.most(room, COARSE.size() * PointScene.COARSE + FINE.size() * PointScene.FINE);
    sample.limit(Math.min(most, PointSample.MOST_POINTS));
    PointScene scene =
        new PointScene(
            new double[] {plan.origin().x(), plan.origin().y(), 0},
            sample.values(Column.X, Column.Y, Column.Z),
            sample.values(Column.NX, Column.NY, Column.NZ),
            PRECISION * plan.scales().spacing());
    for (Column column : Stream.concat(COARSE.stream(), FINE.stream()).toList()) {
      int bytes = FINE.contains(column) ? PointScene.FINE : PointScene.COARSE;
      scene.with(column.name().toLowerCase(Locale.ROOT), bytes, sample.values(column));
    }
    return scene;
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
    plots.add(plot("Change across the surface", distances, -reach, reach, Ink.BLUE));
    plots.add(
        plot(
            "Level of detection: the least change that shows",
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
    return new Plot(title, "m", "points of the first survey")
        .histogram("", ink, low, top, histogram.rebinned(low, top, BINS));
  }

  /** The outer ring of an object's largest part, as x, y, x, y, ... */
  private double[] outline(Region region) {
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
    return outline;
  }
}
