package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.raster.RasterGrid;

/**
 * The report's map: the epochs' overlap in pixels of {@code factor} by {@code factor} raster cells.
 * The factor is a power of two, so each pixel lies on one sheet, whose task averages it.
 *
 * @param west with {@code north}, the raster's cell lines at the map's corner
 */
record Overview(RunPlan plan, int factor, int west, int north, int columns, int rows)
    implements Serializable {
  /** The surface, its change of height, and the three parts of the motion. */
  private static final int LAYERS = 5;

  private static final int KINDS = Change.values().length;

  /** One sheet's pixels: their numbers, each layer's means over them, and last their classes. */
  record Part(int[] pixels, float[][] values) implements Serializable {}

  static Overview of(RunPlan plan) {
    Box box = plan.overlap();
    double cell = plan.detection().cell();
    for (int factor = 1; ; factor *= 2) {
      int west = lineBefore(box.west() / cell, plan.sheets().firstColumn(), factor);
      int south = lineBefore(box.south() / cell, plan.sheets().firstRow(), factor);
      int columns = (int) ((box.east() / cell - west) / factor) + 1;
      int rows = (int) ((box.north() / cell - south) / factor) + 1;
      if ((long) columns * rows <= ChangeMap.MOST_CELLS) {
        return new Overview(plan, factor, west, south + rows * factor, columns, rows);
      }
    }
  }

  private static int lineBefore(double place, int first, int factor) {
    return first + factor * (int) ((place - first) / factor);
  }

  /** The grids are those of one sheet, in a fixed order. */
  Part part(List<RasterGrid> grids) {
    float[][] means = new float[LAYERS][columns * rows];
    int[][] counts = new int[LAYERS + KINDS][columns * rows];
    BitSet reached = new BitSet();
    for (RasterGrid grid : grids) {
      float[][] layers = layers(grid);
      for (int cell = 0; cell < grid.change().length; cell++) {
        int x = Math.floorDiv(grid.column() + cell % grid.columns() - west, factor);
        int y = Math.floorDiv(north - 1 - grid.row() - cell / grid.columns(), factor);
        if (x >= 0 && x < columns && y >= 0 && y < rows) {
          int pixel = y * columns + x;
          reached.set(pixel);
          for (int k = 0; k < LAYERS; k++) {
            if (!Float.isNaN(layers[k][cell])) {
              // A running mean keeps a float's precision at any height.
              means[k][pixel] += (layers[k][cell] - means[k][pixel]) / ++counts[k][pixel];
            }
          }
          if (grid.change()[cell] != RasterGrid.NO_DATA) {
            counts[LAYERS + grid.change()[cell]][pixel]++;
          }
        }
      }
    }
    int[] pixels = reached.stream().toArray();
    float[][] values = new float[LAYERS + 1][pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      for (int k = 0; k < LAYERS; k++) {
        values[k][i] = counts[k][pixels[i]] == 0 ? Float.NaN : means[k][pixels[i]];
      }
      values[LAYERS][i] = commonest(counts, pixels[i]);
    }
    return new Part(pixels, values);
  }

  ChangeMap map(List<Part> parts) {
    float[][] all = new float[LAYERS][columns * rows];
    Arrays.stream(all).forEach(layer -> Arrays.fill(layer, Float.NaN));
    byte[] classes = new byte[columns * rows];
    Arrays.fill(classes, GeoTiff.NO_CLASS);
    for (Part part : parts) {
      for (int i = 0; i < part.pixels.length; i++) {
        for (int k = 0; k < LAYERS; k++) {
          all[k][part.pixels[i]] = part.values[k][i];
        }
        classes[part.pixels[i]] = (byte) part.values[LAYERS][i];
      }
    }
    RasterExtent extent = RasterStage.extent(plan, west, north, factor, columns, rows);
    return new ChangeMap(extent, all[0], all[1], all[2], all[3], all[4], classes);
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
