package org.adaptiveot.survey.registration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.adaptiveot.survey.grid.VoxelTable;

/** Reads the registration error from what a transform leaves across the blocks' planes. */
final class Misfits {
  /** A third of a standard normal variable's sizes lie below this. */
  private static final double LOWEST_THIRD = 0.431;

  /** Neighbours are compared if the cosine between their normals is above this. */
  private static final double PARALLEL = 0.9;

  private Misfits() {}

  /**
   * The standard deviation of the misfit on stable ground. It is read from the lowest third, since
   * much of the survey may have moved. Where more has, the differences between neighbouring blocks
   * bound it, because motion is smooth or sudden but not rough.
   */
  static double error(List<BlockMatch> blocks, Transform transform) {
    List<BlockMatch> firm = blocks.stream().filter(BlockMatch::isFirm).toList();
    double[] misfits = firm.stream().mapToDouble(block -> of(block, transform)).toArray();
    VoxelTable cells = new VoxelTable(firm.size());
    int[] blockIn = new int[firm.size()];
    for (int b = 0; b < firm.size(); b++) {
      blockIn[cells.add(firm.get(b).cell(0, 0, 0))] = b;
    }
    DoubleStream.Builder steps = DoubleStream.builder();
    for (int b = 0; b < firm.size(); b++) {
      for (int axis = 0; axis < 3; axis++) {
        int cell =
            cells.find(firm.get(b).cell(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0));
        double cosine =
            cell == VoxelTable.ABSENT
                ? 0
                : BlockSums.dot(normal(firm.get(b)), normal(firm.get(blockIn[cell])));
        if (Math.abs(cosine) > PARALLEL) {
          steps.add(misfits[b] - Math.signum(cosine) * misfits[blockIn[cell]]);
        }
      }
    }
    double local = RegistrationTuning.SMOOTHEST_MISFIT * spread(steps.build()) / Math.sqrt(2);
    double error = Math.min(spread(Arrays.stream(misfits)), local);
    return Double.isFinite(error) ? error : 0;
  }

  /** The standard deviation of what a transform leaves sideways, beyond the readings' own noise. */
  static double sideways(List<BlockMatch> stable, Transform transform) {
    double weights = 0;
    double excess = 0;
    double[] image = new double[3];
    for (BlockMatch block : stable) {
      transform.forward(block.place()[0], block.place()[1], block.place()[2], image);
      for (BlockMatch.Reading reading : block.readings()) {
        if (Math.abs(reading.direction()[2]) < LOWEST_THIRD) {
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
    double[] image = new double[3];
    transform.forward(block.place()[0], block.place()[1], block.place()[2], image);
    return block.readings().get(0).residual(image);
  }

  private static double[] normal(BlockMatch block) {
    return block.readings().get(0).direction();
  }

  private static double spread(DoubleStream values) {
    double[] sizes = values.map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? Double.POSITIVE_INFINITY : sizes[sizes.length / 3] / LOWEST_THIRD;
  }
}
