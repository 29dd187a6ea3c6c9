package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.STABLE_AGREEMENT;
import static org.adaptiveot.survey.registration.RegistrationTuning.SURROUNDED;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Stable ground is a region. Amid moving ground some blocks agree by chance, such as a slope that
 * moves along itself or a crown that lands on another. They lie far from the true stable ground, so
 * they would lever the fit about it.
 */
final class Surroundings {
  private final VoxelTable cells;
  private final double[] votes;
  private final double[] agreeing;

  private Surroundings(int blocks) {
    cells = new VoxelTable(blocks);
    votes = new double[blocks];
    agreeing = new double[blocks];
  }

  /** The blocks whose neighbours agree with a transform about as well as stable ground's do. */
  static List<BlockMatch> amidStableGround(
      RobustFit fit, List<BlockMatch> blocks, Transform transform) {
    Surroundings around = new Surroundings(blocks.size());
    boolean[] agrees = new boolean[blocks.size()];
    for (int b = 0; b < agrees.length; b++) {
      agrees[b] = fit.agreement(blocks.get(b), transform) > STABLE_AGREEMENT;
      around.add(blocks.get(b), agrees[b] ? 1 : 0);
    }
    double[] shares = blocks.stream().mapToDouble(around::share).toArray();
    double[] usual =
        IntStream.range(0, shares.length)
            .filter(b -> agrees[b])
            .mapToDouble(b -> shares[b])
            .sorted()
            .toArray();
    double least = usual.length == 0 ? 0 : SURROUNDED * usual[usual.length / 2];
    return IntStream.range(0, shares.length)
        .filter(b -> shares[b] >= least)
        .mapToObj(blocks::get)
        .toList();
  }

  private void add(BlockMatch block, double agreement) {
    if (!block.readings().isEmpty()) {
      int cell = cells.add(block.cell(0, 0, 0));
      votes[cell] += block.area();
      agreeing[cell] += agreement * block.area();
    }
  }

  /** Of the votes in the 27 cells around a block, the share that agrees. */
  private double share(BlockMatch block) {
    double all = 0;
    double stable = 0;
    for (int near = 0; near < 27; near++) {
      int cell = cells.find(block.cell(near % 3 - 1, near / 3 % 3 - 1, near / 9 - 1));
      if (cell != VoxelTable.ABSENT) {
        all += votes[cell];
        stable += agreeing[cell];
      }
    }
    return all > 0 ? stable / all : 0;
  }
}
