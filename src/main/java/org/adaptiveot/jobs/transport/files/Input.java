package org.adaptiveot.jobs.transport.files;

import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableCopy.Computation;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Workers;

/** The table or the point cloud at a user's path. Column names match in any letter case. */
public sealed interface Input permits TableInput, CloudInput {
  List<String> COORDINATES = List.of("x", "y", "z");

  /** What the user said about reading. */
  record Options(TableOptions tables, Catalogue.BadTiles badTiles) {}

  /** Columns to compute from others, and to put after an input's own. */
  record Addition(List<String> inputs, List<String> names, Computation computation) {}

  /** Looks at the head of every file. A path with any scan or elevation grid is a point cloud. */
  static Input open(
      String path, Options options, Storage storage, Workers workers, Progress progress) {
    if (!Listing.holdsTiles(storage, path)) {
      Table table = Table.open(path, storage, options.tables());
      table.warnings().forEach(progress::warn);
      return new TableInput(path, table);
    }
    Catalogue catalogue =
        Catalogue.of(
            storage, Listing.of(storage, path), options.tables(), options.badTiles(), workers);
    catalogue.warnings().forEach(progress::warn);
    if (catalogue.points() == 0) {
      throw new InputException(path + " is empty: it has no points. Check the path.");
    }
    return new CloudInput(path, storage, catalogue);
  }

  /** The path as the user gave it. */
  String name();

  /** Whether x, y and z are what this is about, whatever other columns it has. */
  boolean isCloud();

  List<String> numericColumns();

  boolean has(String column);

  /**
   * This input's own spelling of a column's name.
   *
   * @throws InputException if it has no such column
   */
  String column(String name);

  /** All rows of these columns, in order. Every value is finite. */
  List<Part> parts(List<String> columns);

  /** Exact for tiles; a table's is guessed from its size. */
  long roughRows();

  /** Changes when a file is added, removed, renamed or written to. */
  String fingerprint();

  /**
   * The files of a copy with added columns.
   *
   * @throws InputException if this kind of input cannot be written in that form
   */
  List<PlannedFile> copy(Addition addition, Form form, Formulas formulas);
}
