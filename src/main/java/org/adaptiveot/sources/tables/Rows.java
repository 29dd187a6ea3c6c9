package org.adaptiveot.sources.tables;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import org.adaptiveot.core.InputException;
import org.apache.commons.io.function.IOConsumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** A cursor over the usable rows of one split. Columns are counted as in its file. */
abstract class Rows implements Closeable {
  /**
   * What to read.
   *
   * @param numbers the columns to parse
   * @param required how many of those, from the first, must not be missing; the rest may be NaN
   * @param copying whether the other cells will be asked for
   */
  record Selection(int[] numbers, int required, boolean copying) {}

  final Selection selection;

  /** The selected numbers of the current row. */
  final double[] values;

  /** The sum of the counts of points that have been passed. */
  long promised;

  private final TableFile file;
  private long skipped;

  Rows(TableFile file, Selection selection) {
    this.file = file;
    this.selection = selection;
    this.values = new double[selection.numbers.length];
  }

  abstract boolean next() throws IOException;

  /** A flat cell of the current row; empty if it is null. */
  abstract String text(int column) throws IOException;

  /** One of {@link #values} with all its digits. */
  abstract BigDecimal exact(int value);

  /** Writes a cell of the current row as it stands in the file. */
  abstract void copy(int column, CsvWriter out) throws IOException;

  /** Sets a field, of {@link #parquetType}, to a cell of the current row. */
  abstract void copy(int column, Group row, int field) throws IOException;

  abstract Type parquetType(int column, String name);

  /** The current row's place for a message: "line 12". */
  abstract String place() throws IOException;

  static Type textType(String name) {
    return Types.optional(PrimitiveTypeName.BINARY)
        .as(LogicalTypeAnnotation.stringType())
        .named(name);
  }

  /** Visits the remaining rows, and tells how many bad ones were skipped. */
  final long forEach(IOConsumer<Rows> visitor) throws IOException {
    while (next()) {
      visitor.accept(this);
    }
    return skipped;
  }

  final long skipped() {
    return skipped;
  }

  /** Counts the current row as skipped, or refuses the file. */
  final void reject(String fault) throws IOException {
    if (file.options().badRows() == TableOptions.BadRows.REFUSE) {
      throw new InputException(
          "%s, %s%s Mend it, or pass --skip-bad-rows.".formatted(file.file(), place(), fault));
    }
    skipped++;
  }

  /** The start of a fault that lies in one cell. */
  final String inColumn(int column) {
    String name = ColumnNames.shown(file.columns().get(column).name());
    return ", column " + (column + 1) + " (" + name + "): ";
  }
}
