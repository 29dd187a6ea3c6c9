package org.adaptiveot.jobs.transport.files;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.transport.files.PlannedFile.Piece;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.Split;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableCopy;
import org.adaptiveot.sources.tables.TableCopy.Counts;

/** Text or Parquet. */
record TableInput(String name, Table table) implements Input {
  private static final int USUAL_CELL_BYTES = 10;

  @Override
  public boolean isCloud() {
    return table.files().get(0).path().getName().matches("(?is).*\\.(xyz|pts)(\\.gz)?")
        && COORDINATES.stream().allMatch(table::has);
  }

  @Override
  public List<String> numericColumns() {
    return table.numericColumns();
  }

  @Override
  public boolean has(String column) {
    return table.has(column);
  }

  @Override
  public String column(String column) {
    return table.column(column);
  }

  @Override
  public List<Part> parts(List<String> columns) {
    return table.splits().stream()
        .map(split -> new Part(split.file().toString(), batches -> split.read(columns, batches)))
        .toList();
  }

  @Override
  public long roughRows() {
    return 1 + table.bytes() / USUAL_CELL_BYTES / table.columns().size();
  }

  @Override
  public String fingerprint() {
    return InputFile.fingerprint(table.files());
  }

  @Override
  public List<PlannedFile> copy(Addition addition, Form form, Formulas formulas) {
    TableCopy copy =
        new TableCopy(table, addition.inputs(), addition.names(), addition.computation());
    List<Piece> pieces = new ArrayList<>();
    return switch (form) {
      case CSV -> {
        pieces.add(
            out -> {
              copy.writeCsvHeader(formulas, out);
              return Counts.NONE;
            });
        for (Split split : table.splits()) {
          pieces.add(out -> copy.writeCsv(split, formulas, out));
        }
        yield List.of(PlannedFile.endToEnd("", pieces));
      }
      case PARQUET, FOLDER -> {
        table.splits().forEach(split -> pieces.add(out -> copy.writeParquet(split, out)));
        yield PlannedFile.parquet(pieces);
      }
      case LAS, COPC, LAZ ->
          throw new InputException(
              name + " is a table, whose columns LAS cannot keep. Write .csv or .parquet instead.");
    };
  }
}
