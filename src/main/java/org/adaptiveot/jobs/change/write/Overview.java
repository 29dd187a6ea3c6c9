package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.raster.RasterGrid;

/**
 * The report's map: the epochs' overlap in pixels of {@code factor} by {@code factor} raster cells.
 * The factor is a power of two, so each pixel lies on one sheet, whose task averages it.
 *
 * @param west with {@code south}, the first pixel, counted from the first sheet's corner
 */
record Overview(Rasters rasters, int factor, int west, int south, int columns, int rows)
    implements Serializable {
  /** The surface, its change of height, and the three parts of the motion. */
  private static final int LAYERS = 5;

  private static final int KINDS = Change.values().length;

  /** A rectangle of the map's pixels, with rows from the south. */
  record Part(int west, int south, int columns, float[][] layers, byte[] classes)
      implements Serializable {}

  static Overview of(Rasters rasters) {
    Box box = rasters.plan().overlap();
    double cell = rasters.plan().detection().cell();
    for (int factor = 1; ; factor *= 2) {
      int west = (int) ((box.west() / cell - rasters.plan().sheets().firstColumn()) / factor);
      int south = (int) ((box.south() / cell - rasters.plan().sheets().firstRow()) / factor);
      int columns =
          (int) ((box.east() / cell - rasters.plan().sheets().firstColumn()) / factor) + 1 - west;
      int rows =
          (int) ((box.north() / cell - rasters.plan().sheets().firstRow()) / factor) + 1 - south;
      if ((long) columns * rows <= ChangeMap.MOST_CELLS) {
        return new Overview(rasters, factor, west, south, columns, rows);
      }
    }
  }

  Part part(Sheet sheet, List<RasterGrid> grids) {
    Sheets sheets = rasters.plan().sheets();
    int side = Math.max(1, Sheets.SHEET_CELLS / factor);
    int left = (int) Math.floorDiv((long) sheet.column() * Sheets.SHEET_CELLS, factor) - west;
    int bottom = (int) Math.floorDiv((long) sheet.row() * Sheets.SHEET_CELLS, factor) - south;
    int partWest = Math.max(0, left);
    int partSouth = Math.max(0, bottom);
    int width = Math.max(0, Math.min(columns, left + side) - partWest);
    int height = Math.max(0, Math.min(rows, bottom + side) - partSouth);
    float[][] sums = new float[LAYERS][width * height];
    int[][] counts = new int[LAYERS + KINDS][width * height];
    for (RasterGrid grid :
        grids.stream()
            .sorted(Comparator.comparingInt(RasterGrid::row).thenComparingInt(RasterGrid::column))
            .toList()) {
      float[][] layers = layers(grid);
      for (int cell = 0; cell < grid.change().length; cell++) {
        int x =
            Math.floorDiv(grid.column() + cell % grid.columns() - sheets.firstColumn(), factor)
                - west
                - partWest;
        int y =
            Math.floorDiv(grid.row() + cell / grid.columns() - sheets.firstRow(), factor)
                - south
                - partSouth;
        if (x >= 0 && x < width && y >= 0 && y < height) {
          int pixel = y * width + x;
          for (int layer = 0; layer < LAYERS; layer++) {
            if (!Float.isNaN(layers[layer][cell])) {
              // A running mean keeps a float's precision at any height.
              sums[layer][pixel] +=
                  (layers[layer][cell] - sums[layer][pixel]) / ++counts[layer][pixel];
            }
          }
          if (grid.change()[cell] != RasterGrid.NO_DATA) {
            counts[LAYERS + grid.change()[cell]][pixel]++;
          }
        }
      }
    }
    byte[] classes = new byte[width * height];
    for (int pixel = 0; pixel < classes.length; pixel++) {
      for (int layer = 0; layer < LAYERS; layer++) {
        sums[layer][pixel] = counts[layer][pixel] == 0 ? Float.NaN : sums[layer][pixel];
      }
      classes[pixel] = commonest(counts, pixel);
    }
    return new Part(partWest, partSouth, width, sums, classes);
  }

  ChangeMap map(List<Part> parts) {
    float[][] layers = new float[LAYERS][columns * rows];
    Arrays.stream(layers).forEach(layer -> Arrays.fill(layer, Float.NaN));
    byte[] classes = new byte[columns * rows];
    Arrays.fill(classes, GeoTiff.NO_CLASS);
    for (Part part : parts) {
      for (int row = 0; row * part.columns() < part.classes().length; row++) {
        int from = row * part.columns();
        int to = (rows - 1 - part.south() - row) * columns + part.west();
        for (int layer = 0; layer < LAYERS; layer++) {
          System.arraycopy(part.layers()[layer], from, layers[layer], to, part.columns());
        }
        System.arraycopy(part.classes(), from, classes, to, part.columns());
      }
    }
    long left = rasters.plan().sheets().firstColumn() + (long) west * factor;
    long top = rasters.plan().sheets().firstRow() + (long) (south + rows) * factor;
    return new ChangeMap(
        rasters.extent(left, top, factor, columns, rows),
        layers[0],
        layers[1],
        layers[2],
        layers[3],
        layers[4],
        classes);
  }

  private static float[][] layers(RasterGrid grid) {
    float[] surface = grid.after().clone();
    for (int cell = 0; cell < surface.length; cell++) {
      surface[cell] = Float.isNaN(surface[cell]) ? grid.before()[cell] : surface[cell];
    }
    return new float[][] {surface, grid.heightChange(), grid.dx(), grid.dy(), grid.dz()};
  }

  /** Objects count double, so that they stay visible on a coarse map. */
  private static byte commonest(int[][] counts, int pixel) {
    byte best = GeoTiff.NO_CLASS;
    int most = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      boolean object = kind == Change.REMOVED.code() || kind == Change.APPEARED.code();
      int votes = counts[LAYERS + kind][pixel] * (object ? 2 : 1);
      if (votes > most) {
        best = (byte) kind;
        most = votes;
      }
    }
    return best;
  }
}
