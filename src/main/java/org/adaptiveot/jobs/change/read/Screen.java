package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Map;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.screen.ScreenedSquare;
import org.adaptiveot.survey.screen.Square;

/**
 * Tells which of an epoch's points take part, and marks those that the ground filter chose.
 *
 * @param voxel its side, in metres
 * @param filtered the classes in which the filter looks for ground
 * @param wanted the classes that take part
 */
record Screen(double voxel, Map<Square, ScreenedSquare> squares, BitSet filtered, BitSet wanted)
    implements Serializable {

  /** Points that take part and points that do not, of which so many are strays. */
  record Sorted(Points kept, Points leftOut, int strays) {}

  /** A coordinate in voxels. */
  static double inVoxels(long steps, double voxel) {
    return steps * (Packing.metres(1) / voxel);
  }

  Screen wanting(BitSet classes) {
    return new Screen(voxel, squares, filtered, classes);
  }

  /** Takes the points that are left out from among these. */
  Sorted sort(Points points) {
    Points leftOut = new Points(0);
    int strays = 0;
    int kept = 0;
    Square square = new Square(Long.MAX_VALUE, 0);
    ScreenedSquare found = null;
    for (int i = 0; i < points.size(); i++) {
      double x = inVoxels(points.x(i), voxel);
      double y = inVoxels(points.y(i), voxel);
      double z = inVoxels(points.z(i), voxel);
      if (!square.owns((long) Math.floor(x), (long) Math.floor(y))) {
        square = Square.at((long) Math.floor(x), (long) Math.floor(y));
        found = squares.get(square);
      }
      int kind = points.kind(i);
      int pointClass = Points.classOf(kind);
      boolean stray = found != null && found.isStray(x, y, z) && !PointClass.isNoise(pointClass);
      boolean ground = found != null && filtered.get(pointClass) && found.isGround(x, y, z);
      if (!stray && wanted.get(pointClass)) {
        kind |= ground ? Points.FILTERED_GROUND : 0;
      } else if (!stray && ground && wanted.get(PointClass.GROUND)) {
        kind = PointClass.GROUND << Byte.SIZE | (kind & 0xFF);
      } else {
        leftOut.add(points.x(i), points.y(i), points.z(i), kind, points.id(i));
        strays += stray ? 1 : 0;
        continue;
      }
      points.set(kept++, points.x(i), points.y(i), points.z(i), kind, points.id(i));
    }
    points.truncate(kept);
    return new Sorted(points, leftOut, strays);
  }
}
