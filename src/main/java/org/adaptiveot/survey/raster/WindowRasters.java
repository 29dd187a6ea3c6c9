package org.adaptiveot.survey.raster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Places;

/**
 * What one window's core adds to the survey's rasters and to its cut and fill.
 *
 * @param grids the parts of the core that hold points
 */
public record WindowRasters(List<RasterGrid> grids, Volumes volumes) {
  /** Sums up a core whose edges are multiples of the raster cell. */
  public static WindowRasters of(
      Epoch before, Epoch after, Detection detection, DetectionSettings settings, Box core) {
    double cell = settings.cell();
    View first = View.of(before, detection.before(), Places.given(before), cell);
    View second = View.of(after, detection.after(), Places.measured(after, settings), cell);
    View carriedBack = View.of(after, detection.after(), Places.carriedBack(after), cell);
    FaceVolumes faces = new FaceVolumes(first, second, settings);
    List<RasterGrid> grids = new ArrayList<>();
    Volumes volumes = Volumes.NONE;
    for (CellBox box : blocks(CellBox.of(core, cell), first, second, carriedBack)) {
      RasterGrid grid =
          new RasterBlock(box, first, second, carriedBack, settings)
              .grid(faces, new GroundChange(box, first, second, settings));
      grids.add(grid);
      volumes = volumes.plus(grid.volumes(any -> true));
    }
    return new WindowRasters(grids, volumes);
  }

  /** For each block, from the south-west on, the part of the core in which any view has points. */
  private static Collection<CellBox> blocks(CellBox core, View... views) {
    Map<Long, CellBox> blocks = new TreeMap<>();
    for (View view : views) {
      for (CellBox bin : view.points().occupied()) {
        if (!bin.within(core).isEmpty()) {
          long block = CellBox.squareAt(bin.west(), bin.south(), RasterGrid.BLOCK).key();
          blocks.merge(block, bin.within(core), CellBox::spanning);
        }
      }
    }
    return blocks.values();
  }
}
