package org.adaptiveot.sources.points;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.tables.ColumnNames;
import org.adaptiveot.sources.tables.Notation;

/**
 * Reads the numbers that a program printed below a header, in lines of any length. The header says
 * how many there are, so a separator that is taken wrongly shows in the count.
 */
public final class NumberReader implements Closeable {
  private static final int LONGEST_WORD = 400;
  private static final int MOST_IN_A_LINE = 1 << 20;
  private static final int END_OF_FILE_MARK = 0x1a;

  /** As C's libraries print them. */
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[-+]?(nan(\\(\\w*\\))?|inf(inity)?|1[.,]#(ind|inf|[qs]nan)0*)");

  private final NumberText text;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private final byte[] word = new byte[LONGEST_WORD];
  private double[] values = new double[16];
  private long consumed;
  private int position;
  private int limit;
  private int length;
  private long lineEnds;
  private Notation notation;
  private boolean markSeen;

  NumberReader(NumberText text, InputStream in) {
    this.text = text;
    this.in = in;
    markSeen = text.comma() == NumberText.Comma.GROUPS_THOUSANDS;
    notation = new Notation('.', markSeen);
  }

  /** A header's number, with either decimal mark. NaN if it is none, or is not finite. */
  public static double parse(String word) {
    byte[] bytes = word.replace(',', '.').getBytes(StandardCharsets.UTF_8);
    return Notation.PLAIN.parse(bytes, 0, bytes.length);
  }

  /** Whether a word spells NaN or infinity. */
  public static boolean isNotFinite(String word) {
    return NOT_FINITE.matcher(word).matches();
  }

  /** Moves to the next value, and tells whether there is one. */
  public boolean next() throws IOException {
    while (!nextInLine()) {
      int end = peek();
      if (end < 0) {
        return false;
      }
      position++;
      position += end == '\r' && peek() == '\n' ? 1 : 0;
      lineEnds++;
    }
    return true;
  }

  /** Reads the next line that has values into {@link #values}, and counts them; 0 at the end. */
  public int nextLine() throws IOException {
    int count = 0;
    for (boolean more = next(); more; more = nextInLine()) {
      if (count == MOST_IN_A_LINE) {
        throw Damage.pastLimit("more values on line " + line(), MOST_IN_A_LINE);
      }
      values = count == values.length ? Arrays.copyOf(values, 2 * count) : values;
      values[count++] = value();
    }
    return count;
  }

  public double[] values() {
    return values;
  }

  /** The current value; NaN if it is printed as not finite. */
  public double value() throws Damage {
    for (int i = 0; i < length && !markSeen; i++) {
      markSeen = word[i] == '.' || word[i] == ',';
      notation = word[i] == ',' ? Notation.COMMA : notation;
    }
    double value = notation.parse(word, 0, length);
    if (Double.isNaN(value)) {
      String found = new String(word, 0, length, StandardCharsets.UTF_8);
      if (!isNotFinite(found)) {
        throw new Damage(
            "has '%s' on line %s, which is no number%s"
                .formatted(
                    ColumnNames.shown(found),
                    line(),
                    Double.isNaN(parse(found)) ? "" : " with the decimal mark of those before it"),
            "Mend it, or export the file again.");
      }
    }
    return value;
  }

  /** The line of the current value, from 1. */
  public long line() {
    return text.linesBefore() + lineEnds + 1;
  }

  /** The text after the current value. */
  public NumberText rest() {
    return new NumberText(
        text.file(),
        text.encoding(),
        text.comma(),
        text.offset() + consumed + position,
        text.linesBefore() + lineEnds);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private boolean nextInLine() throws IOException {
    int next = peek();
    for (boolean comment = next == '#'; !isLineEnd(next) && (comment || isSeparator(next)); ) {
      position++;
      next = peek();
      comment |= next == '#';
    }
    for (length = 0; !isLineEnd(next) && !isSeparator(next); next = peek()) {
      if (length == LONGEST_WORD) {
        throw new Damage("has something else than numbers on line " + line());
      }
      word[length++] = buffer[position++];
    }
    return length > 0;
  }

  private static boolean isLineEnd(int next) {
    return next <= '\r' && (next < 0 || next == '\n' || next == '\r');
  }

  private boolean isSeparator(int next) {
    return next == ' '
        || next == '\t'
        || next == ';'
        || next == END_OF_FILE_MARK
        || (next == ',' && text.comma() == NumberText.Comma.SEPARATES);
  }

  private int peek() throws IOException {
    if (position == limit) {
      consumed += limit;
      position = 0;
      limit = in.readNBytes(buffer, 0, buffer.length);
    }
    return position < limit ? buffer[position] & 0xFF : -1;
  }
}
