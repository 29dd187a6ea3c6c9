package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.NumberText.Comma;
import org.adaptiveot.sources.tables.ColumnNames;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tables.TableOptions.Decimal;
import org.adaptiveot.sources.tables.TextEncoding;
import org.jspecify.annotations.Nullable;

/** The lines of words with which a file starts, whether text or binary data follow them. */
public final class HeaderLines {
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern BLANKS = Pattern.compile("(?U)[\\s\uFEFF]+");
  private static final int SAMPLE_BYTES = 1 << 16;
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,5}(\\.\\d+)?");

  /** As in 1,2,3 or 1.5,2 or 1, 2. */
  private static final Pattern NO_DECIMAL_COMMA = Pattern.compile(",$|,[-+\\w]*[,.]|\\.\\d*,");

  private final InputFile file;
  private final TextEncoding encoding;
  private final @Nullable Decimal decimal;
  private final byte[] head;
  private int start;
  private int end;
  private int line;
  private boolean onlyReturns = true;
  private List<String> words = List.of();

  public HeaderLines(InputFile file, TableOptions options) throws IOException {
    this.decimal = options.decimal();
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
  public long end() {
    return (long) encoding.markBytes() + end;
  }

  /** The numbers in the lines after this one. */
  public NumberText below() throws Damage {
    return numbers(end, line);
  }

  /** The numbers in this line and those after it. */
  public NumberText fromHere() throws Damage {
    return numbers(start, line - 1);
  }

  private NumberText numbers(int from, int linesBefore) throws Damage {
    return new NumberText(file, encoding, comma(from), from, linesBefore);
  }

  /** Judges by the first numbers. A comma that is wrongly taken to separate shows in the count. */
  private Comma comma(int from) throws Damage {
    int to = Math.min(head.length, from + SAMPLE_BYTES);
    while (to < head.length && to < from + 2 * SAMPLE_BYTES && head[to] > ' ') {
      to++;
    }
    List<String> commas =
        Arrays.stream(withoutComments(from, to).split("[\\s;]+", -1))
            .filter(word -> word.indexOf(',') >= 0)
            .toList();
    boolean grouped = !commas.isEmpty() && commas.stream().allMatch(GROUPED.asMatchPredicate());
    if (grouped && (decimal == Decimal.POINT || String.join("", commas).contains("."))) {
      return Comma.GROUPS_THOUSANDS;
    }
    if (commas.stream().anyMatch(NO_DECIMAL_COMMA.asPredicate())) {
      return Comma.SEPARATES;
    }
    boolean inHeader =
        Pattern.compile("(\\s0|\\d{4}),\\d").matcher(withoutComments(0, from)).find();
    if (grouped && decimal == null && !inHeader) {
      throw new Damage(
          "has numbers such as %s, whose comma may mark decimals or thousands"
              .formatted(commas.get(0)),
          "Pass --decimal comma or --decimal point.");
    }
    return Comma.DECIMAL_MARK;
  }

  private String withoutComments(int from, int to) {
    return new String(head, from, to - from, StandardCharsets.ISO_8859_1)
        .replaceAll("(#|comment).*", "");
  }
}
