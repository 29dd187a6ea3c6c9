package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.PointBlock;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.PointClass;

/**
 * Reads batches into the common frame.
 *
 * @param systems for each epoch, the system to use for each one that its tiles state
 */
public record BatchReader(Storage storage, SurveyFrame frame, List<Map<Crs, Crs>> systems)
    implements Serializable {

  /** In metres: beyond any grid on Earth, and within what raster cells can count. */
  private static final double FARTHEST = 1e8;

  /**
   * A batch's points, packed.
   *
   * @param packed those that take part, whose verified bounds in the frame these are
   * @param leftOut the others, of which so many are strays
   */
  public record Block(Side epoch, Box bounds, byte[] packed, List<byte[]> leftOut, int strays)
      implements Serializable {
    public Block(Side epoch, Box bounds, byte[] packed) {
      this(epoch, bounds, packed, List.of(), 0);
    }

    public Points points() {
      return Points.unpacked(List.of(packed));
    }
  }

  public Points read(Batch batch) {
    Points points = new Points(batch.points());
    Map<Crs, Conversion> conversions = new HashMap<>();
    for (TileSplit split : batch.splits()) {
      if (split.count() > 0) {
        Crs crs = systems.get(batch.epoch().index()).get(split.tile().crs());
        PointBlock block = split.read(storage);
        try {
          conversions
              .computeIfAbsent(crs, frame::conversion)
              .toFrame(block.x(), block.y(), block.z());
          append(block, batch, points);
        } catch (InputException e) {
          throw new InputException(split.tile().file() + ": " + e.getMessage(), e);
        }
      }
    }
    return points;
  }

  private static void append(PointBlock block, Batch batch, Points points) {
    for (int i = 0; i < block.size(); i++) {
      double x = block.x()[i];
      double y = block.y()[i];
      double z = block.z()[i];
      if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < FARTHEST)) {
        throw new InputException(
            "Point %d lies at (%s, %s, %s) m, which is no place. Mend or remove it, or pass --units if the file is not in metres."
                .formatted(block.first() + i + 1, x, y, z));
      }
      int classification = block.withheld()[i] ? PointClass.LOW_NOISE : block.classes()[i] & 0xFF;
      points.add(
          Packing.steps(x),
          Packing.steps(y),
          Packing.steps(z),
          classification << Byte.SIZE | (block.returns()[i] & 0xFF),
          batch.id(points.size()));
    }
  }
}
