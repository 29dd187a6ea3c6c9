package org.adaptiveot.survey.screen;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What was found in one epoch's square. Places are in voxels from the frame's zero. */
public final class ScreenedSquare implements Serializable {
  private final long[] strays;
  private final @Nullable GroundSurface ground;

  private ScreenedSquare(long[] strays, @Nullable GroundSurface ground) {
    this.strays = strays;
    this.ground = ground;
  }

  /** Finds the strays alone, for an epoch whose classes tell its ground. */
  public static ScreenedSquare ofStrays(VoxelStacks stacks, VoxelStacks other) {
    return new ScreenedSquare(keys(stacks, StraySearch.in(stacks, other)), null);
  }

  /** Finds the strays, and the ground among the rest. */
  public static ScreenedSquare withGround(VoxelStacks stacks, VoxelStacks other) {
    BitSet strays = StraySearch.in(stacks, other);
    return new ScreenedSquare(
        keys(stacks, strays), new MorphologicalFilter(stacks, strays).surface());
  }

  public boolean isStray(double x, double y, double z) {
    if (strays.length == 0) {
      return false;
    }
    int column = Square.inOwner((long) Math.floor(x));
    int row = Square.inOwner((long) Math.floor(y));
    return Arrays.binarySearch(strays, key(column, row, Occupancy.level(z))) >= 0;
  }

  /** How far a point lies above the highest that is ground; NaN in a column that has none. */
  public double aboveGround(double x, double y, double z) {
    return ground == null ? Double.NaN : ground.above(x, y, z);
  }

  private static long[] keys(VoxelStacks stacks, BitSet voxels) {
    return voxels.stream()
        .filter(v -> Square.inCore(stacks.west + stacks.x[v]))
        .filter(v -> Square.inCore(stacks.south + stacks.y[v]))
        .mapToLong(v -> key(stacks.west + stacks.x[v], stacks.south + stacks.y[v], stacks.z[v]))
        .sorted()
        .toArray();
  }

  /** By level first, so that a search for a point of the scenery takes the same turns each time. */
  private static long key(int column, int row, int level) {
    return (long) level << Integer.SIZE | ((long) row * Square.SPAN + column);
  }
}
