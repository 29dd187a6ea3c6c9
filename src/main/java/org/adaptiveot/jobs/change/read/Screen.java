package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.LOW_BAND;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.screen.ScreenedSquare;
import org.adaptiveot.survey.screen.Square;
import org.jspecify.annotations.Nullable;

/**
 * Tells which of a batch's points take part, and marks those that the ground filter chose.
 *
 * @param voxel its side, in metres
 * @param filtered the classes in which the filter looks for ground
 * @param wanted the classes that take part
 * @param excluded the ground that takes no part
 */
record Screen(
    double voxel,
    Map<Square, ScreenedSquare> squares,
    BitSet filtered,
    BitSet wanted,
    @Nullable PolygonFile excluded)
    implements Serializable {

  /** Points that take part and points that do not, of which so many are strays. */
  record Sorted(Points kept, Points leftOut, int strays) {}

  /** Lets some classes through, but never noise. */
  static Screen of(List<Integer> classes, @Nullable PolygonFile excluded) {
    BitSet wanted = new BitSet();
    classes.stream().filter(one -> !PointClass.isNoise(one)).forEach(wanted::set);
    return new Screen(1, Map.of(), new BitSet(), wanted, excluded);
  }

  /** A coordinate in voxels. */
  static double inVoxels(long steps, double voxel) {
    return steps * (Packing.metres(1) / voxel);
  }

  /** With the strays and the ground that another has found. */
  Screen with(Screen found) {
    return new Screen(found.voxel, found.squares, found.filtered, wanted, excluded);
  }

  /** Takes the points that are left out from among these. */
  Sorted sort(Points points) {
    Points leftOut = new Points(0);
    Area barred = excluded == null ? (x, y) -> false : excluded.measuredFrom(0, 0);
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
      boolean open = !stray && !barred.holds(x * voxel, y * voxel);
      double above =
          found != null && filtered.get(pointClass) ? found.aboveGround(x, y, z) : Double.NaN;
      if (open && wanted.get(pointClass)) {
        kind |= above <= 0 ? Points.FILTERED_GROUND : 0;
        kind |= above <= 0 || (above <= LOW_BAND && Cloud.isLast((byte) kind)) ? Points.LOW : 0;
      } else if (open && above <= 0 && wanted.get(PointClass.GROUND)) {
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
