package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.points.Gridding;
import org.adaptiveot.sources.tiles.Tile;
import org.jspecify.annotations.Nullable;

/**
 * The cells of an epoch that is made of elevation grids, in the frame's metres. A grid whose cells
 * were repeated has its true ones.
 *
 * @param cell the longest side of any tile's cells
 * @param step the coarsest to which any tile's heights are rounded; 0 for floats
 * @param cells null if the tiles disagree, or their cells do not follow the frame's axes
 */
public record EpochGrid(double cell, double step, @Nullable Cells cells) implements Serializable {
  /** Edges that stay within this share of a cell are the same. */
  private static final double SAME = 1e-3;

  /** Cells of this size, one of which has a corner at x and y. */
  public record Cells(double width, double height, double x, double y) implements Serializable {
    /** Whether each of the other's cells is one of these. */
    public boolean coincideWith(Cells other) {
      return Math.abs(other.width / width - 1) + Math.abs(other.height / height - 1) < SAME * SAME
          && Math.abs(Math.IEEEremainder(other.x - x, width)) < SAME * width
          && Math.abs(Math.IEEEremainder(other.y - y, height)) < SAME * height;
    }
  }

  /** Takes tiles that are grids, and the conversion of each to the frame. */
  public static EpochGrid of(List<Tile> tiles, Function<Crs, Conversion> toFrame) {
    Map<Crs, Conversion> conversions = new HashMap<>();
    double cell = 0;
    double step = 0;
    Cells shared = null;
    boolean agree = true;
    for (Tile tile : tiles) {
      Gridding grid = Objects.requireNonNull(tile.gridding());
      double[] x = Arrays.stream(grid.corners()).mapToDouble(corner -> corner[0]).toArray();
      double[] y = Arrays.stream(grid.corners()).mapToDouble(corner -> corner[1]).toArray();
      double[] z = {0, 0, grid.step()};
      Conversion conversion = conversions.computeIfAbsent(tile.crs(), toFrame);
      conversion.toFrame(x, y, z);
      Cells own =
          new Cells(
              Math.hypot(x[1] - x[0], y[1] - y[0]),
              Math.hypot(x[2] - x[0], y[2] - y[0]),
              x[0],
              y[0]);
      shared = shared == null ? own : shared;
      agree &= !conversion.reprojects() && y[1] == y[0] && x[2] == x[0] && shared.coincideWith(own);
      cell = Math.max(cell, Math.max(own.width, own.height));
      step = Math.max(step, Math.abs(z[2] - z[0]));
    }
    return new EpochGrid(cell, step, agree ? shared : null);
  }
}
