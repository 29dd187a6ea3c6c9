package org.adaptiveot.sources.tables;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.regex.Pattern;

/**
 * How a file spells numbers. Parsing is correctly rounded, and gives NaN for all that is not a
 * finite number in this notation.
 *
 * @param mark the decimal point or comma
 * @param grouped whether the other of the two marks is known to separate thousands
 */
public record Notation(char mark, boolean grouped) implements Serializable {
  public static final Notation PLAIN = new Notation('.', false);
  public static final Notation COMMA = new Notation(',', false);

  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Pattern GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([ '\u2019.,])\\d{3}(?:\\1\\d{3})*([.,]\\d+)?");
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[-?.]|[-+]?(nan|inf|infinity)|n/?a|n\\.a\\.|null|none|#[A-Z/0]+[!?]?");

  /** Whether a cell says that there is no value. */
  static boolean isMissing(String cell) {
    return MISSING.matcher(cell.strip()).matches();
  }

  /** Whether some spreadsheet would take a cell for a number. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(new Notation('.', true).parse(cell))
        || !Double.isNaN(new Notation(',', true).parse(cell));
  }

  /** Whether a cell has only the characters of a number with a decimal point. */
  static boolean isPlain(byte[] cell) {
    for (byte b : cell) {
      if ((b < '0' || b > '9') && "+-.eE".indexOf(b) < 0) {
        return false;
      }
    }
    return true;
  }

  double parse(String cell) {
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /** The number in a range of UTF-8. */
  public double parse(byte[] text, int start, int end) {
    double value = parsePlain(text, start, end);
    if (!Double.isNaN(value) || end - start > LONGEST || !hasDigitOrIsWide(text, start, end)) {
      return value;
    }
    String cell = new String(text, start, end - start, StandardCharsets.UTF_8);
    byte[] plain = plain(cell).getBytes(StandardCharsets.UTF_8);
    return PLAIN.parsePlain(plain, 0, plain.length);
  }

  /** A number in this notation, respelled with a decimal point and nothing between its digits. */
  String plain(String cell) {
    StringBuilder narrow = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      boolean wide = (c > '\uFF00' && c < '\uFF5F') || Character.isSpaceChar(c);
      narrow.append(wide ? Normalizer.normalize("" + c, Normalizer.Form.NFKC) : "" + c);
    }
    String text = narrow.toString().replace('\u2212', '-').strip();
    char other = mark == '.' ? ',' : '.';
    var groups = GROUPS.matcher(text);
    if (groups.matches()) {
      char separator = groups.group(1).charAt(0);
      if (separator != mark && (separator != other || grouped)) {
        text = text.replace(groups.group(1), "");
      }
    }
    return text.indexOf(other) >= 0 ? "" : text.replace(mark, '.');
  }

  private static boolean hasDigitOrIsWide(byte[] text, int start, int end) {
    for (int at = start; at < end; at++) {
      if (text[at] < 0 || (text[at] >= '0' && text[at] <= '9')) {
        return true;
      }
    }
    return false;
  }

  private double parsePlain(byte[] text, int start, int end) {
    int at = start;
    boolean negative = at < end && text[at] == '-';
    if (negative || (at < end && text[at] == '+')) {
      at++;
    }
    int first = at;
    int point = -1;
    long whole = 0;
    for (; at < end; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
      } else if (text[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int digits = at - first - (point < 0 ? 0 : 1);
    if (digits == 0 || end - start > LONGEST || (at < end && !isExponent(text, at, end))) {
      return Double.NaN;
    }
    if (at == end && digits <= EXACT_DIGITS) {
      // Both operands are exact doubles, so the quotient is rounded only once.
      double value = point < 0 ? (double) whole : (double) whole / POWERS[end - point - 1];
      return negative ? -value : value;
    }
    String number = new String(text, start, end - start, StandardCharsets.ISO_8859_1);
    double value = NumberInput.parseDouble(number.replace(mark, '.'), true);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static boolean isExponent(byte[] text, int from, int end) {
    int first =
        from + 1 < end && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    int at = first;
    while (at < end && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return (text[from] == 'e' || text[from] == 'E') && at == end && at > first;
  }
}
