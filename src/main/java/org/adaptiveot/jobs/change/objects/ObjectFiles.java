package org.adaptiveot.jobs.change.objects;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.report.SiteReport;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tables.CsvWriter;
import org.adaptiveot.sources.tables.JsonTable;
import org.adaptiveot.survey.objects.Region;

/**
 * Writes objects.geojson and objects.csv, largest first. Each task sorts and formats a range of
 * volumes, and one more for each file strings their texts together.
 */
record ObjectFiles(GeoJson json, Folder parts, Folder result) implements Serializable {
  static final String CSV = "objects.csv";

  /** The objects from one bin of volume down to the next stretch's, after so many earlier ones. */
  private record Stretch(int firstBin, long earlier) implements Serializable {}

  /** Writes both files with about so many objects for each task, and returns the first objects. */
  List<Region> write(Engine engine, Partitioned<Region> regions, VolumeBins bins, int perTask) {
    List<Stretch> stretches = new ArrayList<>(List.of(new Stretch(Integer.MAX_VALUE, 0)));
    bins.ranks()
        .forEach(
            (bin, earlier) -> {
              if (earlier >= stretches.get(stretches.size() - 1).earlier() + perTask) {
                stretches.add(new Stretch(bin, earlier));
              }
            });
    List<Region> largest =
        regions
            .shuffle(region -> stretchOf(VolumeBins.binOf(region), stretches), stretches.size())
            .gather(stretches, (stretch, some) -> writePart(stretch, Partitioned.listed(some)))
            .collect();
    engine.each(List.of(GeoJson.NAME, CSV)).map(name -> join(name, stretches)).collect();
    return largest;
  }

  private static int stretchOf(int bin, List<Stretch> stretches) {
    return (int) stretches.stream().filter(stretch -> stretch.firstBin() >= bin).count() - 1;
  }

  private List<Region> writePart(Stretch stretch, List<Region> regions) {
    regions.sort(Region.LARGEST_FIRST);
    List<ObjectNode> features = new ArrayList<>();
    regions.forEach(
        one -> features.add(json.feature(stretch.earlier() + features.size() + 1, one)));
    parts.writeText(partName(GeoJson.NAME, stretch), GeoJson.lines(features));
    JsonTable table =
        new JsonTable(GeoJson.COLUMNS, features.stream().map(ObjectRows::flat).toList());
    parts.write(
        partName(CSV, stretch),
        out -> table.addTo(new CsvWriter(CsvWriter.Formulas.ESCAPED)).drainTo(out));

    return regions.stream()
        .limit(Math.max(0, SiteReport.MOST_OBJECTS - stretch.earlier()))
        .toList();
  }

  private String join(String name, List<Stretch> stretches) {
    boolean table = name.equals(CSV);
    String head = table ? String.join(",", GeoJson.COLUMNS) + "\n" : GeoJson.HEAD;
    result.write(
        name,
        out -> {
          out.write(head.getBytes(StandardCharsets.UTF_8));
          for (Stretch stretch : stretches) {
            try (InputStream in = parts.open(partName(name, stretch))) {
              in.transferTo(out);
            }
          }
          out.write((table ? "" : GeoJson.TAIL).getBytes(StandardCharsets.UTF_8));
        });
    return name;
  }

  private static String partName(String name, Stretch stretch) {
    return name + "/" + stretch.earlier();
  }
}
