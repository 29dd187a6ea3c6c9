package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.GeoKeys;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.Box;
import org.apache.commons.math3.util.ResizableDoubleArray;

/**
 * A series' rasters of rate and onset: means over the places in each cell. A cell has an onset if
 * at least half of them changed.
 *
 * @param west with {@code south}, the cell at the corner of sheet (0, 0)
 */
record TrendRasters(double cell, long west, long south) implements Serializable {
  /** A place is its x and y in the frame, its rate and its onset. */
  private static final int STRIDE = 4;

  /** Some places whose trend is known. */
  static final class Places implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ResizableDoubleArray values = new ResizableDoubleArray();
    private Box bounds = Box.NOWHERE;

    void add(double x, double y, double rate, double onset) {
      values.addElements(new double[] {x, y, rate, onset});
      bounds = bounds.spanning(Box.around(x, y, 0));
    }
  }

  private record Part(Sheet sheet, Places places) implements Serializable {}

  static void write(Partitioned<Places> places, double cell, Crs crs, Folder folder) {
    Box bounds = places.map(some -> some.bounds).reduce(Box::spanning);
    TrendRasters rasters =
        new TrendRasters(
            cell,
            (long) Math.floor(bounds.west() / cell),
            (long) Math.floor(bounds.south() / cell));
    Partitioned<Part> parts = places.flatMap(rasters::split);
    List<Sheet> sheets = parts.map(Part::sheet).collect().stream().distinct().sorted().toList();
    if (!sheets.isEmpty()) {
      parts
          .shuffle(part -> Collections.binarySearch(sheets, part.sheet), sheets.size())
          .gather(
              sheets,
              (sheet, arrived) -> {
                rasters.write(
                    Partitioned.listed(arrived), crs, folder, sheet.ending(sheets.size()));
                return List.of(sheet);
              })
          .collect();
    }
  }

  private List<Part> split(Places places) {
    Map<Sheet, Places> bySheet = new TreeMap<>();
    double[] values = places.values.getElements();
    for (int at = 0; at < values.length; at += STRIDE) {
      Sheet sheet =
          new Sheet(
              (int) ((line(values[at]) - west) / Sheets.SHEET_CELLS),
              (int) ((line(values[at + 1]) - south) / Sheets.SHEET_CELLS));
      bySheet
          .computeIfAbsent(sheet, key -> new Places())
          .add(values[at], values[at + 1], values[at + 2], values[at + 3]);
    }
    return bySheet.entrySet().stream().map(one -> new Part(one.getKey(), one.getValue())).toList();
  }

  private void write(List<Part> parts, Crs crs, Folder folder, String ending) {
    Box box = parts.stream().map(part -> part.places.bounds).reduce(Box.NOWHERE, Box::spanning);
    long left = line(box.west());
    long top = line(box.north());
    RasterExtent extent =
        new RasterExtent(
            (double) left * cell,
            (double) (top + 1) * cell,
            cell,
            (int) (line(box.east()) - left + 1),
            (int) (top - line(box.south()) + 1));
    int[] places = new int[extent.cells()];
    int[][] counts = new int[2][places.length];
    double[][] sums = new double[2][places.length];
    for (Part part : parts) {
      double[] values = part.places.values.getElements();
      for (int at = 0; at < values.length; at += STRIDE) {
        int k = (int) ((top - line(values[at + 1])) * extent.columns() + line(values[at]) - left);
        places[k]++;
        for (int band = 0; band < 2; band++) {
          if (!Double.isNaN(values[at + 2 + band])) {
            counts[band][k]++;
            sums[band][k] += values[at + 2 + band];
          }
        }
      }
    }
    GeoKeys keys = crs.geoKeys();
    GeoTiff tiff = new GeoTiff(extent, keys.directory(), keys.doubles(), keys.ascii());
    for (int band = 0; band < 2; band++) {
      float[] means = new float[places.length];
      for (int k = 0; k < means.length; k++) {
        means[k] =
            2 * counts[band][k] < places[k] ? Float.NaN : (float) (sums[band][k] / counts[band][k]);
      }
      folder.write((band == 0 ? "rate" : "onset") + ending, out -> tiff.writeValues(means, out));
    }
  }

  private long line(double coordinate) {
    return (long) Math.floor(coordinate / cell);
  }
}
