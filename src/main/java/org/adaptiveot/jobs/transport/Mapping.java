package org.adaptiveot.jobs.transport;

import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.jspecify.annotations.Nullable;

/**
 * A way to use a map: part of the way or all of it, forwards or back.
 *
 * @param inverse whether to undo the interpolant at this time
 * @param overlap if given, one more column follows the images: the share of each point that is kept
 */
public record Mapping(TransportMap map, double time, boolean inverse, @Nullable Overlap overlap)
    implements BlockFunction {
  /** The time at which the source has become the target. */
  public static final double WHOLE_WAY = 1;

  /** Goes before a column's name to name its image. */
  public static final String PREFIX = "mapped_";

  /** The name of the column that a partial map adds. */
  public static final String KEPT = "kept";

  /** The images alone. */
  public Mapping(TransportMap map, double time, boolean inverse) {
    this(map, time, inverse, null);
  }

  public Mapping {
    TransportMap.requireTime(time);
  }

  @Override
  public Block apply(Block block) {
    Block images = inverse ? map.inverseInterpolant(block, time) : map.interpolant(block, time);
    for (double[] column : images.columns()) {
      for (int i = 0; i < column.length; i++) {
        if (!Double.isFinite(column[i])) {
          throw new InputException(
              "The point %s lies so far from the fitted data that its image overflows. Remove it."
                  .formatted(Arrays.toString(block.row(i))));
        }
      }
    }
    if (overlap == null) {
      return images;
    }
    return images.beside(
        inverse && time == WHOLE_WAY
            ? overlap.target().kept(block)
            : overlap.source().kept(inverse ? images : block));
  }

  /** The images of points given as {@code [column][row]}. */
  public double[][] ofColumns(double[][] columns) {
    return apply(Block.ofColumns(columns)).columns();
  }
}
