package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.window.Histogram;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.ClientText;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;
import org.adaptiveot.report.SiteReport;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.registration.Registration;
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

  /** The 3-D view keeps places to this share of the point spacing. */
  private static final double PRECISION = 0.02;

  public static ReportBuilder of(
      ChangeSettings settings, RunPlan plan, Tally tally, ObjectSummary objects, Folder result) {
    List<ObjectNode> listed = ObjectRows.read(result, objects.largest().size(), ObjectRows::flat);
    return new ReportBuilder(settings, plan, tally, objects, listed);
  }

  /** The summary with its findings. */
  public Summary concluded(Summary summary) {
    var findings =
        new ChangeFindings(summary.tree(), listed, tally.levelsOfDetection.quantile(0.5));
    return new Summary(
        summary.tree().deepCopy().set("findings", Summary.JSON.valueToTree(findings.write())));
  }

  public SiteReport report(Summary summary, ChangeMap map) {
    ObjectNode tree = summary.tree();
    double[] origin = {plan.origin().x(), plan.origin().y(), 0};
    return new SiteReport(
        settings.title().isBlank() ? "Change between two surveys" : settings.title(),
        text(
            "Before: %s. After: %s.",
            epoch(tree, "before", "after"), epoch(tree, "after", "before")),
        tree,
        settings.files(),
        data(map),
        room -> tally.sample.scene(room, origin, PRECISION * plan.scales().spacing()),
        ReportTables.results(new ChangeAccount(tree, listed), "Volumes"),
        plots(),
        List.of(ReportTables.registration(tree), ReportTables.settings(tree.path("settings"))));
  }

  private static String epoch(JsonNode summary, String own, String other) {
    JsonNode given = summary.path("settings");
    String name = ClientText.name(given.path(own).asText(), given.path(other).asText());
    String date = summary.path("dates").path(own).asText("");
    String dated = name.contains(date) ? "" : date + ", ";
    return text("%s (%s%,d points)", name, dated, summary.path("points").path(own).asLong());
  }

  private ObjectNode data(ChangeMap map) {
    ObjectNode data = Summary.JSON.createObjectNode();
    map.writeTo(data.putObject("map"));
    data.put("least", tally.levelsOfDetection.quantile(0.5));
    data.put("objectCount", Arrays.stream(objects.counts()).sum());
    Origin origin = plan.origin();
    ArrayNode blocks = data.putArray("blocks");
    for (Registration.Place cube : plan.registration().places()) {
      var centre = List.of(origin.x() + cube.x(), origin.y() + cube.y(), (float) cube.z());
      blocks
          .addObject()
          .put("side", (float) cube.size())
          .put("stable", cube.stable())
          .putPOJO("centre", centre);
    }
    ArrayNode rows = data.putArray("objects");
    for (int k = 0; k < listed.size(); k++) {
      // The outer ring of its largest part.
      Geometry outline = objects.largest().get(k).outline();
      Geometry largest =
          IntStream.range(0, outline.getNumGeometries())
              .mapToObj(outline::getGeometryN)
              .max(Comparator.comparingDouble(Geometry::getArea))
              .orElseThrow();
      double[] ring =
          Stream.of(((Polygon) largest).getExteriorRing().getCoordinates())
              .flatMapToDouble(at -> DoubleStream.of(origin.x() + at.x, origin.y() + at.y))
              .toArray();
      map.outline(ring, rows.addObject().<ObjectNode>setAll(listed.get(k)).putArray("outline"));
    }
    return data;
  }

  private List<Plot> plots() {
    Histogram distances = tally.distances;
    Histogram levels = tally.levelsOfDetection;
    double reach = 1.2 * Math.max(-distances.quantile(0.03), distances.quantile(0.97));
    List<Plot> plots = new ArrayList<>();
    plots.add(plot("Change across the surface", distances, -reach, reach, Ink.BLUE));
    plots.add(
        plot("The least change that shows", levels, 0, 1.2 * levels.quantile(0.95), Ink.GREEN));
    if (tally.largestMotion > 0) {
      double far = Math.min(1.05 * tally.largestMotion, 3 * tally.motions.quantile(0.9));
      plots.add(plot("Motion of the moved points", tally.motions, 0, far, Ink.ORANGE));
    }
    // The magnitude-frequency curve of a rockfall inventory, on which a power law is a line.
    SortedMap<Double, Long> bins = objects.removedVolumes();
    if (bins.size() > 2) {
      double[] volumes = bins.keySet().stream().mapToDouble(Double::doubleValue).toArray();
      DoubleUnaryOperator count =
          least -> bins.tailMap(least).values().stream().mapToLong(n -> n).sum();
      Plot curve = new Plot("Frequency against volume", "m³", "removed objects at least so large");
      plots.add(
          curve
              .logX()
              .logY()
              .line("", Ink.VERMILION, volumes, Arrays.stream(volumes).map(count).toArray()));
    }
    return plots;
  }

  private static Plot plot(String title, Histogram histogram, double low, double high, Ink ink) {
    double top = Math.max(high, low + 1e-4);
    return new Plot(title, "m", "points of the first survey")
        .histogram("", ink, low, top, histogram.rebinned(low, top, BINS));
  }
}
