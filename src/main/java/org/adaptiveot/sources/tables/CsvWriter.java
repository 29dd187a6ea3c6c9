package org.adaptiveot.sources.tables;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Gathers rows of RFC 4180 CSV, in UTF-8 with line feeds, until they are drained to a stream. */
public final class CsvWriter {
  /** What becomes of text that a spreadsheet would run. */
  public enum Formulas {
    /** An apostrophe goes before it. */
    ESCAPED,
    RAW
  }

  private final Formulas formulas;
  private byte[] buffer = new byte[1 << 12];
  private int size;
  private boolean inRow;

  public CsvWriter(Formulas formulas) {
    this.formulas = formulas;
  }

  public void text(String cell) {
    text(cell.getBytes(StandardCharsets.UTF_8));
  }

  void text(byte[] cell) {
    beginCell(2 * cell.length + 3);
    boolean quote = cell.length > 0 && (cell[0] == ' ' || cell[cell.length - 1] == ' ');
    for (byte b : cell) {
      // A spreadsheet may cut at semicolons or tabs, and would run what follows one.
      quote |= b == ',' || b == '"' || b == '\n' || b == '\r' || b == ';' || b == '\t';
    }
    if (quote) {
      buffer[size++] = '"';
    }
    if (formulas == Formulas.ESCAPED && isFormula(cell)) {
      buffer[size++] = '\'';
    }
    for (byte b : cell) {
      buffer[size++] = b;
      if (b == '"') {
        buffer[size++] = b;
      }
    }
    if (quote) {
      buffer[size++] = '"';
    }
  }

  /** The shortest digits that read back as the same double. */
  public void number(double value) {
    literal(NumberOutput.toString(value, true));
  }

  /** ASCII of our own making, which needs neither quotes nor escaping. */
  void literal(String cell) {
    beginCell(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      buffer[size++] = (byte) cell.charAt(i);
    }
  }

  public void endRow() {
    reserve(1);
    buffer[size++] = '\n';
    inRow = false;
  }

  public void drainTo(OutputStream out) throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }

  /** Drains a whole file. Without a byte-order mark, Excel reads all but ASCII in a code page. */
  public void drainForSpreadsheet(OutputStream out) throws IOException {
    if (IntStream.range(0, size).anyMatch(i -> buffer[i] < 0)) {
      out.write("\uFEFF".getBytes(StandardCharsets.UTF_8));
    }
    drainTo(out);
  }

  /** Takes out the cells of the row that has been begun. */
  byte[] takeCells() {
    byte[] cells = Arrays.copyOf(buffer, size);
    size = 0;
    inRow = false;
    return cells;
  }

  /** Appends what {@link #takeCells} gave. */
  void cells(byte[] cells) {
    beginCell(cells.length);
    System.arraycopy(cells, 0, buffer, size, cells.length);
    size += cells.length;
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
              && !Notation.isNumber(new String(cell, StandardCharsets.UTF_8));
      default -> false;
    };
  }

  private void beginCell(int bytes) {
    reserve(bytes + 1);
    if (inRow) {
      buffer[size++] = ',';
    }
    inRow = true;
  }

  private void reserve(int bytes) {
    if (size + bytes > buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(size + bytes, 2 * buffer.length));
    }
  }
}
