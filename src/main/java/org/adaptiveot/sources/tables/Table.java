package org.adaptiveot.sources.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.Storage;

/**
 * One or more files with the same columns, in any order or letter case. Rows follow file names.
 *
 * @param warnings about the files in its folder that may hold data and are not read
 */
public record Table(List<TableFile> sources, List<String> warnings) {
  private static final long SPLIT_BYTES = 16 << 20;
  private static final Pattern NAMES =
      Pattern.compile(
          "(?s).*\\.(csv|tsv|tab|txt|xyz|pts|asc|dat|parquet|parq|pq)(\\.gz)?|part-[^.]*");

  /**
   * Reads the head of every file at a path: a file, a folder or a glob.
   *
   * @throws InputException if there are no rows, or the files' columns differ
   */
  public static Table open(String path, Storage storage, TableOptions options) {
    FileWalk walk = FileWalk.of(storage, path, Table::isTableName);
    List<InputFile> found = List.copyOf(walk.files().values());
    List<String> unread = walk.unread();
    if (found.isEmpty()) {
      throw new InputException(
          (path + " holds no table: no CSV, TSV, TXT or Parquet file. " + String.join("\n", unread))
              .strip());
    }
    Table table =
        of(found, options)
            .orElseThrow(() -> new InputException(path + " is empty: it has no rows of data."));
    return new Table(table.sources, unread);
  }

  /** The table in these files, unless they have no rows. */
  public static Optional<Table> of(List<InputFile> found, TableOptions options) {
    List<TableFile> files =
        found.stream().flatMap(file -> TableFile.open(file, options).stream()).toList();
    if (files.isEmpty()) {
      return Optional.empty();
    }
    Table table = new Table(files, List.of());
    files.forEach(table::checkColumns);
    files.forEach(Table::checkCounts);
    return Optional.of(table);
  }

  /**
   * Whether a file of this name, found in a folder, is taken for a table. Spark and Excel leave
   * others.
   */
  private static boolean isTableName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return NAMES.matcher(lower).matches()
        && !(FileWalk.isNote(lower) && lower.endsWith("txt"))
        && !lower.startsWith("_")
        && !lower.startsWith("~$");
  }

  /** The names of all columns. A text file without a header has x, y, z or column1, column2... */
  public List<String> columns() {
    return sources.get(0).names();
  }

  /** Whether the names come from the file. */
  public boolean hasHeader() {
    return !(sources.get(0) instanceof TextFile text) || text.hasHeader();
  }

  /** Whether a column has no name, or one that pandas gives to the labels of its rows. */
  public static boolean isRowLabel(String name) {
    return name.matches("|Unnamed: \\d+|__index_level_\\d+__");
  }

  /** What a row of units below the first file's header says of a column; empty if nothing. */
  public String unit(String column) {
    return sources.get(0).columns().get(ColumnNames.place(column, sources.get(0))).unit();
  }

  /** The named columns that hold numbers in any of the files. */
  public List<String> numericColumns() {
    boolean[] numeric = new boolean[columns().size()];
    for (TableFile file : sources) {
      int[] places = ColumnNames.places(columns(), file);
      for (int i = 0; i < numeric.length; i++) {
        numeric[i] |= file.columns().get(places[i]).numeric();
      }
    }
    return IntStream.range(0, numeric.length)
        .filter(i -> numeric[i] && !isRowLabel(columns().get(i)))
        .mapToObj(columns()::get)
        .toList();
  }

  /**
   * The table's own spelling of a name, whatever its letter case.
   *
   * @throws InputException if no column, or more than one, has that name
   */
  public String column(String name) {
    return columns().get(ColumnNames.place(name, sources.get(0)));
  }

  /** Whether some column has this name, whatever its letter case. */
  public boolean has(String name) {
    return columns().stream().anyMatch(own -> ColumnNames.match(own, name));
  }

  public List<InputFile> files() {
    return sources.stream().map(TableFile::file).toList();
  }

  /** The size of the files as stored. */
  public long bytes() {
    return sources.stream().mapToLong(file -> file.file().size()).sum();
  }

  /** All rows, in order, in pieces that depend on the files alone. */
  public List<Split> splits() {
    return splits(SPLIT_BYTES);
  }

  List<Split> splits(long bytes) {
    List<Split> splits = new ArrayList<>();
    for (TableFile file : sources) {
      long[] cuts = file.cuts(bytes);
      for (int i = 0; i + 1 < cuts.length; i++) {
        splits.add(new Split(file, cuts[i], cuts[i + 1]));
      }
    }
    return splits;
  }

  /** Each scan of a PTS file starts with the count of its points. */
  private static void checkCounts(TableFile file) {
    if (file instanceof TextFile text && text.count() >= 0) {
      long missing =
          text.count()
              + new Table(List.of(file), List.of())
                  .splits().parallelStream().mapToLong(Split::shortfall).sum();
      if (missing > 0) {
        throw new InputException(
            Figures.text(
                "%s lacks %,d of the points that it counts. Copy it again, or take out its first line if that is no count.",
                file.file(), missing));
      }
    }
  }

  private void checkColumns(TableFile file) {
    List<String> own = file.names().stream().map(ColumnNames::key).sorted().toList();
    if (!own.equals(columns().stream().map(ColumnNames::key).sorted().toList())) {
      throw new InputException(
          "%s has the columns %s, but %s has %s. Name files with the same columns, by a glob if need be."
              .formatted(
                  file.file(),
                  ColumnNames.listed(file.names()),
                  sources.get(0).file(),
                  ColumnNames.listed(columns())));
    }
  }
}
