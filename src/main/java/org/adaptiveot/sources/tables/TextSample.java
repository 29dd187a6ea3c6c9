package org.adaptiveot.sources.tables;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a text file, cut at one delimiter, and where its header and data seem to be.
 */
final class TextSample {
  private static final Pattern COMMENT = Pattern.compile("^(#+|//)\\s*");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)|-|%|\\[.*]|\\(.*\\)|\u00B0[CF]?|[kcm\u00B5]?[mgs]([23\u00B2\u00B3]|/s)?|(us[-_ ]?)?f(ee|oo)?t|ftus"
              + "|met(re|er)s?|deg(rees?)?|rad|units?|text");

  /** Digits with something around them that makes them no number to us: (1.5), 1.5-, $1.5, 1.5%. */
  private static final Pattern ADORNED =
      Pattern.compile(
          "\\(\\d[\\d.,]*\\)|\\d[\\d.,]* ?[-%]|-?\\p{Sc} ?-?\\d[\\d.,]*|[-+]?[\\d.]+[eEdD][-+]\\d+");

  /**
   * A row that is not blank.
   *
   * @param end the offset of the next record
   * @param commented whether it began with a comment mark, which is taken off
   */
  record Row(long line, long end, List<String> cells, boolean[] numbers, boolean commented) {
    int numberCount() {
      return (int) IntStream.range(0, numbers.length).filter(i -> numbers[i]).count();
    }

    /** The count of cells without the empty ones at the end. */
    int filled() {
      int filled = cells.size();
      while (filled > 0 && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean isNumber(int column) {
      return column < numbers.length && numbers[column];
    }
  }

  final byte delimiter;
  private final List<Row> rows = new ArrayList<>();
  private @Nullable String fault;
  private final int width;
  private final @Nullable Row header;
  private final List<Row> data;

  /**
   * Cuts a file's head into rows.
   *
   * @param cut whether the file goes on, so that the last record may be incomplete
   */
  TextSample(byte[] head, boolean cut, byte delimiter, int mostRows) {
    this.delimiter = delimiter;
    RecordScanner scanner = new RecordScanner(new ByteArrayInputStream(head), delimiter);
    try {
      while (rows.size() < mostRows
          && scanner.next()
          && !(cut && scanner.offset() == head.length)) {
        if (scanner.line() == 1 && scanner.count() > 0 && scanner.text(0).startsWith("sep=")) {
          rows.add(new Row(1, scanner.offset(), List.of(""), new boolean[1], true));
        } else if (scanner.filled() > 0) {
          rows.add(row(scanner));
        }
      }
    } catch (IOException e) {
      fault = "line " + scanner.line() + ": " + e.getMessage();
    }
    width = usualWidth();
    header = findHeader().orElse(null);
    data = findData();
  }

  /** The number of cells in most rows of data. */
  int width() {
    return width;
  }

  Optional<Row> header() {
    return Optional.ofNullable(header);
  }

  List<Row> data() {
    return data;
  }

  /** Why the sample ended early. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** The last row above the data. */
  Optional<Row> above() {
    long first = data.isEmpty() ? Long.MAX_VALUE : data.get(0).line;
    return rows.stream().filter(row -> row.line < first).reduce((a, b) -> b);
  }

  /** The row of units between the header and the data. */
  Optional<Row> units() {
    return above().filter(row -> header != null && row.line > header.line);
  }

  /** The count of points with which a PTS file starts, or -1. */
  long count() {
    return above()
        .filter(row -> header == null && row.cells.size() == 1 && row.cell(0).matches("\\d{1,18}"))
        .map(row -> Long.parseLong(row.cell(0)))
        .orElse(-1L);
  }

  /** How well this delimiter explains the rows: even widths, numbers, and a header that fits. */
  double score() {
    List<Row> even = data.stream().filter(row -> row.cells.size() == width).toList();
    if (width < 2 || even.isEmpty()) {
      // A fault is worth reporting if no other delimiter explains anything.
      return fault == null ? 0 : Double.MIN_VALUE;
    }
    double numbers = even.stream().mapToInt(Row::numberCount).average().orElseThrow() / width;
    return (numbers + (header != null && numbers > 0 ? 0.5 : 0.01)) * even.size() / data.size();
  }

  /** Whether at least half of a column's values are meant as numbers. */
  boolean isNumeric(int column) {
    return isNumeric(column, data);
  }

  private static boolean isNumeric(int column, List<Row> among) {
    int numbers = 0;
    int others = 0;
    for (Row row : among) {
      String cell = row.cell(column);
      if (row.isNumber(column)
          || ADORNED.matcher(cell).matches()
          || cell.matches("(?i)[-+]?(nan|inf(inity)?)")) {
        numbers++;
      } else if (!Notation.isMissing(cell)) {
        others++;
      }
    }
    return numbers > 0 && numbers >= others;
  }

  private Row row(RecordScanner scanner) {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < scanner.count(); i++) {
      cells.add(scanner.isMisquoted() ? '"' + scanner.text(i) : scanner.text(i));
    }
    boolean commented = COMMENT.matcher(cells.get(0)).find() && !scanner.isQuoted(0);
    if (commented && delimiter == RecordScanner.BLANKS && COMMENT.matcher(cells.get(0)).matches()) {
      cells.remove(0);
    }
    boolean[] numbers = new boolean[cells.size()];
    for (int i = 0; i < numbers.length; i++) {
      String cell = cells.get(i);
      numbers[i] = !cell.endsWith(",") && !cell.startsWith(",") && Notation.isNumber(cell);
    }
    return new Row(scanner.line(), scanner.offset(), cells, numbers, commented);
  }

  /** A header's names, without the comment mark that numpy and CloudCompare put before them. */
  static List<String> names(Row header) {
    List<String> names = new ArrayList<>(header.cells);
    String bare = COMMENT.matcher(names.get(0)).replaceFirst("");
    if (header.commented && !bare.isEmpty()) {
      names.set(0, bare);
    }
    return names.stream()
        .map(name -> name.replaceAll("^[\\p{Z}\\s\uFEFF]+|[\\p{Z}\\s]+$", ""))
        .toList();
  }

  private int usualWidth() {
    boolean anyNumbers = rows.stream().anyMatch(row -> row.numberCount() > 0 && !row.commented);
    Map<Integer, Double> votes = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      // Rows with numbers count most. Among equals the later win, since titles come first.
      double weight = anyNumbers && (row.numberCount() == 0 || row.commented) ? 0.01 : 1;
      votes.merge(row.cells.size(), weight + i * 1e-9, Double::sum);
    }
    return votes.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private Optional<Row> findHeader() {
    List<Row> body =
        rows.stream().filter(row -> row.cells.size() == width && row.numberCount() > 0).toList();
    int[] numeric = IntStream.range(0, width).filter(column -> isNumeric(column, body)).toArray();
    int filled = body.stream().mapToInt(Row::filled).max().orElse(width);
    Comparator<Row> likelier =
        Comparator.<Row, Boolean>comparing(row -> !row.commented)
            .thenComparingLong(
                row -> row.cells.stream().filter(cell -> !cell.isEmpty()).distinct().count())
            .thenComparing(row -> row.cells.stream().anyMatch("x"::equalsIgnoreCase));
    Row best = null;
    for (Row row : rows) {
      boolean fits = row.cells.size() >= filled && row.filled() <= width && !row.cells.isEmpty();
      boolean values = numeric.length > 0 && IntStream.of(numeric).allMatch(row::isNumber);
      if (fits
          && (row.numberCount() == 0
              ? hasNames(row)
              : best == null && hasNumbersForNames(row, body))) {
        int order = best == null ? 1 : likelier.compare(row, best);
        // Of two neighbours the first is taken: if that is wrong, the second is refused as data.
        boolean apart = best != null && (row.line > best.line + 1 || row.commented);
        best = order > 0 || (order == 0 && apart && numeric.length > 0) ? row : best;
        if (row.numberCount() > 0 || numeric.length == 0) {
          break;
        }
      } else if (values && row.cells.size() == width && !row.commented) {
        break;
      }
    }
    return Optional.ofNullable(best);
  }

  private boolean hasNames(Row row) {
    long named = row.cells.stream().filter(cell -> !Notation.isMissing(cell)).count();
    boolean prose = row.commented && row.cells.stream().anyMatch(cell -> cell.endsWith(":"));
    return (2 * named >= row.filled() && named >= Math.min(2, width - 1) && named > 0) && !prose;
  }

  /** Years beside a name, or the 0, 1, 2 that pandas writes, above values that are not whole. */
  private boolean hasNumbersForNames(Row row, List<Row> body) {
    int[] columns = IntStream.range(0, width).filter(row::isNumber).toArray();
    boolean counting =
        delimiter == ','
            && IntStream.range(0, columns.length)
                .allMatch(i -> row.cell(columns[i]).equals("" + i));
    boolean years =
        columns.length < row.filled()
            && IntStream.of(columns).allMatch(i -> row.cell(i).matches("(19|20)\\d\\d"));
    boolean allNumbered = IntStream.range(1, width).allMatch(row::isNumber);
    return ((counting && allNumbered) || years)
        && row.filled() == width
        && body.size() > 3
        && body.stream()
            .filter(other -> other.line != row.line)
            .allMatch(
                other ->
                    other.line > row.line
                        && IntStream.of(columns).anyMatch(i -> other.cell(i).matches(".*[.,].*")));
  }

  private List<Row> findData() {
    int first = 0;
    if (header != null) {
      first = rows.indexOf(header) + 1;
      if (first < rows.size() && isUnits(rows.get(first))) {
        first++;
      }
    } else {
      while (first < rows.size() && isTitle(rows.get(first))) {
        first++;
      }
    }
    return rows.subList(first, rows.size());
  }

  private static boolean isUnits(Row row) {
    return row.cells.stream().allMatch(cell -> UNIT.matcher(cell).matches())
        && !row.cells.stream().allMatch(Notation::isMissing);
  }

  /** Above data without a header: words, a comment, or the count of points of a PTS file. */
  private boolean isTitle(Row row) {
    if (row.cells.size() == 1 && width >= 3 && row.cell(0).matches("\\d+")) {
      return true;
    }
    if (row.cells.size() == width && row.filled() > width / 2) {
      return row.commented && (row.numberCount() == 0 || delimiter == RecordScanner.BLANKS);
    }
    return row.commented || 2 * row.numberCount() <= row.filled();
  }
}
