package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.GeoKeys;
import org.adaptiveot.report.GeoTiff;
import org.adaptiveot.report.RasterExtent;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.raster.RasterGrid;

/** Writes the windows' grids on one sheet as GeoTIFFs. */
public record Rasters(RunPlan plan) implements Serializable {

  static final String CLASSES = "change";

  /** The rasters of lengths. */
  enum Band {
    HEIGHT_CHANGE(RasterGrid::heightChange),
    DX(RasterGrid::dx),
    DY(RasterGrid::dy),
    DZ(RasterGrid::dz),
    GROUND_CHANGE(RasterGrid::groundChange),
    LOD(RasterGrid::lod);

    @SuppressWarnings("ImmutableEnumChecker") // an accessor
    private final Function<RasterGrid, float[]> values;

    Band(Function<RasterGrid, float[]> values) {
      this.values = values;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    float[] of(RasterGrid grid) {
      return values.apply(grid);
    }
  }

  /**
   * Writes one sheet, cut down to its grids.
   *
   * @param fileName of each raster's name
   */
  void write(
      List<RasterGrid> grids, GeoKeys keys, Folder folder, Function<String, String> fileName) {
    int west = grids.stream().mapToInt(RasterGrid::column).min().orElseThrow();
    int south = grids.stream().mapToInt(RasterGrid::row).min().orElseThrow();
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
    double cell = plan.detection().cell();
    Origin origin = plan.origin();
    return new RasterExtent(
        origin.x() + west * cell, origin.y() + north * cell, cellsPerPixel * cell, columns, rows);
  }

  /**
   * Copies an array of a grid, whose rows start in the south, into one that starts in the north.
   */
  private static void paste(
      RasterGrid grid, Object from, Object to, int west, int north, int columns) {
    for (int row = 0; row < grid.rows(); row++) {
      int at = (north - 1 - grid.row() - row) * columns + grid.column() - west;
      System.arraycopy(from, row * grid.columns(), to, at, grid.columns());
    }
  }
}
