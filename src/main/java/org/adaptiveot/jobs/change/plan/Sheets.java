package org.adaptiveot.jobs.change.plan;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.raster.RasterGrid;

/**
 * The squares of a fixed size into which a survey's rasters are cut.
 *
 * @param firstColumn with {@code firstRow}, the south-west cell of sheet (0, 0)
 */
public record Sheets(int firstColumn, int firstRow) implements Serializable {
  public static final int SHEET_CELLS = 8 * RasterGrid.BLOCK;

  /** A square of the raster, counted east and north from the corner of the epochs' overlap. */
  public record Sheet(int column, int row) implements Serializable {
    public String name() {
      return column + "_" + row;
    }

    /** What follows a raster's name in the path of this sheet's file, which may be the only one. */
    public String ending(boolean single) {
      return single ? ".tif" : "/" + name() + ".tif";
    }
  }

  /** Sheets that start at or before a box's corner. */
  static Sheets from(Box box, double cell) {
    return new Sheets(blockBefore(box.west() / cell), blockBefore(box.south() / cell));
  }

  public Sheet sheetOf(RasterGrid grid) {
    return new Sheet(
        Math.floorDiv(grid.column() - firstColumn(), SHEET_CELLS),
        Math.floorDiv(grid.row() - firstRow(), SHEET_CELLS));
  }

  /** The sheets on which these grids compare anything. Stray points alone earn no file. */
  public Set<Sheet> withChange(List<RasterGrid> grids) {
    Set<Sheet> sheets = new HashSet<>();
    for (RasterGrid grid : grids) {
      for (byte kind : grid.change()) {
        if (kind != RasterGrid.NO_DATA && kind != Change.UNKNOWN.code()) {
          sheets.add(sheetOf(grid));
          break;
        }
      }
    }
    return sheets;
  }

  private static int blockBefore(double cells) {
    return RasterGrid.BLOCK * (int) Math.floor(cells / RasterGrid.BLOCK);
  }
}
