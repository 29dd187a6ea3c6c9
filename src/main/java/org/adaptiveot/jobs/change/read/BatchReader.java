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
import org.jspecify.annotations.Nullable;

/**
 * Reads batches into the common frame.
 *
 * @param systems for each epoch, the system to use for each one that its tiles state
 */
public record BatchReader(Storage storage, SurveyFrame frame, List<Map<Crs, Crs>> systems)
    implements Serializable {

  /** In metres: beyond any grid on Earth, and within what raster cells can count. */
  private static final double FARTHEST = 1e8;

  /** A batch's points, packed, and their verified bounds in the frame. */
  public static final class Block implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Side epoch;
    private final Box bounds;
    private final byte[] all;
    private final @Nullable Screen screen;

    public Block(Side epoch, Box bounds, byte[] packed) {
      this(epoch, bounds, packed, null);
    }

    private Block(Side epoch, Box bounds, byte[] all, @Nullable Screen screen) {
      this.epoch = epoch;
      this.bounds = bounds;
      this.all = all;
      this.screen = screen;
    }

    public Side epoch() {
      return epoch;
    }

    /** Of all its points, those that are left out too. */
    public Box bounds() {
      return bounds;
    }

    /** The points that take part. */
    public Points points() {
      return sorted().kept();
    }

    public Points leftOut() {
      return sorted().leftOut();
    }

    Block through(Screen other) {
      return new Block(epoch, bounds, all, other);
    }

    Screen.Sorted sorted() {
      Points points = Points.unpacked(List.of(all));
      return screen == null ? new Screen.Sorted(points, new Points(0), 0) : screen.sort(points);
    }
  }

  BatchReader in(SurveyFrame other) {
    return new BatchReader(storage, other, systems);
  }

  public Block read(Batch batch) {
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
    return new Block(batch.epoch(), points.bounds(), points.packed());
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
