package org.adaptiveot.jobs.transport.files;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.transport.files.PlannedFile.Piece;
import org.adaptiveot.sources.tables.CsvWriter;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.ParquetTable;
import org.adaptiveot.sources.tables.TableCopy.Counts;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/** Writes parts as a table of nothing but numbers. NaN becomes an empty cell. */
public record NumberTable(List<Column> columns, Formulas formulas) implements Serializable {
  /** A column, and whether its numbers are whole. */
  public record Column(String name, boolean whole) implements Serializable {}

  @FunctionalInterface
  private interface RowWriter {
    void write(double[][] batch, int row) throws IOException;
  }

  /** One CSV file, or Parquet files for any other form. */
  public List<PlannedFile> plan(List<Part> parts, Form form) {
    List<Piece> pieces = new ArrayList<>();
    if (form != Form.CSV) {
      parts.forEach(part -> pieces.add(out -> writeParquet(part, out)));
      return PlannedFile.parquet(pieces);
    }
    pieces.add(this::writeHeader);
    parts.forEach(part -> pieces.add(out -> writeCsv(part, out)));
    return List.of(PlannedFile.endToEnd("", pieces));
  }

  private Counts writeHeader(OutputStream out) throws IOException {
    CsvWriter csv = new CsvWriter(formulas);
    columns.forEach(column -> csv.text(column.name()));
    csv.endRow();
    csv.drainTo(out);
    return Counts.NONE;
  }

  private Counts writeCsv(Part part, OutputStream out) {
    CsvWriter csv = new CsvWriter(formulas);
    return eachRow(
        part,
        (batch, row) -> {
          for (int j = 0; j < batch.length; j++) {
            double value = batch[j][row];
            if (Double.isNaN(value)) {
              csv.text("");
            } else if (columns.get(j).whole()) {
              csv.text(Long.toString((long) value));
            } else {
              csv.number(value);
            }
          }
          csv.endRow();
          csv.drainTo(out);
        });
  }

  private Counts writeParquet(Part part, OutputStream out) throws IOException {
    Types.MessageTypeBuilder fields = Types.buildMessage();
    for (Column column : columns) {
      fields
          .optional(column.whole() ? PrimitiveTypeName.INT64 : PrimitiveTypeName.DOUBLE)
          .named(column.name());
    }
    MessageType schema = fields.named("table");
    try (ParquetTable writer = new ParquetTable(schema, Map.of(), out)) {
      return eachRow(part, (batch, row) -> writer.row(record(schema, batch, row)));
    }
  }

  private Group record(MessageType schema, double[][] batch, int row) {
    Group record = new SimpleGroup(schema);
    for (int j = 0; j < batch.length; j++) {
      double value = batch[j][row];
      if (Double.isNaN(value)) {
        continue;
      }
      if (columns.get(j).whole()) {
        record.add(j, (long) value);
      } else {
        record.add(j, value);
      }
    }
    return record;
  }

  private static Counts eachRow(Part part, RowWriter writer) {
    long[] rows = {0};
    long skipped =
        part.reader()
            .read(
                batch -> {
                  try {
                    for (int row = 0; row < batch[0].length; row++) {
                      writer.write(batch, row);
                    }
                  } catch (IOException e) {
                    throw new UncheckedIOException("Cannot write the output: " + e.getMessage(), e);
                  }
                  rows[0] += batch[0].length;
                });
    return new Counts(rows[0], skipped);
  }
}
