package org.adaptiveot.jobs.change.write;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.Relocations;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.window.SheetGrids;
import org.adaptiveot.las.crs.Crs;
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
    RunPlan plan = pair.plan();
    Relocations relocations = pair.objects().relocations();
    Crs crs = pair.survey().frame().crs();
    Overview overview = Overview.of(plan);
    List<Sheet> sheets = List.copyOf(pair.tally().sheets);
    if (sheets.isEmpty()) {
      return overview.map(List.of());
    }
    Map<String, SheetGrids> stored = SheetGrids.in(pair.stored().checkpoints());
    boolean single = sheets.size() == 1;
    Partitioned.Step<SheetGrids, Overview.Part> write =
        files -> {
          List<RasterGrid> grids = files.load();
          grids.forEach(grid -> relocations.amend(grid, plan.detection().cell()));
          write(
              plan,
              grids,
              crs,
              result.child("rasters"),
              plan.sheets().sheetOf(grids.get(0)).ending(single));
          return overview.part(grids);
        };
    return overview.map(
        pair.stored()
            .engine()
            .each(sheets.stream().map(sheet -> stored.get(sheet.name())).toList())
            .map(write)
            .collect());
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
      RunPlan plan, List<RasterGrid> grids, Crs crs, Folder folder, String ending) {
    int west = grids.stream().mapToInt(RasterGrid::column).min().orElseThrow();
    int east = grids.stream().mapToInt(grid -> grid.column() + grid.columns()).max().orElseThrow();
    int north = grids.stream().mapToInt(grid -> grid.row() + grid.rows()).max().orElseThrow();
    RasterExtent extent = extent(plan, west, north, 1, east - west, north - grids.get(0).row());
    GeoTiff tiff = GeoTiff.in(crs, extent);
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
