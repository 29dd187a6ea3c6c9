package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.adaptiveot.sources.InputFile;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;

/** Consecutive rows of one file, which the driver or a task can read. */
public record Split(TableFile source, long from, long to) implements Serializable {
  static final int BATCH_ROWS = 4096;

  public InputFile file() {
    return source.file();
  }

  /**
   * Hands over the finite numbers of these columns, in order, as fresh {@code [column][row]}
   * arrays.
   *
   * @return how many bad rows were skipped
   */
  public long read(List<String> columns, Consumer<double[][]> batches) {
    return with(
        selection(columns, columns.size(), false),
        rows -> {
          for (double[][] batch = batch(rows, () -> {});
              batch[0].length > 0;
              batch = batch(rows, () -> {})) {
            batches.accept(batch);
          }
          return rows.skipped();
        });
  }

  /** The first batch alone. */
  public double[][] head(List<String> columns) {
    return with(selection(columns, columns.size(), false), rows -> batch(rows, () -> {}));
  }

  /**
   * Hands over each row's numbers, and then what each lacks of a whole number beyond 2^53.
   *
   * @param required how many columns, from the first, must hold a number; the rest may be NaN
   * @return how many bad rows were skipped
   */
  public long readExactly(List<String> columns, int required, IOConsumer<double[]> each) {
    double[] row = new double[2 * columns.size()];
    IOConsumer<Rows> widen =
        rows -> {
          for (int i = 0; i < rows.values.length; i++) {
            row[i] = rows.values[i];
            boolean wide = Math.abs(row[i]) >= 0x1p53 && Double.isFinite(row[i]);
            row[rows.values.length + i] =
                wide ? rows.exact(i).subtract(new BigDecimal(row[i])).doubleValue() : 0;
          }
          each.accept(row);
        };
    return with(selection(columns, required, false), rows -> rows.forEach(widen));
  }

  /** Hands over each row's text in one column, or none without one, and its numbers in others. */
  public void readLabelled(
      List<String> columns, @Nullable String label, BiConsumer<String, double[]> each) {
    int place = label == null ? -1 : ColumnNames.place(label, source);
    IOConsumer<Rows> hand =
        rows -> each.accept(place < 0 ? "" : rows.text(place), rows.values.clone());
    with(selection(columns, columns.size(), true), rows -> rows.forEach(hand));
  }

  /** The points that the counts among these rows promise, less the rows. */
  long shortfall() {
    return with(
        selection(List.of(), 0, false),
        rows -> {
          long skipped = rows.forEach(row -> row.promised--);
          return rows.promised - skipped;
        });
  }

  /** The numbers of the next rows; none at the end. */
  static double[][] batch(Rows rows, IORunnable eachRow) throws IOException {
    double[] values = rows.values;
    double[][] batch = new double[values.length][BATCH_ROWS];
    int size = 0;
    for (; size < BATCH_ROWS && rows.next(); size++) {
      for (int column = 0; column < values.length; column++) {
        batch[column][size] = values[column];
      }
      eachRow.run();
    }
    for (int column = 0; size < BATCH_ROWS && column < values.length; column++) {
      batch[column] = Arrays.copyOf(batch[column], size);
    }
    return batch;
  }

  Rows.Selection selection(List<String> columns, int required, boolean copying) {
    int[] places = columns.stream().mapToInt(name -> ColumnNames.place(name, source)).toArray();
    return new Rows.Selection(places, required, copying);
  }

  Rows rows(Rows.Selection selection) {
    try {
      return source.rows(from, to, selection);
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }

  private <T> T with(Rows.Selection selection, IOFunction<Rows, T> work) {
    try (Rows rows = rows(selection)) {
      return work.apply(rows);
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }
}
