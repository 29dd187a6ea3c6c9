package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adaptiveot.sources.InputFile;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Consecutive rows of one file, which the driver or a task can read. */
public final class Split implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int BATCH_ROWS = 4096;

  private final TableFile file;
  private final long from;
  private final long to;

  Split(TableFile file, long from, long to) {
    this.file = file;
    this.from = from;
    this.to = to;
  }

  public InputFile file() {
    return file.file();
  }

  /**
   * Hands over the finite numbers of these columns, in order, as fresh {@code [column][row]}
   * arrays.
   *
   * @return how many bad rows were skipped
   */
  public long read(List<String> columns, Consumer<double[][]> batches) {
    return readWhile(
        columns,
        List.of(),
        batch -> {
          batches.accept(batch);
          return true;
        });
  }

  /** The same until told to stop, with further columns in which a cell without a number is NaN. */
  public long readWhile(
      List<String> columns, List<String> optional, Predicate<double[][]> batches) {
    int[] places =
        Stream.concat(columns.stream(), optional.stream())
            .mapToInt(name -> ColumnNames.place(name, file))
            .toArray();
    try (Rows rows = rows(new Rows.Selection(places, columns.size(), false))) {
      double[][] batch;
      do {
        batch = batch(rows, () -> {});
      } while (batch[0].length > 0 && batches.test(batch));
      return rows.skipped();
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }

  /** Hands over each row's text in one column, or none without one, and its numbers in others. */
  public void readLabelled(
      List<String> columns, @Nullable String label, BiConsumer<String, double[]> each) {
    int[] places = columns.stream().mapToInt(name -> ColumnNames.place(name, file)).toArray();
    try (Rows rows = rows(new Rows.Selection(places, places.length, true))) {
      while (rows.next()) {
        String text = "";
        if (label != null) {
          int column = ColumnNames.place(label, file);
          Group cell = new SimpleGroup(new MessageType("row", rows.parquetType(column, label)));
          rows.copy(column, cell, 0);
          text = cell.getFieldRepetitionCount(0) == 0 ? "" : cell.getValueToString(0, 0);
        }
        each.accept(text, rows.values.clone());
      }
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }

  /** The points that the counts among these rows promise, less the rows. */
  long shortfall() {
    try (Rows rows = rows(new Rows.Selection(new int[0], 0, false))) {
      long found = 0;
      while (rows.next()) {
        found++;
      }
      return rows.promised - found - rows.skipped();
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }

  /** What is done at each row of a batch. */
  @FunctionalInterface
  interface Visitor {
    void visit() throws IOException;
  }

  /** The numbers of the next rows; none at the end. */
  static double[][] batch(Rows rows, Visitor eachRow) throws IOException {
    double[] values = rows.values;
    double[][] batch = new double[values.length][BATCH_ROWS];
    int size = 0;
    for (; size < BATCH_ROWS && rows.next(); size++) {
      for (int column = 0; column < values.length; column++) {
        batch[column][size] = values[column];
      }
      eachRow.visit();
    }
    for (int column = 0; size < BATCH_ROWS && column < values.length; column++) {
      batch[column] = Arrays.copyOf(batch[column], size);
    }
    return batch;
  }

  TableFile source() {
    return file;
  }

  Rows rows(Rows.Selection selection) throws IOException {
    return file.rows(from, to, selection);
  }
}
