package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;

/** What the squares of one patch found in one round: a few readings each, whatever its points. */
public final class PatchResiduals implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A third of a standard normal variable's sizes lie below this. */
  private static final double LOWEST_THIRD = 0.431;

  /** How many times its change from one square to the next a misfit may be, and not be motion. */
  private static final double SMOOTHEST_MISFIT = 1.5;

  private final Readings pooled;
  private final Readings clearest;
  private final int[] eastward;

  /**
   * The squares' findings.
   *
   * @param pooled one reading for each direction in which a square sees its motion
   * @param clearest one for each square, along the direction that it sees best, pointing up
   * @param eastward the square east of each, or {@link VoxelTable#ABSENT}
   */
  PatchResiduals(Readings pooled, Readings clearest, int[] eastward) {
    this.pooled = pooled;
    this.clearest = clearest;
    this.eastward = eastward;
  }

  /** All the polls' pooled readings, in order. */
  static Readings pooled(List<PatchResiduals> polls) {
    Readings all = new Readings();
    for (PatchResiduals poll : polls) {
      for (int i = 0; i < poll.pooled.size(); i++) {
        all.add(poll.pooled, i);
      }
    }
    return all;
  }

  /**
   * The standard deviation of the squares' misfit to a layer on stable ground. It is read from the
   * lowest third, since much of the survey may have moved. Where nearly all has, the differences
   * between neighbouring squares bound it.
   */
  static double registrationError(List<PatchResiduals> polls, Warp layer) {
    DoubleStream.Builder misfits = DoubleStream.builder();
    DoubleStream.Builder steps = DoubleStream.builder();
    for (PatchResiduals poll : polls) {
      double[] own = poll.misfits(layer);
      for (int square = 0; square < own.length; square++) {
        misfits.add(own[square]);
        if (poll.eastward[square] != VoxelTable.ABSENT) {
          steps.add(own[poll.eastward[square]] - own[square]);
        }
      }
    }
    double error =
        Math.min(spread(misfits.build()), SMOOTHEST_MISFIT * spread(steps.build()) / Math.sqrt(2));
    return Double.isFinite(error) ? error : 0;
  }

  private double[] misfits(Warp layer) {
    double[] motion = new double[3];
    double[] misfits = new double[clearest.size()];
    Arrays.setAll(
        misfits,
        square -> {
          layer.at(clearest.x(square), clearest.y(square), 0, motion);
          return clearest.residual(square, motion);
        });
    return misfits;
  }

  private static double spread(DoubleStream values) {
    double[] sizes = values.filter(Double::isFinite).map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? Double.POSITIVE_INFINITY : sizes[sizes.length / 3] / LOWEST_THIRD;
  }
}
