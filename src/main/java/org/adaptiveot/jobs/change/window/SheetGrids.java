package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.survey.raster.RasterGrid;
import org.apache.commons.lang3.StringUtils;

/**
 * The grids that windows have stored for one sheet of the raster. They are filed by sheet and need
 * no shuffle, since a sparse survey has far more cells than points.
 *
 * @param files of the tasks that have any
 */
public record SheetGrids(Checkpoints checkpoints, List<String> files) implements Serializable {
  private static final String FOLDER = "grids";

  static void save(Checkpoints checkpoints, int task, Sheets sheets, List<RasterGrid> grids) {
    grids.stream()
        .collect(Collectors.groupingBy(sheets::sheetOf))
        .forEach(
            (sheet, own) ->
                checkpoints.save(
                    FOLDER + "/" + sheet.name() + "/" + task, own.toArray(RasterGrid[]::new)));
  }

  /** By their sheets' names. */
  public static Map<String, SheetGrids> in(Checkpoints checkpoints) {
    return checkpoints.folder().child(FOLDER).names().stream()
        .collect(
            Collectors.groupingBy(
                name -> StringUtils.substringBefore(name, '/'),
                TreeMap::new,
                Collectors.collectingAndThen(
                    Collectors.toList(), files -> new SheetGrids(checkpoints, files))));
  }

  /** Row by row from the south-west. */
  public List<RasterGrid> load() {
    return files.stream()
        .flatMap(name -> Stream.of(checkpoints.load(FOLDER + "/" + name, RasterGrid[].class)))
        .sorted(Comparator.comparingInt(RasterGrid::row).thenComparingInt(RasterGrid::column))
        .toList();
  }
}
