package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.STEEP;

import java.util.List;
import org.adaptiveot.math.Normal;

/** Reads the registration error from what a transform leaves across the blocks' planes. */
final class Misfits {

  private Misfits() {}

  /**
   * The standard deviation of the misfit on stable ground. It is read from the lowest third, since
   * much of the survey may have moved.
   */
  static double error(List<BlockMatch> blocks, Transform transform) {
    return deviation(blocks, transform, 1 / 3.0);
  }

  /** The standard deviation that explains three quarters of the survey, moved or not. */
  static double bulk(List<BlockMatch> blocks, Transform transform) {
    return deviation(blocks, transform, 0.75);
  }

  private static double deviation(List<BlockMatch> blocks, Transform transform, double share) {
    double[] sizes =
        blocks.stream()
            .filter(BlockMatch::isFirm)
            .mapToDouble(block -> Math.abs(of(block, transform)))
            .sorted()
            .toArray();
    return sizes.length == 0
        ? 0
        : sizes[(int) (share * sizes.length)] / Math.sqrt(Normal.squareAt(share));
  }

  /**
   * The standard deviation of what a transform leaves sideways on relief and in foliage, beyond the
   * readings' own noise.
   */
  static double sideways(List<BlockMatch> stable, Transform transform) {
    double weights = 0;
    double excess = 0;
    for (BlockMatch block : stable) {
      double[] image = transform.image(block.place());
      for (BlockMatch.Reading reading : block.readings()) {
        if (reading.kind() != BlockMatch.Kind.NORMAL && Math.abs(reading.direction()[2]) < STEEP) {
          double residual = reading.residual(image);
          weights += 1 / reading.variance();
          excess += residual * residual / reading.variance() - 1;
        }
      }
    }
    return excess > 0 ? Math.sqrt(excess / weights) : 0;
  }

  /** What a transform leaves of a block's clearest reading. */
  static double of(BlockMatch block, Transform transform) {
    return block.readings().get(0).residual(transform.image(block.place()));
  }
}
