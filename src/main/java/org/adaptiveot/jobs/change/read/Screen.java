package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.LOW_BAND;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.screen.ScreenedSquare;
import org.adaptiveot.survey.screen.Square;

/**
 * What was found of the strays and the ground among one batch's points.
 *
 * @param voxel its side, in metres
 * @param filtered the classes in which the filter looks for ground
 */
record Screen(double voxel, Map<Square, ScreenedSquare> squares, BitSet filtered)
    implements Serializable {
  /** A coordinate in voxels. */
  static double inVoxels(long steps, double voxel) {
    return steps * (Packing.metres(1) / voxel);
  }

  /** Leaves out the strays and the unwanted classes, and marks what the ground filter chose. */
  Block apply(Block block, BitSet wanted) {
    Points points = block.points();
    BitSet out = new BitSet();
    int strays = 0;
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
      double above =
          found != null && filtered.get(pointClass) ? found.aboveGround(x, y, z) : Double.NaN;
      if (found != null && found.isStray(x, y, z)) {
        out.set(i);
        strays++;
      } else if (wanted.get(pointClass)) {
        kind |= above <= 0 ? Points.FILTERED_GROUND : 0;
        kind |= above <= 0 || (above <= LOW_BAND && Cloud.isLast((byte) kind)) ? Points.LOW : 0;
        points.setKind(i, kind);
      } else if (above <= 0 && wanted.get(PointClass.GROUND)) {
        points.setKind(i, PointClass.GROUND << Byte.SIZE | (kind & 0xFF));
      } else {
        out.set(i);
      }
    }
    List<byte[]> leftOut = new ArrayList<>(block.leftOut());
    leftOut.add(points.removeIf(out::get));
    return new Block(block.epoch(), points.bounds(), points.packed(), leftOut, strays);
  }
}
