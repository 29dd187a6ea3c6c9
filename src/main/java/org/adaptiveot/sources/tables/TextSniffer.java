package org.adaptiveot.sources.tables;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.tables.TableFile.Column;
import org.adaptiveot.sources.tables.TableOptions.Decimal;
import org.adaptiveot.sources.tables.TextSample.Row;

/** Works out from its head how a text file is laid out, and refuses where that is ambiguous. */
final class TextSniffer {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int LEAST_LINES = 32;
  private static final int ROWS_FOR_DELIMITER = 120;
  private static final int ROWS_FOR_COLUMNS = 1000;

  /** In the order that settles ties. */
  private static final byte[] DELIMITERS = {'\t', ';', '|', ',', RecordScanner.BLANKS};

  private static final Pattern DECLARED = Pattern.compile("\"?sep=([\t;|, ])\"?[\r\n]");
  private static final Pattern EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final InputFile file;
  private final TableOptions options;
  private final TextEncoding encoding;
  private final byte[] head;
  private boolean cut = true;

  TextSniffer(InputFile file, TableOptions options) throws IOException {
    this.file = file;
    this.options = options;
    this.encoding = TextEncoding.of(file, options);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (InputStream in = encoding.text(file, 0)) {
      for (int lines = 0;
          cut && lines < LEAST_LINES && text.size() <= RecordScanner.MAX_RECORD_BYTES; ) {
        byte[] more = in.readNBytes(HEAD_BYTES);
        text.writeBytes(more);
        cut = more.length == HEAD_BYTES;
        for (int i = 1; i < more.length; i++) {
          lines += (more[i] == '\n' || more[i] == '\r') && more[i - 1] >= ' ' ? 1 : 0;
        }
      }
    }
    head = text.toByteArray();
  }

  /** Empty for a file without rows. */
  Optional<TableFile> layout() {
    TextSample sample = new TextSample(head, cut, delimiter(), ROWS_FOR_COLUMNS);
    if (sample.data().isEmpty()) {
      if (sample.fault().isPresent() || cut) {
        throw new InputException(
            file
                + ", "
                + sample.fault().orElse("at its start: no rows of data")
                + ". Is it a table?");
      }
      return Optional.empty();
    }
    List<Column> columns = columns(sample);
    long start = sample.above().map(Row::end).orElse(0L);
    return Optional.of(
        new TextFile(
            file,
            options,
            encoding,
            sample.delimiter,
            notation(sample, columns),
            start,
            sample.header().isPresent(),
            sample.count(),
            columns));
  }

  private byte delimiter() {
    Matcher declared =
        DECLARED.matcher(
            new String(head, 0, Math.min(head.length, 10), StandardCharsets.ISO_8859_1));
    if (declared.lookingAt()) {
      return (byte) declared.group(1).charAt(0);
    }
    byte best = ';';
    double highest = 0;
    for (byte delimiter : DELIMITERS) {
      if (IntStream.range(0, head.length)
          .anyMatch(i -> head[i] == delimiter || (delimiter == ' ' && head[i] == '\t'))) {
        double score = new TextSample(head, cut, delimiter, ROWS_FOR_DELIMITER).score();
        if (score > highest) {
          best = delimiter;
          highest = score;
        }
      }
    }
    return best == ',' && isOneColumnOfDecimalCommas() ? (byte) ';' : best;
  }

  /** Rows such as 1,5 are two columns under the header x,y and one under the header x. */
  private boolean isOneColumnOfDecimalCommas() {
    TextSample whole = new TextSample(head, cut, (byte) ';', ROWS_FOR_DELIMITER);
    boolean possible =
        whole.width() == 1
            && whole.data().stream()
                .allMatch(row -> !Double.isNaN(Notation.COMMA.parse(row.cell(0))));
    if (!possible || whole.data().isEmpty()) {
      return false;
    }
    if (options.decimal() != null) {
      return options.decimal() == Decimal.COMMA;
    }
    Row first = whole.data().get(0);
    return !whole.header().orElseThrow(() -> ambiguous(first, first.cell(0))).cell(0).contains(",");
  }

  private List<Column> columns(TextSample sample) {
    int filled =
        Math.min(sample.width(), sample.data().stream().mapToInt(Row::filled).max().orElseThrow());
    List<String> names =
        sample.header().map(TextSample::names).orElseGet(() -> unnamed(sample, filled));
    int width = Math.max(filled, sample.header().map(Row::filled).orElse(0));
    List<String> units = sample.units().map(Row::cells).orElse(List.of());
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      String name = i < names.size() ? names.get(i) : "";
      if (Text.isGarbled(name)) {
        throw new InputException(
            "%s, line %s: the column name %s"
                .formatted(file, sample.header().orElseThrow().line(), encoding.refusal(name)));
      }
      columns.add(new Column(name, sample.isNumeric(i), i < units.size() ? units.get(i) : ""));
    }
    return columns;
  }

  private List<String> unnamed(TextSample sample, int width) {
    Row first = sample.data().get(0);
    Optional<Row> misfit =
        sample
            .above()
            .filter(row -> !row.commented() && row.line() + 1 == first.line())
            .filter(row -> row.numberCount() == 0 && row.filled() > 1)
            .filter(
                row ->
                    sample.delimiter != RecordScanner.BLANKS
                        || row.cells().stream().anyMatch("x"::equalsIgnoreCase));
    if (misfit.isPresent()) {
      throw new InputException(
          "%s, line %s: the header has %s names, but the rows below have %s cells. Name every column and put quotes around cells that hold the separator, or begin the line with # if it is a title."
              .formatted(file, misfit.get().line(), misfit.get().filled(), sample.width()));
    }
    return IntStream.range(0, width)
        .mapToObj(i -> width <= 3 ? "xyz".substring(i, i + 1) : "column" + (i + 1))
        .toList();
  }

  /** The decimal mark is the one that some number cannot be read without. */
  private Notation notation(TextSample sample, List<Column> columns) {
    if (options.decimal() != null) {
      return new Notation(options.decimal() == Decimal.COMMA ? ',' : '.', true);
    }
    Notation[] marks = {Notation.PLAIN, Notation.COMMA};
    int[] votes = new int[2];
    boolean[] groups = new boolean[2];
    InputException doubt = null;
    for (Row row : sample.data()) {
      for (int column = 0; column < columns.size(); column++) {
        String cell = row.cell(column);
        if (!columns.get(column).numeric()
            || !row.isNumber(column)
            || (cell.indexOf('.') < 0 && cell.indexOf(',') < 0)) {
          continue;
        }
        if (EITHER_WAY.matcher(cell).matches()) {
          boolean usualPoint = cell.indexOf('.') >= 0 && sample.delimiter != ';';
          doubt = doubt == null && !usualPoint ? ambiguous(row, cell) : doubt;
          continue;
        }
        int mark = Double.isNaN(new Notation('.', true).parse(cell)) ? 1 : 0;
        votes[mark]++;
        groups[mark] |= Double.isNaN(marks[mark].parse(cell));
      }
    }
    if (votes[0] + votes[1] == 0 && doubt != null) {
      throw doubt;
    }
    int mark = votes[1] > votes[0] ? 1 : 0;
    return new Notation(marks[mark].mark(), groups[mark] && votes[1 - mark] == 0);
  }

  private InputException ambiguous(Row row, String cell) {
    return new InputException(
        "%s, line %s: '%s' can be read with a decimal point or with a decimal comma, and nothing in the first rows tells which. Pass --decimal point or --decimal comma."
            .formatted(file, row.line(), ColumnNames.shown(cell)));
  }
}
