package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.Box;

/**
 * A series' rasters of rate and onset: means over the places in each cell. A cell has an onset if
 * at least half of them changed. A place is its x and y in the frame, its rate and its onset.
 *
 * @param bounds of all places, at whose south-west corner the sheets start
 */
record TrendRasters(double cell, Box bounds, Crs crs, Folder folder) implements Serializable {
  private static final List<String> BANDS = List.of("rate", "onset");

  private record Part(Sheet sheet, List<double[]> places) implements Serializable {}

  static void write(Partitioned<List<double[]>> places, double cell, Crs crs, Folder folder) {
    Box bounds = places.map(TrendRasters::bounds).reduce(Box::spanning);
    if (bounds.width() >= 0) {
      TrendRasters rasters = new TrendRasters(cell, bounds, crs, folder);
      places
          .flatMap(rasters::split)
          .shuffle(part -> part.sheet.hashCode(), places.partitions())
          .gather((task, parts) -> rasters.write(parts))
          .collect();
    }
  }

  private static Box bounds(List<double[]> places) {
    return places.stream()
        .map(at -> Box.around(at[0], at[1], 0))
        .reduce(Box.NOWHERE, Box::spanning);
  }

  private Sheet sheetAt(double... place) {
    return new Sheet(
        (int) ((line(place[0]) - line(bounds.west())) / Sheets.SHEET_CELLS),
        (int) ((line(place[1]) - line(bounds.south())) / Sheets.SHEET_CELLS));
  }

  private List<Part> split(List<double[]> places) {
    return places.stream().collect(Collectors.groupingBy(this::sheetAt)).entrySet().stream()
        .map(one -> new Part(one.getKey(), one.getValue()))
        .toList();
  }

  private List<Sheet> write(Iterator<Part> parts) {
    Map<Sheet, List<double[]>> bySheet = new HashMap<>();
    parts.forEachRemaining(
        part -> bySheet.computeIfAbsent(part.sheet, key -> new ArrayList<>()).addAll(part.places));
    boolean single = sheetAt(bounds.east(), bounds.north()).equals(new Sheet(0, 0));
    bySheet.forEach((sheet, places) -> write(places, sheet.ending(single)));
    return List.copyOf(bySheet.keySet());
  }

  private void write(List<double[]> places, String ending) {
    Box box = bounds(places);
    long left = line(box.west());
    long top = line(box.north());
    int columns = (int) (line(box.east()) - left + 1);
    int rows = (int) (top - line(box.south()) + 1);
    RasterExtent extent =
        new RasterExtent((double) left * cell, (double) (top + 1) * cell, cell, columns, rows);
    for (int band = 0; band < BANDS.size(); band++) {
      int[][] counts = new int[2][extent.cells()];
      double[] sums = new double[extent.cells()];
      for (double[] place : places) {
        int k = (int) ((top - line(place[1])) * columns + line(place[0]) - left);
        boolean known = !Double.isNaN(place[2 + band]);
        counts[known ? 1 : 0][k]++;
        sums[k] += known ? place[2 + band] : 0;
      }
      float[] means = new float[sums.length];
      for (int k = 0; k < means.length; k++) {
        means[k] = counts[1][k] < counts[0][k] ? Float.NaN : (float) (sums[k] / counts[1][k]);
      }
      folder.write(
          BANDS.get(band) + ending, out -> GeoTiff.in(crs, extent).writeValues(means, out));
    }
  }

  private long line(double coordinate) {
    return (long) Math.floor(coordinate / cell);
  }
}
