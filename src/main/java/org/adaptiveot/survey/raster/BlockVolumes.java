package org.adaptiveot.survey.raster;

import java.io.Serializable;
import java.util.function.IntPredicate;

/** The volumes in the cells of one {@link RasterGrid}. */
public record BlockVolumes(
    int column, int row, int columns, int rows, CellVolumes total, CellVolumes ground)
    implements Serializable {
  /** Of some of the cells, counted in rows from the south. */
  public Volumes sum(IntPredicate cells) {
    return new Volumes(total.sum(cells), ground.sum(cells));
  }
}
