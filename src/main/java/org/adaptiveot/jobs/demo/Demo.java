package org.adaptiveot.jobs.demo;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.demo.Flight.Echo;
import org.adaptiveot.jobs.demo.Landscape.House;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.apache.commons.collections4.IterableUtils;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.stream.Streams;

/** Scans the landscape twice into {@code input/}, and runs the real job beside it. */
public record Demo(ChangeJob job) {
  private static final String BEFORE = "input/before";
  private static final String AFTER = "input/after";
  private static final String WEST_TILE = "/hamlet_west.las";
  private static final String EAST_TILE = "/hamlet_east.las";

  /** The landscape's corner: somewhere in the Alps. */
  private static final String SYSTEM = "EPSG:32632";

  private static final double WEST = 512_000;
  private static final double SOUTH = 5_148_000;
  private static final double BASE = 800;

  private static final Figure SLIDE = new Figure("%.2f m", List.of("depth"));
  private static final Figure SIZE = new Figure("%.0f m², %.0f m³", List.of("area", "volume"));
  private static final Figure COURSE =
      new Figure("%+.1f, %+.1f m, turned %.0f°", List.of("dx", "dy", "rotation"));

  /** One planted change and what the job made of it. */
  public record Row(String what, String planted, String found) {}

  /** The demo's table, and whether the job converged. */
  public record Outcome(List<Row> rows, boolean converged) {}

  /** An earlier demo is replaced whatever the policy says. */
  public Outcome run(String out, Output.Policy policy) {
    boolean again = Folder.at(job.storage(), out).has(BEFORE + WEST_TILE);
    try (Output output =
        Output.at(job.storage(), out, again ? Output.Policy.OVERWRITE : policy, List.of())) {
      output.begin(Map.of("command", "demo"));
      job.progress().stage("Scanning a simulated landscape twice");
      scan(output.result());
      ChangeSettings settings =
          ChangeSettings.of(BEFORE, AFTER).with(ChangeOptions.DEFAULTS.with("align", true));
      Summary summary = job.runOnOwnInputs(settings, output);
      List<Row> rows =
          rows(summary, ObjectRows.read(output.result(), Integer.MAX_VALUE, ObjectRows::flat));
      output.commit();
      return new Outcome(rows, summary.converged());
    }
  }

  /** The epochs are cut into tiles at different places, as two deliveries would be. */
  private static void scan(Folder folder) {
    Landscape landscape = new Landscape();
    write(Flight.FIRST.scan(landscape), 90, folder, BEFORE);
    write(Flight.SECOND.scan(landscape), 120, folder, AFTER);
  }

  private static void write(List<Echo> echoes, double cut, Folder folder, String epoch) {
    LasHeader header = LasHeader.of(0, Grid.of(0.001, WEST, SOUTH, 0)).with(Crs.parse(SYSTEM));
    for (String name : List.of(WEST_TILE, EAST_TILE)) {
      List<Echo> tile =
          echoes.stream().filter(echo -> (echo.x() < cut) == name.equals(WEST_TILE)).toList();
      folder.write(
          epoch + name,
          out -> {
            LasWriter writer = new LasWriter(header);
            writer.add(
                Map.of(
                    "x", column(tile, echo -> WEST + echo.x()),
                    "y", column(tile, echo -> SOUTH + echo.y()),
                    "z", column(tile, echo -> BASE + echo.z()),
                    "classification", column(tile, Echo::classification),
                    "return_number", column(tile, Echo::number),
                    "number_of_returns", column(tile, Echo::count)));
            writer.writeTo(out, Trailer.NONE);
          });
    }
  }

  private static double[] column(List<Echo> echoes, ToDoubleFunction<Echo> value) {
    return echoes.stream().mapToDouble(value).toArray();
  }

  private static List<Row> rows(Summary summary, List<JsonNode> objects) {
    String vector = "%+.2f, %+.2f, %+.2f m";
    Object[] offset = Streams.of(summary.tree().path("offset")).map(JsonNode::asDouble).toArray();
    Object[] planted = ArrayUtils.toObject(Flight.SECOND.offset());
    double[] course =
        Dense.plus(Landscape.BOULDER_AFTER.centre(), -1, Landscape.BOULDER_BEFORE.centre());
    return List.of(
        new Row("Offset between the scans", text(vector, planted), text(vector, offset)),
        SLIDE.row("Landslide, largest motion", "moved", objects, Dense.norm(Landscape.SLIP)),
        house("Demolished house", Landscape.DEMOLISHED, "removed", objects),
        house("New house", Landscape.BUILT, "appeared", objects),
        COURSE.row(
            "Displaced boulder",
            "displaced",
            objects,
            course[0],
            course[1],
            Math.toDegrees(Landscape.BOULDER_AFTER.angle())),
        new Row("Objects in all", "4", Integer.toString(objects.size())));
  }

  private static Row house(String what, House house, String kind, List<JsonNode> objects) {
    List<JsonNode> there =
        ListUtils.select(
            objects,
            one ->
                house.roof(one.path("x").asDouble() - WEST, one.path("y").asDouble() - SOUTH) > 0);
    return SIZE.row(what, kind, there, house.length() * house.width(), house.volume());
  }

  /** How some properties of an object are shown. */
  private record Figure(String format, List<String> properties) {
    /** The planted values beside those of the largest object of a kind. */
    Row row(String what, String kind, List<JsonNode> objects, Object... planted) {
      JsonNode found = IterableUtils.find(objects, one -> one.path("kind").asText().equals(kind));
      String shown =
          found == null
              ? "nothing"
              : text(
                  format, properties.stream().map(name -> found.path(name).asDouble()).toArray());
      return new Row(what, text(format, planted), shown);
    }
  }
}
