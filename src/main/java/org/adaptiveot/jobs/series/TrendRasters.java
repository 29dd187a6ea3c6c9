package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
 * @param bounds of all places, at whose south-west corner the sheets start
 */
record TrendRasters(double cell, Box bounds, Crs crs, Folder folder) implements Serializable {
  /** A place is its x and y in the frame, its rate and its onset. */
  private static final int STRIDE = 4;

  private static final int MOST_TASKS = 256;

  /** Some places whose trend is known. */
  static final class Places implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ResizableDoubleArray values = new ResizableDoubleArray();
    private Box bounds = Box.NOWHERE;

    void add(double x, double y, double rate, double onset) {
      for (double value : new double[] {x, y, rate, onset}) {
        values.addElement(value); // addElements would copy them all
      }
      bounds = bounds.spanning(Box.around(x, y, 0));
    }
  }

  private record Part(Sheet sheet, Places places) implements Serializable {}

  static void write(Partitioned<Places> places, double cell, Crs crs, Folder folder) {
    Box bounds = places.map(some -> some.bounds).reduce(Box::spanning);
    if (bounds.width() >= 0) {
      TrendRasters rasters = new TrendRasters(cell, bounds, crs, folder);
      Sheet last = rasters.sheetAt(bounds.east(), bounds.north());
      int sheets = (int) Math.min(MOST_TASKS, (last.column() + 1L) * (last.row() + 1));
      places
          .flatMap(rasters::split)
          .shuffle(part -> part.sheet.row() * (last.column() + 1) + part.sheet.column(), sheets)
          .gather((task, parts) -> rasters.write(Partitioned.listed(parts), sheets))
          .collect();
    }
  }

  private Sheet sheetAt(double x, double y) {
    return new Sheet(
        (int) ((line(x) - line(bounds.west())) / Sheets.SHEET_CELLS),
        (int) ((line(y) - line(bounds.south())) / Sheets.SHEET_CELLS));
  }

  private List<Sheet> write(List<Part> parts, int sheets) {
    Map<Sheet, List<Part>> bySheet = parts.stream().collect(Collectors.groupingBy(Part::sheet));
    bySheet.forEach((sheet, own) -> write(own, sheet.ending(sheets)));
    return List.copyOf(bySheet.keySet());
  }

  private List<Part> split(Places places) {
    Map<Sheet, Places> bySheet = new TreeMap<>();
    double[] values = places.values.getElements();
    for (int at = 0; at < values.length; at += STRIDE) {

      bySheet
          .computeIfAbsent(sheetAt(values[at], values[at + 1]), key -> new Places())
          .add(values[at], values[at + 1], values[at + 2], values[at + 3]);
    }
    return bySheet.entrySet().stream().map(one -> new Part(one.getKey(), one.getValue())).toList();
  }

  private void write(List<Part> parts, String ending) {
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
