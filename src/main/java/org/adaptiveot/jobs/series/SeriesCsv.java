package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.sources.tables.CsvWriter;

/** A series' objects or zones as a spreadsheet takes them. */
record SeriesCsv(List<String> columns, List<ObjectNode> rows) {
  static final String OBJECTS = "objects.csv";

  /** A row for each event. */
  static SeriesCsv ofObjects(DatedObjects objects) {
    List<ObjectNode> rows = objects.features().stream().map(ObjectRows::flat).toList();
    return new SeriesCsv(
        Stream.of(List.of("id"), GeoJson.PROPERTIES, ObjectLog.PROPERTIES)
            .flatMap(List::stream)
            .toList(),
        rows);
  }

  /** A row for each later epoch and zone, with the volumes since the first epoch. */
  static SeriesCsv ofZones(SeriesSummary summary) {
    List<ObjectNode> rows = new ArrayList<>();
    for (int k = 0; k < summary.epochs().size(); k++) {
      SeriesSummary.Epoch epoch = summary.epochs().get(k);
      JsonNode sinceFirst = epoch.sinceFirst();
      for (JsonNode zone : sinceFirst == null ? List.<JsonNode>of() : sinceFirst.path("zones")) {
        ObjectNode row = SeriesStore.JSON.createObjectNode().put("epoch", k);
        rows.add(flat(zone, "", row.put("epoch_name", epoch.name()).put("date", epoch.date())));
      }
    }
    List<String> columns = new ArrayList<>();
    rows.stream().limit(1).forEach(row -> row.fieldNames().forEachRemaining(columns::add));
    return new SeriesCsv(columns, rows);
  }

  void write(OutputStream out) throws IOException {
    CsvWriter csv = new CsvWriter(CsvWriter.Formulas.ESCAPED);
    columns.forEach(csv::text);
    csv.endRow();
    for (ObjectNode row : rows) {
      columns.forEach(column -> csv.text(text(row.path(column))));
      csv.endRow();
    }
    csv.drainForSpreadsheet(out);
  }

  private static String text(JsonNode value) {
    return value.isNumber()
        ? value.decimalValue().stripTrailingZeros().toPlainString()
        : value.asText("");
  }

  private static ObjectNode flat(JsonNode values, String prefix, ObjectNode row) {
    for (var field : values.properties()) {
      if (field.getValue().isObject()) {
        flat(field.getValue(), prefix + field.getKey() + "_", row);
      } else {
        row.set(prefix + field.getKey(), field.getValue());
      }
    }
    return row;
  }
}
