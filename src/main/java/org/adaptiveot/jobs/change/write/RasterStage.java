package org.adaptiveot.jobs.change.write;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.Relocations;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.jobs.change.plan.Sheets.Sheet;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.report.ChangeMap;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.raster.RasterGrid;

/** Writes the rasters, one task for each sheet. */
public final class RasterStage {
  private RasterStage() {}

  /** Writes the sheets that compare anything, and returns the report's map. */
  public static ChangeMap run(
      Stored stored, Relocations relocations, Tally tally, Crs crs, Folder result) {
    Rasters rasters = new Rasters(stored.plan());
    Overview overview = Overview.of(rasters);
    Sheets layout = stored.plan().sheets();
    List<Sheet> sheets = List.copyOf(tally.sheets);
    if (sheets.isEmpty()) {
      return overview.map(List.of());
    }
    double cell = stored.plan().detection().cell();
    Folder folder = result.child("rasters");
    Partitioned.Step<RasterGrid, Integer> number =
        grid -> Collections.binarySearch(sheets, layout.sheetOf(grid));
    Partitioned<RasterGrid> wanted =
        stored
            .values(Store.GRIDS, 1)
            .flatMap(
                grid ->
                    number.apply(grid) >= 0 ? List.of(relocations.amend(grid, cell)) : List.of());
    Partitioned.Join<Sheet, Iterator<RasterGrid>, List<Overview.Part>> write =
        (sheet, arrived) -> {
          List<RasterGrid> grids = Partitioned.listed(arrived);
          rasters.write(grids, crs.geoKeys(), folder, name -> name + sheet.ending(sheets.size()));
          return List.of(overview.part(sheet, grids));
        };
    return overview.map(
        stored
            .engine()
            .stage(
                "Writing the rasters",
                () -> wanted.shuffle(number, sheets.size()).gather(sheets, write).collect()));
  }
}
