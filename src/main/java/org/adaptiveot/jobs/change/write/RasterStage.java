package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.Relocations;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.GeoKeys;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.raster.RasterGrid;

/** Writes the rasters, one task for each sheet. */
public final class RasterStage {
  /** The rasters of lengths. */
  private static final Map<String, Function<RasterGrid, float[]>> BANDS =
      Map.of(
          "height_change", RasterGrid::heightChange,
          "ground_change", RasterGrid::groundChange,
          "lod", RasterGrid::lod,
          "dx", RasterGrid::dx,
          "dy", RasterGrid::dy,
          "dz", RasterGrid::dz);

  private RasterStage() {}

  /** Writes the sheets that compare anything, and returns the report's map. */
  public static ChangeMap run(ComparedPair pair, Folder result) {
    RunPlan plan = pair.stored().plan();
    Relocations relocations = pair.objects().relocations();
    Crs crs = pair.survey().frame().crs();
    Overview overview = Overview.of(plan);
    List<Sheet> sheets = List.copyOf(pair.tally().sheets);
    if (sheets.isEmpty()) {
      return overview.map(List.of());
    }
    double cell = plan.detection().cell();
    Partitioned.Step<RasterGrid, Integer> number =
        grid -> Collections.binarySearch(sheets, plan.sheets().sheetOf(grid));
    Partitioned.Step<RasterGrid, List<RasterGrid>> wanted =
        grid -> number.apply(grid) >= 0 ? List.of(relocations.amend(grid, cell)) : List.of();
    Partitioned.Join<Sheet, Iterator<RasterGrid>, List<Overview.Part>> write =
        (sheet, arrived) -> {
          List<RasterGrid> grids = new ArrayList<>(Partitioned.listed(arrived));
          grids.sort(Comparator.comparingInt(RasterGrid::row).thenComparingInt(RasterGrid::column));
          write(plan, grids, crs.geoKeys(), result.child("rasters"), sheet.ending(sheets.size()));
          return List.of(overview.part(grids));
        };
    Partitioned<RasterGrid> grids = pair.stored().values(Store.GRIDS, 1).flatMap(wanted);
    return overview.map(grids.shuffle(number, sheets.size()).gather(sheets, write).collect());
  }

  /** A raster in the frame, from the cell lines of its west and north edges. */
  static RasterExtent extent(RunPlan plan, int west, int north, int factor, int columns, int rows) {
    double cell = plan.detection().cell();
    Origin origin = plan.origin();
    return new RasterExtent(
        origin.x() + west * cell, origin.y() + north * cell, factor * cell, columns, rows);
  }

  /** Writes one sheet as GeoTIFFs, cut down to its grids. */
  private static void write(
      RunPlan plan, List<RasterGrid> grids, GeoKeys keys, Folder folder, String ending) {
    int west = grids.stream().mapToInt(RasterGrid::column).min().orElseThrow();
    int east = grids.stream().mapToInt(grid -> grid.column() + grid.columns()).max().orElseThrow();
    int north = grids.stream().mapToInt(grid -> grid.row() + grid.rows()).max().orElseThrow();
    RasterExtent extent = extent(plan, west, north, 1, east - west, north - grids.get(0).row());
    GeoTiff tiff = new GeoTiff(extent, keys.directory(), keys.doubles(), keys.ascii());
    for (var band : BANDS.entrySet()) {
      float[] values = new float[extent.cells()];
      Arrays.fill(values, Float.NaN);
      grids.forEach(grid -> paste(grid, band.getValue().apply(grid), values, west, north, east));
      folder.write(band.getKey() + ending, out -> tiff.writeValues(values, out));
    }
    byte[] classes = new byte[extent.cells()];
    Arrays.fill(classes, GeoTiff.NO_CLASS);
    grids.forEach(grid -> paste(grid, grid.change(), classes, west, north, east));
    folder.write("change" + ending, out -> tiff.writeClasses(classes, out));
  }

  /** Copies an array of a grid, whose rows start in the south, into one from the north. */
  private static void paste(
      RasterGrid grid, Object from, Object to, int west, int north, int east) {
    for (int row = 0; row < grid.rows(); row++) {
      int at = (north - 1 - grid.row() - row) * (east - west) + grid.column() - west;
      System.arraycopy(from, row * grid.columns(), to, at, grid.columns());
    }
  }
}
