package org.adaptiveot.sources.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.io.output.UnsynchronizedByteArrayOutputStream;
import org.apache.commons.lang3.ArrayUtils;

/** Gathers rows of RFC 4180 CSV, in UTF-8 with line feeds, until they are drained to a stream. */
public final class CsvWriter {
  /** What becomes of text that a spreadsheet would run. */
  public enum Formulas {
    /** An apostrophe goes before it. */
    ESCAPED,
    RAW
  }

  private final Formulas formulas;
  private final UnsynchronizedByteArrayOutputStream buffer =
      UnsynchronizedByteArrayOutputStream.builder().get();
  private boolean inRow;

  public CsvWriter(Formulas formulas) {
    this.formulas = formulas;
  }

  public void text(String cell) {
    text(cell.getBytes(UTF_8));
  }

  void text(byte[] cell) {
    boolean quote = cell.length > 0 && (cell[0] == ' ' || cell[cell.length - 1] == ' ');
    for (byte b : cell) {
      // A spreadsheet may cut at semicolons or tabs, and would run what follows one.
      quote |= b == ',' || b == '"' || b == '\n' || b == '\r' || b == ';' || b == '\t';
    }
    byte[] safe =
        formulas == Formulas.ESCAPED && isFormula(cell)
            ? ArrayUtils.addFirst(cell, (byte) '\'')
            : cell;
    cells(quote ? quoted(safe) : safe);
  }

  private static byte[] quoted(byte[] cell) {
    return ('"' + new String(cell, UTF_8).replace("\"", "\"\"") + '"').getBytes(UTF_8);
  }

  /** The shortest digits that read back as the same double. */
  public void number(double value) {
    literal(NumberOutput.toString(value, true));
  }

  /** ASCII of our own making, which needs neither quotes nor escaping. */
  void literal(String cell) {
    cells(cell.getBytes(UTF_8));
  }

  public void endRow() {
    buffer.write('\n');
    inRow = false;
  }

  public void drainTo(OutputStream out) throws IOException {
    buffer.writeTo(out);
    buffer.reset();
  }

  /** Drains a whole file. Without a byte-order mark, Excel reads all but ASCII in a code page. */
  public void drainForSpreadsheet(OutputStream out) throws IOException {
    if (buffer.toString(UTF_8).length() < buffer.size()) {
      out.write("\uFEFF".getBytes(UTF_8));
    }
    drainTo(out);
  }

  /** Takes out the cells of the row that has been begun. */
  byte[] takeCells() {
    byte[] cells = buffer.toByteArray();
    buffer.reset();
    inRow = false;
    return cells;
  }

  /** Appends what {@link #takeCells} gave. */
  void cells(byte[] cells) {
    if (inRow) {
      buffer.write(',');
    }
    inRow = true;
    buffer.write(cells, 0, cells.length);
  }

  private static boolean isFormula(byte[] cell) {
    int at = 0;
    while (at < cell.length && (cell[at] == ' ' || cell[at] == '\n')) {
      at++;
    }
    if (at == cell.length) {
      return false;
    }
    return switch (cell[at]) {
      case '=', '@', '\t', '\r' -> true;
      case '+', '-' ->
          cell.length > at + 1
              && Double.isNaN(Notation.PLAIN.parse(cell, at, cell.length))
              && !Notation.isNumber(new String(cell, UTF_8));
      default -> false;
    };
  }
}
