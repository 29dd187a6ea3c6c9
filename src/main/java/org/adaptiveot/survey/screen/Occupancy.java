package org.adaptiveot.survey.screen;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Gathers points into voxels. A voxel keeps its lowest point and which of its eighths are filled,
 * and no count, so that a point which comes twice changes nothing.
 */
public final class Occupancy {
  /** A voxel's content: from the top bits down, its lowest point's z, x and y, and then flags. */
  static final int EIGHTHS = 0xFF;

  static final int VOUCHED_FOR = 1 << 8;
  static final int CLASSED_GROUND = 1 << 9;
  static final int FLAGS = (1 << 10) - 1;
  private static final int Y_SHIFT = 10;
  private static final int X_SHIFT = 14;
  private static final int Z_SHIFT = 18;
  private static final int ACROSS = 1 << 4;
  private static final int UP = 1 << 13;

  /**
   * Some voxels of a square and its margin.
   *
   * @param columns each one's row times {@link Square#SPAN}, plus its column
   * @param voxels each one's level in the high half and its content in the low one
   */
  public record Part(Square square, int[] columns, long[] voxels) implements Serializable {}

  private final VoxelTable table = new VoxelTable(1 << 12);
  private long[] places = new long[2 << 12];
  private long[] voxels = new long[1 << 12];

  /** Adds a point whose coordinates are in voxels. */
  public void add(double x, double y, double z, int pointClass) {
    long i = (long) Math.floor(x);
    long j = (long) Math.floor(y);
    int k = level(z);
    int u = Math.min(ACROSS - 1, (int) ((x - i) * ACROSS));
    int v = Math.min(ACROSS - 1, (int) ((y - j) * ACROSS));
    int w = Math.max(0, Math.min(UP - 1, (int) ((z - k) * UP)));
    int eighth = 2 * u / ACROSS + 2 * (2 * v / ACROSS) + 4 * (2 * w / UP);
    int content = w << Z_SHIFT | u << X_SHIFT | v << Y_SHIFT | 1 << eighth | flags(pointClass);
    long voxel = (long) k << Integer.SIZE | content;
    int known = table.size();
    int n = table.add(VoxelTable.key(i, j, k));
    if (n < known) {
      voxels[n] = merged(voxels[n], voxel);
      return;
    }
    if (n == voxels.length) {
      voxels = Arrays.copyOf(voxels, 2 * n);
      places = Arrays.copyOf(places, 4 * n);
    }
    voxels[n] = voxel;
    places[2 * n] = i;
    places[2 * n + 1] = j;
  }

  /** The voxels, for each square that holds them in its core or margin. */
  public List<Part> parts() {
    Map<Square, PartBuilder> builders = new HashMap<>();
    for (int n = 0; n < table.size(); n++) {
      long i = places[2 * n];
      long j = places[2 * n + 1];
      Square first = Square.at(i - Square.MARGIN, j - Square.MARGIN);
      Square last = Square.at(i + Square.MARGIN, j + Square.MARGIN);
      for (long east = first.east(); east <= last.east(); east++) {
        for (long north = first.north(); north <= last.north(); north++) {
          long column = i - east * Square.SIDE + Square.MARGIN;
          long row = j - north * Square.SIDE + Square.MARGIN;
          builders
              .computeIfAbsent(new Square(east, north), square -> new PartBuilder())
              .add((int) (row * Square.SPAN + column), voxels[n]);
        }
      }
    }
    List<Part> parts = new ArrayList<>();
    builders.forEach((square, builder) -> parts.add(builder.build(square)));
    return parts;
  }

  /** Levels stop short of an int's range, so that their differences fit one. */
  static int level(double z) {
    return (int) Math.max(-1e9, Math.min(1e9, Math.floor(z)));
  }

  static long merged(long voxel, long other) {
    return Math.min(voxel, other) | ((voxel | other) & FLAGS);
  }

  /** The lowest point's x within its voxel, from 0 to 1. */
  static float lowX(int content) {
    return ((content >> X_SHIFT & (ACROSS - 1)) + 0.5f) / ACROSS;
  }

  static float lowY(int content) {
    return ((content >> Y_SHIFT & (ACROSS - 1)) + 0.5f) / ACROSS;
  }

  static float lowZ(int content) {
    return ((content >> Z_SHIFT) + 0.5f) / UP;
  }

  /** Vegetation is often classed by its height alone, haze included, so it vouches for nothing. */
  private static int flags(int pointClass) {
    if (pointClass == PointClass.GROUND) {
      return CLASSED_GROUND | VOUCHED_FOR;
    }
    return pointClass > PointClass.HIGH_VEGETATION && pointClass != PointClass.OVERLAP
        ? VOUCHED_FOR
        : 0;
  }

  private static final class PartBuilder {
    private int[] columns = new int[16];
    private long[] voxels = new long[16];
    private int size;

    void add(int column, long voxel) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, 2 * size);
        voxels = Arrays.copyOf(voxels, 2 * size);
      }
      columns[size] = column;
      voxels[size++] = voxel;
    }

    Part build(Square square) {
      return new Part(square, Arrays.copyOf(columns, size), Arrays.copyOf(voxels, size));
    }
  }
}
