package org.adaptiveot.jobs.change.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.DoubleStream;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tables.CsvWriter;

/** zones.csv: the summary's zones, one on each row. */
public record ZoneTable(List<Summary.Zone> zones) {
  public static final String NAME = "zones.csv";

  private static final List<String> KEYS =
      List.of("cut", "fill", "net", "changed", "cut_uncertainty", "fill_uncertainty");

  /** Writes the file, if there are zones. */
  public void writeTo(Folder result) {
    if (!zones.isEmpty()) {
      result.write(NAME, this::write);
    }
  }

  private void write(OutputStream out) throws IOException {
    if (zones.stream().flatMapToInt(zone -> zone.name().chars()).anyMatch(c -> c > 127)) {
      // Without the mark, Excel reads the names in a code page.
      out.write("\uFEFF".getBytes(StandardCharsets.UTF_8));
    }
    CsvWriter csv = new CsvWriter(CsvWriter.Formulas.ESCAPED);
    csv.text("name");
    KEYS.forEach(csv::text);
    KEYS.forEach(key -> csv.text("ground_" + key));
    csv.text("area");
    csv.text("compared_area");
    csv.endRow();
    for (Summary.Zone zone : zones) {
      Summary.GroundVolumes ground = zone.ground();
      csv.text(zone.name());
      DoubleStream.of(
              zone.cut(),
              zone.fill(),
              zone.net(),
              zone.changed(),
              zone.cutUncertainty(),
              zone.fillUncertainty(),
              ground.cut(),
              ground.fill(),
              ground.net(),
              ground.changed(),
              ground.cutUncertainty(),
              ground.fillUncertainty(),
              zone.area(),
              zone.comparedArea())
          .forEach(csv::number);
      csv.endRow();
    }
    csv.drainTo(out);
  }
}
