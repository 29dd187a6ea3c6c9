package org.adaptiveot.sources.tables;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adaptiveot.sources.InputFile;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.sql.Column;

/**
 * A file of delimited text. It is cut at byte offsets, which the splits on both sides move to the
 * same start of a record.
 *
 * @param dataStart how many bytes of UTF-8 precede the data
 * @param count the number that stands alone above the data, as in PTS, or -1
 */
record TextFile(
    InputFile file,
    TableOptions options,
    TextEncoding encoding,
    byte delimiter,
    Notation notation,
    long dataStart,
    boolean hasHeader,
    long count,
    List<Column> columns)
    implements TableFile {
  private static final int WINDOW_BYTES = 1 << 16;
  private static final int RECORDS_TO_AGREE = 8;

  @Override
  public long[] cuts(long bytes) {
    long first = encoding.isSplittable() ? encoding.markBytes() + dataStart + bytes : file.size();
    LongStream inner =
        LongStream.iterate(first, at -> at < file.size() - bytes / 4, at -> at + bytes);
    return LongStream.concat(LongStream.of(0), LongStream.concat(inner, LongStream.of(file.size())))
        .toArray();
  }

  @Override
  public Rows rows(long from, long to, Rows.Selection selection) throws IOException {
    long start = recordStart(from);
    return new TextRows(this, start, Math.max(start, recordStart(to)), selection);
  }

  /**
   * The first line start after an offset from which whole rows follow. Should it still lie in a
   * quoted cell, the split before it ends in an open quote and says so.
   */
  private long recordStart(long offset) throws IOException {
    if (offset == 0 || offset == file.size()) {
      return offset;
    }
    try (FSDataInputStream in = file.open()) {
      for (long base = offset; base < file.size(); base += WINDOW_BYTES - 1) {
        byte[] window = new byte[(int) Math.min(WINDOW_BYTES, file.size() - base)];
        in.readFully(base, window);
        int[] starts =
            IntStream.range(1, window.length)
                .filter(i -> window[i - 1] == '\n' || (window[i - 1] == '\r' && window[i] != '\n'))
                .toArray();
        boolean quotes = IntStream.range(0, window.length).anyMatch(i -> window[i] == '"');
        if (starts.length > 0) {
          return base
              + IntStream.of(starts)
                  .filter(i -> !quotes || beginsRows(window, i))
                  .findFirst()
                  .orElse(starts[0]);
        }
      }
    }
    return file.size();
  }

  private boolean beginsRows(byte[] window, int start) {
    int length = window.length - start;
    RecordScanner scanner =
        new RecordScanner(new ByteArrayInputStream(window, start, length), delimiter);
    int agreed = 0;
    try {
      while (agreed < RECORDS_TO_AGREE && scanner.next()) {
        if (scanner.offset() == length && agreed > 0) {
          break;
        }
        boolean stray =
            IntStream.range(0, scanner.count())
                .anyMatch(i -> !scanner.isQuoted(i) && scanner.text(i).contains("\""));
        boolean fits = scanner.count() >= columns.size() && scanner.filled() <= columns.size();
        if (stray || scanner.isMisquoted() || (!fits && scanner.filled() > 0)) {
          return false;
        }
        agreed += fits ? 1 : 0;
      }
      return true;
    } catch (IOException e) {
      return agreed > 0 && window.length == WINDOW_BYTES;
    }
  }
}
