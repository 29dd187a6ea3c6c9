package org.adaptiveot.sources.tiles;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.PointCensus;
import org.adaptiveot.sources.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Tells the tiles of one surface from several surfaces of one ground. */
public final class GridLayers {
  /** Shared ground is sought in this many squares along each axis, at most. */
  private static final int SQUARES = 64;

  private static final double SAME_HEIGHT = 1e-3;

  private GridLayers() {}

  /** Refuses grids that give one ground two heights, as a surface and a terrain model do. */
  public static void requireOne(List<Tile> tiles, Storage storage) {
    STRtree index = new STRtree();
    IntStream.range(0, tiles.size()).forEach(k -> index.insert(bounds(tiles.get(k)), k));
    for (int k = 0; k < tiles.size(); k++) {
      Tile one = tiles.get(k);
      for (Object found : index.query(bounds(one))) {
        Tile other = tiles.get((Integer) found);
        if ((Integer) found > k && areLayers(one, other, storage)) {
          throw new InputException(
              "%s and %s cover the same ground with different heights, as a surface model and a terrain model do. Name one of them, or a glob for the tiles of one."
                  .formatted(one.file(), other.file()));
        }
      }
    }
  }

  /** Buffered tiles overlap at their edges only, and a copy has the same heights. */
  private static boolean areLayers(Tile one, Tile other, Storage storage) {
    Envelope both = bounds(one).intersection(bounds(other));
    double smaller =
        Math.min(area(one) * (double) one.points(), area(other) * (double) other.points());
    if (both.getArea() < smaller / 2) {
      return false;
    }
    double side =
        Math.max(both.maxExtent() / SQUARES, 2 * Math.sqrt(Math.max(area(one), area(other))));
    double[][] first = cover(one, both, side, storage);
    double[][] second = cover(other, both, side, storage);
    double shared = 0;
    boolean differ = false;
    for (int k = 0; k < first[0].length; k++) {
      double twice = Math.max(0, first[0][k] + second[0][k] - side * side);
      shared += twice;
      differ |=
          twice > 0
              && Math.abs(first[1][k] / first[0][k] - second[1][k] / second[0][k]) > SAME_HEIGHT;
    }
    return differ && shared > smaller / 2;
  }

  /** By square, the area of a tile's cells and their volume. */
  private static double[][] cover(Tile tile, Envelope bounds, double side, Storage storage) {
    double[][] sums = new double[2][(SQUARES + 1) * (SQUARES + 1)];
    double area = area(tile);
    for (TileSplit split : tile.splits(Tile.USUAL_SPLIT)) {
      PointBlock block = split.read(storage);
      for (int i = 0; i < block.size(); i++) {
        if (bounds.contains(block.x()[i], block.y()[i])) {
          int column = (int) ((block.x()[i] - bounds.getMinX()) / side);
          int k = column * (SQUARES + 1) + (int) ((block.y()[i] - bounds.getMinY()) / side);
          sums[0][k] += area;
          sums[1][k] += area * block.z()[i];
        }
      }
    }
    return sums;
  }

  private static double area(Tile tile) {
    return Objects.requireNonNull(tile.gridding()).cellArea();
  }

  private static Envelope bounds(Tile tile) {
    PointCensus all = tile.declared();
    return new Envelope(all.min()[0], all.max()[0], all.min()[1], all.max()[1]);
  }
}
