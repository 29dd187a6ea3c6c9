package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.tables.ColumnNames;
import org.adaptiveot.sources.tables.TextEncoding;

/** The lines of words with which a file starts, whether text or binary data follow them. */
public final class HeaderLines {
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern BLANKS = Pattern.compile("(?U)[\\s\uFEFF]+");

  private final InputFile file;
  private final TextEncoding encoding;
  private final byte[] head;
  private int start;
  private int end;
  private int line;
  private boolean onlyReturns = true;
  private List<String> words = List.of();

  public HeaderLines(InputFile file) throws IOException {
    this.file = file;
    this.encoding = TextEncoding.marked(file);
    try (InputStream in = encoding.text(file, 0)) {
      head = in.readNBytes(MOST_BYTES);
    }
  }

  /** Moves to the next line that has words, and tells whether the first MiB has one. */
  public boolean next() {
    while (end < head.length) {
      start = end;
      while (end < head.length && head[end] != '\n' && head[end] != '\r') {
        end++;
      }
      String text = new String(head, start, end - start, StandardCharsets.UTF_8);
      words = Arrays.stream(BLANKS.split(text)).filter(word -> !word.isEmpty()).toList();
      passLineEnd();
      if (!words.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Binary data may begin with a line feed, so lone carriage returns must be told from pairs. */
  private void passLineEnd() {
    line++;
    if (end < head.length) {
      boolean pair = head[end] == '\r' && end + 1 < head.length && head[end + 1] == '\n';
      pair &= line == 1 || !onlyReturns;
      onlyReturns &= head[end] == '\r' && !pair;
      end += pair ? 2 : 1;
    }
  }

  public List<String> words() {
    return words;
  }

  /** The line's number, from 1. */
  public int line() {
    return line;
  }

  /** The line as a message may quote it. */
  public String shown() {
    return ColumnNames.shown(String.join(" ", words));
  }

  /** Where binary data start that follow this line. */
  public int end() {
    return end;
  }

  /** The numbers in the lines after this one. */
  public NumberText below() {
    return numbers(end, line);
  }

  /** The numbers in this line and those after it. */
  public NumberText fromHere() {
    return numbers(start, line - 1);
  }

  /** A comma parts values if it cannot be a decimal mark: 1,2,3 or 1.5,2 or 1, 2. */
  private NumberText numbers(int from, int linesBefore) {
    String text =
        new String(head, from, Math.min(head.length - from, 1 << 12), StandardCharsets.ISO_8859_1);
    boolean commas =
        Pattern.compile(",\\s|,[-+\\w]*[,.]|\\.\\d*,").matcher(text.replaceAll("#.*", "")).find();
    return new NumberText(file, encoding, commas, from, linesBefore);
  }
}
