package org.adaptiveot.jobs.transport;

import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.jobs.transport.model.FitSummary;

/**
 * A sample that has been read and has some weight.
 *
 * @param executors the kernels of the executors that hold it; none if the driver does
 */
public record Loaded(Sample sample, FitSummary.Side side, List<String> executors) {
  /** Points in memory. */
  public static Loaded of(String name, Block points) {
    return of(name, MemorySample.of(points), 0, List.of());
  }

  /** Blocks that were read on the driver, or brought there. */
  static Loaded of(String name, List<Block> blocks, long skippedRows) {
    if (blocks.isEmpty()) {
      throw new InputException(
          name
              + (skippedRows > 0 ? " has no rows but bad ones." : " is empty: it has no points.")
              + " Check that it is the right input.");
    }
    return of(name, MemorySample.of(blocks), skippedRows, List.of());
  }

  static Loaded of(String name, Sample sample, long skippedRows, List<String> executors) {
    long points = Moments.of(sample).count();
    if (points == 0) {
      throw new InputException("Every weight in " + name + " is zero. Some must be positive.");
    }
    return new Loaded(sample, new FitSummary.Side(name, points, skippedRows), executors);
  }
}
