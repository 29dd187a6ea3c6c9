package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Cuts UTF-8 into records and cells without copying it. Quotes follow RFC 4180, any line end ends a
 * record, and blanks around a cell are dropped.
 */
public final class RecordScanner {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final byte BLANKS = ' ';

  static final int MAX_RECORD_BYTES = 16 << 20;
  private static final byte END_OF_FILE_MARK = 0x1a;

  /** Text that cannot be cut into records, so that no row after it can be trusted. */
  public static final class Lost extends IOException {
    private static final long serialVersionUID = 1L;

    Lost(String reason) {
      super(reason);
    }
  }

  private final InputStream in;
  private final byte delimiter;
  private byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private boolean drained;
  private long consumed;

  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int count;
  private boolean misquoted;
  private int breaks;
  private long line;
  private long nextLine = 1;

  public RecordScanner(InputStream in, byte delimiter) {
    this.in = in;
    this.delimiter = delimiter;
  }

  public boolean next() throws IOException {
    line = nextLine;
    while (position < limit || !drained) {
      int end = scan();
      if (end >= 0) {
        if (misquoted && breaks > 0) {
          throw new Lost("a quote opens a cell and is not closed at a cell's end");
        }
        position = end;
        nextLine = line + breaks + 1;
        return true;
      }
      refill();
    }
    return false;
  }

  /** The line on which the record begins, from 1. */
  public long line() {
    return line;
  }

  /** How many bytes precede the next record. */
  public long offset() {
    return consumed + position;
  }

  /** Whether only blank rows follow. */
  boolean isLast() {
    for (int at = position; at < limit; at++) {
      byte b = buffer[at];
      if (b != delimiter && b != '\n' && b != '\r' && !isBlank(b)) {
        return false;
      }
    }
    return drained;
  }

  public int count() {
    return count;
  }

  /** The count without the empty cells at the end; 0 for a blank row. */
  int filled() {
    if (count == 1 && quoted[0]) {
      return 1; // how writers tell one empty cell from a blank line
    }
    int filled = count;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  /** Whether text follows a closing quote. */
  boolean isMisquoted() {
    return misquoted;
  }

  boolean isQuoted(int cell) {
    return quoted[cell];
  }

  /** NaN if the cell is no number. */
  double number(int cell, Notation notation) {
    return notation.parse(buffer, starts[cell], ends[cell]);
  }

  /** The first byte of a cell that is not empty, or 0. */
  int initial(int cell) {
    return starts[cell] < ends[cell] ? buffer[starts[cell]] : 0;
  }

  /** A cell with its doubled quotes made single. */
  byte[] bytes(int cell) {
    byte[] bytes = Arrays.copyOfRange(buffer, starts[cell], ends[cell]);
    if (!quoted[cell]) {
      return bytes;
    }
    int length = 0;
    for (int i = 0; i < bytes.length; i += buffer[starts[cell] + i] == '"' ? 2 : 1) {
      bytes[length++] = bytes[i];
    }
    return Arrays.copyOf(bytes, length);
  }

  /** A cell as text, with U+FFFD for bytes that are no UTF-8. */
  public String text(int cell) {
    return new String(bytes(cell), StandardCharsets.UTF_8);
  }

  /** Finds the cells of the record at {@code position}; returns its end, or -1 to ask for more. */
  private int scan() throws Lost {
    byte[] text = buffer;
    int stop = limit;
    int at = position;
    count = 0;
    breaks = 0;
    misquoted = false;
    while (true) {
      at = afterBlanks(at);
      int closing = at < stop && text[at] == '"' ? closingQuote(at + 1) : at - 1;
      if (closing == stop) {
        return -1;
      }
      int start = at;
      at = endOfCell(closing + 1);
      int end = at;
      while (end > start && isBlank(text[end - 1])) {
        end--;
      }
      if (closing >= start) {
        misquoted |= end != closing + 1;
        add(start + 1, closing, true);
      } else if (end > start || delimiter != BLANKS) {
        add(start, end, false);
      }
      if (at + 1 >= stop && !drained) {
        return -1;
      }
      if (at == stop) {
        return at;
      }
      byte mark = text[at++];
      if (mark == '\n' || mark == '\r') {
        return mark == '\r' && at < stop && text[at] == '\n' ? at + 1 : at;
      }
    }
  }

  private int afterBlanks(int from) {
    int at = from;
    while (at < limit && isBlank(buffer[at])) {
      at++;
    }
    return at;
  }

  private int endOfCell(int from) {
    byte[] text = buffer;
    int stop = limit;
    byte mark = delimiter;
    byte other = mark == BLANKS ? (byte) '\t' : mark;
    for (int at = from; at < stop; at++) {
      byte b = text[at];
      if (b == mark || (b <= '\r' && (b == '\n' || b == '\r' || b == other))) {
        return at;
      }
    }
    return stop;
  }

  /** The place of the quote that ends a cell, or {@code limit} to ask for more. */
  private int closingQuote(int from) throws Lost {
    for (int at = from; at < limit; at++) {
      byte b = buffer[at];
      if (b == '"') {
        if (at + 1 == limit || buffer[at + 1] != '"') {
          return at;
        }
        at++;
      } else if (b == '\r' || (b == '\n' && buffer[at - 1] != '\r')) {
        breaks++;
      }
    }
    if (drained) {
      throw new Lost("a quote opens a cell and is never closed");
    }
    return limit;
  }

  private boolean isBlank(byte b) {
    return b <= ' ' && (b == ' ' || (b == '\t' && delimiter != '\t') || b == END_OF_FILE_MARK);
  }

  private void add(int start, int end, boolean inQuotes) throws Lost {
    if (count == starts.length) {
      if (count >= TableFile.MAX_COLUMNS) {
        throw new Lost("the row has more than " + TableFile.MAX_COLUMNS + " cells");
      }
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      quoted = Arrays.copyOf(quoted, 2 * count);
    }
    starts[count] = start;
    ends[count] = end;
    quoted[count++] = inQuotes;
  }

  private void refill() throws IOException {
    int kept = limit - position;
    if (kept == MAX_RECORD_BYTES) {
      throw new Lost("the row is longer than 16 MiB, or a quote in it is never closed");
    }
    byte[] target = kept == buffer.length ? new byte[2 * kept] : buffer;
    System.arraycopy(buffer, position, target, 0, kept);
    buffer = target;
    consumed += position;
    position = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - kept);
    drained = limit < buffer.length;
  }
}
