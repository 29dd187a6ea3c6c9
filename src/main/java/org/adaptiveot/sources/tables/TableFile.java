package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.sources.InputFile;

/** One file of a table, with what its head says. */
sealed interface TableFile extends Serializable permits TextFile, ParquetFile {
  int MAX_COLUMNS = 16_384;

  /**
   * A column. Whether one of text is numeric is judged by the first rows.
   *
   * @param unit its cell in a row of units below the header, if there is one
   */
  record Column(String name, boolean numeric, String unit) implements Serializable {
    Column(String name, boolean numeric) {
      this(name, numeric, "");
    }
  }

  /** The file, in the format that its content shows, unless it has no rows. */
  static Optional<TableFile> open(InputFile file, TableOptions options) {
    try {
      String magic;
      try (InputStream in = file.open()) {
        magic = new String(in.readNBytes(5), StandardCharsets.ISO_8859_1);
      }
      // A page header or the footer follows Parquet's mark, while text follows a column PAR1.
      return magic.matches("PAR[1E]\\x15")
          ? ParquetFile.open(file, options)
          : new TextSniffer(file, options).layout();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  InputFile file();

  TableOptions options();

  List<Column> columns();

  default List<String> names() {
    return columns().stream().map(Column::name).toList();
  }

  /** Where splits of about this size begin, and the end, in the format's own measure. */
  long[] cuts(long bytes);

  Rows rows(long from, long to, Rows.Selection selection) throws IOException;
}
