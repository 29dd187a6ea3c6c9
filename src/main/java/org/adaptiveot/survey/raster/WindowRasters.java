package org.adaptiveot.survey.raster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.objects.Faces;
import org.adaptiveot.survey.objects.Prism;

/**
 * What one window's core adds to the survey's rasters and to its volumes.
 *
 * @param grids with {@code cells}, the parts of the core that hold points
 */
public record WindowRasters(List<RasterGrid> grids, List<BlockVolumes> cells, Volumes volumes) {
  /** Sums up a core whose edges are multiples of the raster cell. */
  public static WindowRasters of(
      Detection detection, Faces faces, DetectionSettings settings, Box core) {
    CellBox all = CellBox.of(core, settings.cell());
    Map<Long, CellBox> blocks = new TreeMap<>();
    span(detection.before(), all, settings, blocks);
    span(detection.after(), all, settings, blocks);
    Map<CellBox, List<Prism>> prisms = new HashMap<>();
    for (Prism prism : faces.prisms()) {
      // A prism's middle may lie beyond the core or its points, though its outer end does not.
      double u = prism.middle().getX() / settings.cell();
      double v = prism.middle().getY() / settings.cell();
      CellBox nearest =
          Collections.min(blocks.values(), Comparator.comparingDouble(box -> box.gap(u, v)));
      prisms.computeIfAbsent(nearest, box -> new ArrayList<>()).add(prism);
    }
    List<RasterGrid> grids = new ArrayList<>();
    List<BlockVolumes> cells = new ArrayList<>();
    Volumes volumes = Volumes.NONE;
    for (CellBox box : blocks.values()) {
      RasterBlock block = new RasterBlock(box, detection, faces, settings);
      prisms.getOrDefault(box, List.of()).forEach(block::add);
      grids.add(block.grid());
      cells.add(block.volumes());
      volumes = volumes.plus(block.volumes().sum(any -> true));
    }
    return new WindowRasters(grids, cells, volumes);
  }

  /** Widens each block's part of the core to the cells that an epoch's points stand for. */
  private static void span(
      Findings epoch, CellBox core, DetectionSettings settings, Map<Long, CellBox> blocks) {
    double[] place = new double[3];
    CellBox held = new CellBox(0, 0, 0, 0);
    boolean gridded = settings.before().isGrid() || settings.after().isGrid();
    for (int p = 0; p < epoch.epoch().size(); p++) {
      Surface.place(epoch, p, settings, place);
      int column = (int) Math.floor(place[0] / settings.cell());
      int row = (int) Math.floor(place[1] / settings.cell());
      if (!held.holds(column, row) && core.holds(column, row)) {
        CellBox block = CellBox.squareAt(column, row, RasterGrid.BLOCK);
        CellBox own = CellBox.squareAt(column, row, gridded ? 1 : DetectionSettings.RASTER_MARGIN);
        held = blocks.merge(block.key(), own.within(core), CellBox::spanning);
      }
    }
  }
}
