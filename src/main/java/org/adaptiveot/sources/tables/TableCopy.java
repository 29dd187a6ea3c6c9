package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.IOTriConsumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * Copies a table's rows, split by split, with computed columns after its own. A computed column
 * replaces one of the same name. The header and the splits' CSV, in order, make one file.
 */
public record TableCopy(
    List<String> columns, List<String> inputs, List<String> added, Computation computation)
    implements Serializable {

  /** Computes the added columns of a batch from its input columns, both {@code [column][row]}. */
  @FunctionalInterface
  public interface Computation extends Serializable {
    double[][] apply(double[][] inputs);
  }

  /** How many rows were written, and how many bad ones left out. */
  public record Counts(long rows, long skipped) implements Serializable {
    public static final Counts NONE = new Counts(0, 0);

    public Counts plus(Counts other) {
      return new Counts(rows + other.rows, skipped + other.skipped);
    }
  }

  public TableCopy(Table table, List<String> inputs, List<String> added, Computation computation) {
    this(
        table.columns(),
        inputs.stream().map(table::column).toList(),
        List.copyOf(added),
        computation);
  }

  public void writeCsvHeader(Formulas formulas, OutputStream out) throws IOException {
    CsvWriter csv = new CsvWriter(formulas);
    kept().mapToObj(columns::get).forEach(csv::text);
    added.forEach(csv::text);
    csv.endRow();
    csv.drainTo(out);
  }

  /** Writes a split's rows without a header. */
  public Counts writeCsv(Split split, Formulas formulas, OutputStream out) throws IOException {
    int[] places = places(split);
    CsvWriter own = new CsvWriter(formulas);
    CsvWriter csv = new CsvWriter(formulas);
    try (Rows rows = split.rows(split.selection(inputs, inputs.size(), true))) {
      return copy(
          split,
          rows,
          () -> {
            for (int place : places) {
              rows.copy(place, own);
            }
            return own.takeCells();
          },
          (cells, values, row) -> {
            if (places.length > 0) {
              csv.cells(cells);
            }
            for (double[] column : values) {
              csv.number(column[row]);
            }
            csv.endRow();
            if (row % 256 == 0 || row == values[0].length - 1) {
              csv.drainTo(out);
            }
          });
    }
  }

  /** Writes a split's rows as one Parquet file. The stream stays open. */
  public Counts writeParquet(Split split, OutputStream out) throws IOException {
    int[] places = places(split);
    try (Rows rows = split.rows(split.selection(inputs, inputs.size(), true))) {
      MessageType schema = schema(rows, places);
      try (ParquetTable writer = new ParquetTable(schema, Map.of(), out)) {
        return copy(
            split,
            rows,
            () -> {
              Group record = new SimpleGroup(schema);
              for (int field = 0; field < places.length; field++) {
                rows.copy(places[field], record, field);
              }
              return record;
            },
            (record, values, row) -> {
              for (int i = 0; i < values.length; i++) {
                record.add(places.length + i, values[i][row]);
              }
              writer.row(record);
            });
      }
    }
  }

  /** The keeper holds a row's own cells, until the emitter gets them with their batch and place. */
  private <R> Counts copy(
      Split split, Rows rows, IOSupplier<R> keeper, IOTriConsumer<R, double[][], Integer> emitter)
      throws IOException {
    List<R> waiting = new ArrayList<>();
    long written = 0;
    while (true) {
      double[][] batch;
      try {
        batch = Split.batch(rows, () -> waiting.add(keeper.get()));
      } catch (IOException e) {
        throw split.file().unreadable(e);
      }
      if (waiting.isEmpty()) {
        return new Counts(written, rows.skipped());
      }
      double[][] values = computation.apply(batch);
      for (int row = 0; row < waiting.size(); row++) {
        emitter.accept(waiting.get(row), values, row);
      }
      written += waiting.size();
      waiting.clear();
    }
  }

  /** The columns that no computed one replaces. */
  private IntStream kept() {
    return IntStream.range(0, columns.size())
        .filter(i -> added.stream().noneMatch(name -> ColumnNames.match(name, columns.get(i))));
  }

  private int[] places(Split split) {
    int[] all = ColumnNames.places(columns, split.source());
    return kept().map(i -> all[i]).toArray();
  }

  /** Parquet needs a name for every column, and no name twice. */
  private MessageType schema(Rows rows, int[] places) {
    int[] kept = kept().toArray();
    List<Type> fields = new ArrayList<>();
    Set<String> taken = new HashSet<>(added);
    for (int i = 0; i < places.length; i++) {
      String name = columns.get(kept[i]);
      while (name.isEmpty() || !taken.add(name)) {
        name = (name.isEmpty() ? "column" : name + "_") + (kept[i] + 1);
      }
      fields.add(rows.parquetType(places[i], name));
    }
    added.forEach(name -> fields.add(Types.optional(PrimitiveTypeName.DOUBLE).named(name)));
    return new MessageType("table", fields);
  }
}
