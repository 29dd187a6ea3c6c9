package org.adaptiveot.solver.auto;

import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.auto.SemiDual.Position;
import org.adaptiveot.solver.auto.SemiDual.Sums;

/**
 * Refits a potential to all the data when its summaries are coarse. One pass gives the true
 * gradient of the semi-dual objective; the summaries' objective is tilted to have that gradient,
 * and descended in memory. The next pass checks the result.
 */
record Refinement(Sample source, Sample target, GaussianMap coordinates, Pair summaries) {
  private static final int ROUNDS = 2;
  private static final int STEPS = 4;

  ConvexPotential of(ConvexPotential start) {
    SemiDual plain = new SemiDual(summaries.in(coordinates), coordinates.slopes());
    ConvexPotential best = start;
    Sums truth = pass(start);
    for (int round = 0; round < ROUNDS; round++) {
      Position here = plain.at(best);
      SemiDual tilted = plain.tilted(Dense.plus(truth.gradient(), -1, here.gradient()));
      here = tilted.at(best, here.preimages());
      ConvexPotential trial = new Descent(tilted, here).run(STEPS, here.value(), 0).potential();
      Sums next = pass(trial);
      if (!(next.value() < truth.value())) {
        break;
      }
      best = trial;
      truth = next;
    }
    return best;
  }

  private Sums pass(ConvexPotential potential) {
    var sides =
        source.sumBeside(
            new SourceSum(potential, coordinates.whitening()),
            target,
            new TargetSum(potential, coordinates.dual(), coordinates.slopes()));
    return sides.first().perWeight().plus(sides.second().perWeight());
  }

  /** The rows of positive weight under a matrix, with their weights as they are. */
  private static PointSet seenThrough(double[][] matrix, Block block) {
    Block weighty = block.withoutWeightlessRows();
    return new PointSet(weighty.times(matrix).rows(), weighty.weights(), 0);
  }

  private record SourceSum(ConvexPotential potential, double[][] whitening)
      implements Aggregator<Sums> {
    @Override
    public Sums sum(Block block) {
      PointSet points = seenThrough(whitening, block);
      return SemiDual.overSource(potential, points, 0, points.size());
    }

    @Override
    public Sums merge(Sums first, Sums second) {
      return first.plus(second);
    }
  }

  private record TargetSum(ConvexPotential potential, double[][] dual, double[] slopes)
      implements Aggregator<Sums> {
    @Override
    public Sums sum(Block block) {
      PointSet points = seenThrough(dual, block);
      double[][] preimages = SemiDual.guesses(points, slopes);
      return SemiDual.overTarget(potential, slopes, points, preimages, 0, points.size());
    }

    @Override
    public Sums merge(Sums first, Sums second) {
      return first.plus(second);
    }
  }
}
