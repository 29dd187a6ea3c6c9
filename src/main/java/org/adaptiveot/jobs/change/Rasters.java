package org.adaptiveot.jobs.change;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.adaptiveot.las.crs.GeoKeys;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.objects.Grid;

/** Lays the windows' grids out on sheets of a fixed size, and writes each sheet's GeoTIFFs. */
record Rasters(Groundwork groundwork) implements Serializable {

  static final int SHEET_CELLS = 8 * Grid.BLOCK;
  static final String CLASSES = "change";

  /** A square of the raster, counted east and north from the corner of the epochs' overlap. */
  record Sheet(int column, int row) implements Serializable, Comparable<Sheet> {
    @Override
    public int compareTo(Sheet other) {
      return Comparator.comparingInt(Sheet::row)
          .thenComparingInt(Sheet::column)
          .compare(this, other);
    }
  }

  /** The rasters of lengths. */
  enum Band {
    HEIGHT_CHANGE(Grid::heightChange),
    DX(Grid::dx),
    DY(Grid::dy),
    DZ(Grid::dz);

    @SuppressWarnings("ImmutableEnumChecker") // an accessor
    private final Function<Grid, float[]> values;

    Band(Function<Grid, float[]> values) {
      this.values = values;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    float[] of(Grid grid) {
      return values.apply(grid);
    }
  }

  /** The first column of the sheets in column 0. */
  int firstColumn() {
    return blockBefore(groundwork.overlap().west());
  }

  int firstRow() {
    return blockBefore(groundwork.overlap().south());
  }

  Sheet sheetOf(Grid grid) {
    return new Sheet(
        Math.floorDiv(grid.column() - firstColumn(), SHEET_CELLS),
        Math.floorDiv(grid.row() - firstRow(), SHEET_CELLS));
  }

  /** The sheets on which these grids compare anything. Stray points alone earn no file. */
  Set<Sheet> sheetsWithChange(List<Grid> grids) {
    Set<Sheet> sheets = new TreeSet<>();
    for (Grid grid : grids) {
      for (byte kind : grid.change()) {
        if (kind != Grid.NO_DATA && kind != Change.UNKNOWN.code()) {
          sheets.add(sheetOf(grid));
          break;
        }
      }
    }
    return sheets;
  }

  /**
   * Writes one sheet, cut down to its grids.
   *
   * @param fileName of each raster's name
   */
  void write(List<Grid> grids, GeoKeys keys, Folder folder, Function<String, String> fileName) {
    int west = grids.stream().mapToInt(Grid::column).min().orElseThrow();
    int south = grids.stream().mapToInt(Grid::row).min().orElseThrow();
    int east = grids.stream().mapToInt(grid -> grid.column() + grid.columns()).max().orElseThrow();
    int north = grids.stream().mapToInt(grid -> grid.row() + grid.rows()).max().orElseThrow();
    RasterExtent extent = extent(west, north, 1, east - west, north - south);
    GeoTiff tiff = new GeoTiff(extent, keys.directory(), keys.doubles(), keys.ascii());
    for (Band band : Band.values()) {
      float[] values = new float[extent.cells()];
      Arrays.fill(values, Float.NaN);
      grids.forEach(grid -> paste(grid, band.of(grid), values, west, north, extent.columns()));
      folder.write(fileName.apply(band.label()), out -> tiff.writeValues(values, out));
    }
    byte[] classes = new byte[extent.cells()];
    Arrays.fill(classes, GeoTiff.NO_CLASS);
    grids.forEach(grid -> paste(grid, grid.change(), classes, west, north, extent.columns()));
    folder.write(fileName.apply(CLASSES), out -> tiff.writeClasses(classes, out));
  }

  /** A raster in the frame, from the cell lines of its west and north edges. */
  RasterExtent extent(long west, long north, int cellsPerPixel, int columns, int rows) {
    double cell = groundwork.detection().cell();
    Origin origin = groundwork.origin();
    return new RasterExtent(
        origin.x() + west * cell, origin.y() + north * cell, cellsPerPixel * cell, columns, rows);
  }

  /**
   * Copies an array of a grid, whose rows start in the south, into one that starts in the north.
   */
  private static void paste(Grid grid, Object from, Object to, int west, int north, int columns) {
    for (int row = 0; row < grid.rows(); row++) {
      int at = (north - 1 - grid.row() - row) * columns + grid.column() - west;
      System.arraycopy(from, row * grid.columns(), to, at, grid.columns());
    }
  }

  private int blockBefore(double coordinate) {
    double margin = groundwork.scales().maxShift();
    return Grid.BLOCK
        * (int) Math.floor((coordinate - margin) / groundwork.detection().cell() / Grid.BLOCK);
  }
}
