package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.jobs.transport.files.Selection;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The rows between two record starts of a text file. */
final class TextRows extends Rows {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|somme|totale|totaal):?");

  private final TextFile file;
  private final long start;
  private final long end;
  private final int width;
  private final InputStream in;
  private final RecordScanner scanner;

  /** For each column, its place among the selected numbers, or -1. */
  private final int[] selected;

  private boolean sawTotal;

  TextRows(TextFile file, long start, long end, Selection selection) throws IOException {
    super(file, selection);
    this.file = file;
    this.start = start;
    this.end = end;
    this.width = file.columns().size();
    this.selected = new int[width];
    Arrays.fill(selected, -1);
    for (int i = 0; i < values.length; i++) {
      selected[selection.numbers()[i]] = i;
    }
    this.in = file.encoding().text(file.file(), start, end);
    this.scanner = new RecordScanner(in, file.delimiter());
  }

  @Override
  boolean next() throws IOException {
    try {
      while (scanner.next()) {
        int filled = scanner.filled();
        if (filled > 0 && (start > 0 || scanner.offset() > file.dataStart()) && accept(filled)) {
          return true;
        }
      }
      return false;
    } catch (RecordScanner.Lost e) {
      String advice =
          end < file.file().size()
              ? "Mend it. If the quotes are right, gzip the file, so that it is read in one piece."
              : "Mend it.";
      throw new InputException(
          "%s, %s: %s. %s".formatted(file.file(), place(), e.getMessage(), advice), e);
    }
  }

  private boolean accept(int filled) throws IOException {
    if (scanner.count() == 1 && width > 1 && isNextCount()) {
      promised += Long.parseLong(scanner.text(0));
      return false;
    }
    if (scanner.count() < width || filled > width) {
      return refuse(
          ": the row has %s cells, but the table has %s columns."
              .formatted(scanner.count(), width));
    }
    if (scanner.isMisquoted()) {
      return refuse(
          ": text follows a closing quote. A quote within a quoted cell is written twice.");
    }
    int[] columns = selection.numbers();
    for (int i = 0; i < columns.length; i++) {
      int column = columns[i];
      values[i] = scanner.number(column, file.notation());
      if (Double.isNaN(values[i]) && i < selection.required()) {
        return refuse(inColumn(column) + noNumber(scanner.text(column)));
      }
    }
    return !isClosingTotal() || refuse(": the last row is a total, not a sample.");
  }

  /** Each scan of a PTS file starts with its count. At the file's end, that is a row cut short. */
  private boolean isNextCount() {
    return file.count() >= 0
        && scanner.text(0).matches("\\d{1,15}")
        && (end < file.file().size() || !scanner.isLast());
  }

  /** A row that cannot be data is a comment if it begins like one. */
  private boolean refuse(String fault) throws IOException {
    String first = scanner.text(0);
    boolean comment =
        (first.startsWith("#") || first.startsWith("//"))
            && (scanner.count() != width || first.matches("(?s)(#+|//)(\\s.*)?"));
    if (!comment) {
      reject(fault);
    }
    return false;
  }

  private String noNumber(String cell) {
    if (cell.isBlank()) {
      return "the cell is empty.";
    }
    String shown = "'" + ColumnNames.shown(cell) + "'";
    if (Notation.isNumber(cell)) {
      return "%s is not a number in a file with decimal %s; --decimal point or --decimal comma states the mark, and lets the other one group thousands."
          .formatted(shown, file.notation().mark() == '.' ? "points" : "commas");
    }
    return Text.isGarbled(cell)
        ? file.encoding().refusal(cell)
        : shown + " is not a finite number.";
  }

  /** Whether this is the file's last row, and the only one here that is labelled as a sum. */
  private boolean isClosingTotal() {
    if (sawTotal || "tsg".indexOf(scanner.initial(0) | 0x20) < 0 || end < file.file().size()) {
      return false;
    }
    sawTotal = TOTAL.matcher(scanner.text(0)).matches();
    return sawTotal && scanner.isLast();
  }

  @Override
  String text(int column) throws IOException {
    return new String(utf8(column), StandardCharsets.UTF_8);
  }

  @Override
  BigDecimal exact(int value) {
    return new BigDecimal(file.notation().plain(scanner.text(selection.numbers()[value])));
  }

  @Override
  void copy(int column, CsvWriter out) throws IOException {
    byte[] cell = utf8(column);
    boolean respell =
        selected[column] >= 0 && (file.notation().mark() != '.' || !Notation.isPlain(cell));
    out.text(
        respell
            ? file.notation().plain(scanner.text(column)).getBytes(StandardCharsets.UTF_8)
            : cell);
  }

  @Override
  void copy(int column, Group row, int field) throws IOException {
    if (selected[column] >= 0) {
      row.add(field, values[selected[column]]);
    } else {
      row.add(field, Binary.fromConstantByteArray(utf8(column)));
    }
  }

  /** Only the columns that we compute with become numbers, so that an id of 007 stays 007. */
  @Override
  Type parquetType(int column, String name) {
    return selected[column] >= 0
        ? Types.optional(PrimitiveTypeName.DOUBLE).named(name)
        : textType(name);
  }

  /** Only UTF-8 can tell a U+FFFD that the file holds from one that stands for other bytes. */
  private byte[] utf8(int column) throws IOException {
    byte[] cell = scanner.bytes(column);
    String text = new String(cell, StandardCharsets.UTF_8);
    if (Text.isGarbled(text) && !Arrays.equals(text.getBytes(file.encoding().charset()), cell)) {
      throw new InputException(
          file.file() + ", " + place() + inColumn(column) + file.encoding().refusal(text));
    }
    return cell;
  }

  /** A split learns its first line's number only when a message needs it. */
  @Override
  String place() throws IOException {
    try (var head =
        new LineNumberReader(
            new InputStreamReader(file.file().open(0, start), StandardCharsets.ISO_8859_1))) {
      IOUtils.consume(head);
      return "line " + (head.getLineNumber() + scanner.line());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
