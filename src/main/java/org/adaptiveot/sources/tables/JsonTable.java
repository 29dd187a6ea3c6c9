package org.adaptiveot.sources.tables;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Rows of JSON as a spreadsheet takes them. A cell that a row lacks is empty.
 *
 * @param columns each one's path within a row: {@code ground/cut} is headed {@code ground_cut}
 */
public record JsonTable(List<String> columns, List<? extends JsonNode> rows) {
  public void write(OutputStream out) throws IOException {
    CsvWriter csv = new CsvWriter(CsvWriter.Formulas.ESCAPED);
    columns.forEach(path -> csv.text(path.replace('/', '_')));
    csv.endRow();
    addTo(csv).drainForSpreadsheet(out);
  }

  /** Adds the rows without a header. */
  public CsvWriter addTo(CsvWriter csv) {
    for (JsonNode row : rows) {
      for (String path : columns) {
        JsonNode cell = row.at("/" + path);
        csv.text(
            cell.isNumber()
                ? cell.decimalValue().stripTrailingZeros().toPlainString()
                : cell.asText(""));
      }
      csv.endRow();
    }
    return csv;
  }
}
