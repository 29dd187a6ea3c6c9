package org.adaptiveot.jobs.flags;

import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tables.TableOptions.BadRows;
import org.adaptiveot.sources.tables.TableOptions.Decimal;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads tiles or tables. */
public class TableFlags {
  @Option(
      names = "--skip-bad-tiles",
      description = "Leave out damaged tiles with a warning, instead of stopping.")
  private boolean skipBadTiles;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "The encoding of text files without a byte-order mark, such as windows-1252. Default:"
              + " UTF-8.")
  private @Nullable String encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description =
          "The decimal mark of text files; the other mark may then group thousands. Default: as"
              + " the first rows show.")
  private @Nullable Decimal decimal;

  @Option(
      names = "--skip-bad-rows",
      description = "Drop and count rows with a missing cell or number, instead of stopping.")
  private boolean skipBadRows;

  @Option(
      names = "--nodata",
      paramLabel = "V",
      description = "The empty value of grids that state none, or another. Default: it is found.")
  private @Nullable Double noData;

  public final BadTiles badTiles() {
    return skipBadTiles ? BadTiles.SKIP : BadTiles.REFUSE;
  }

  public final TableOptions options() {
    return new TableOptions(
        encoding, decimal, skipBadRows ? BadRows.SKIP : BadRows.REFUSE, noData, false);
  }

  /** The same for commands that also write CSV. */
  public static final class Writing extends TableFlags {
    @Option(
        names = "--raw-csv",
        description =
            "Do not put an apostrophe before text that a spreadsheet would run as a formula.")
    private boolean rawCsv;

    public Formulas formulas() {
      return rawCsv ? Formulas.RAW : Formulas.ESCAPED;
    }
  }
}
