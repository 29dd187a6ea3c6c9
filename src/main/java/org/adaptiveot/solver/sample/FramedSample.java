package org.adaptiveot.solver.sample;

import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.map.Frame;

/**
 * One sample in its own frame, which is centred on its mean, and what the driver holds of it.
 *
 * @param all a random part of the sample, or the whole of a small one
 * @param heldOut the points that a rehearsal does not see; none if there are too few to spare
 */
public record FramedSample(
    Frame frame, Sample sample, Moments moments, HoldOut split, Block all, Block heldOut) {
  /** The most points in {@code all}, and about the most that are held out. */
  private static final int DRIVER_POINTS = 1 << 15;

  private static final double HELD_OUT_SHARE = 0.2;
  private static final int FEWEST_TO_HOLD_OUT = 50;

  /** Three passes over a sample in the data's units, whose moments are given. */
  public static FramedSample of(Sample padded, Moments moments, double[] scales, long seed) {
    Sample data = Weighty.rowsOf(padded);
    Frame frame = new Frame(moments.mean(), scales);
    double share = Math.min(HELD_OUT_SHARE, (double) DRIVER_POINTS / moments.count());
    HoldOut split = new HoldOut(moments.count() < FEWEST_TO_HOLD_OUT ? 0 : share, ~seed);
    return new FramedSample(
        frame,
        data.push(frame::enter),
        centred(moments, scales),
        split,
        frame.enter(Pilot.of(moments, DRIVER_POINTS, seed).draw(data)),
        frame.enter(new Pilot(0, seed).draw(data.push(split::heldOut))));
  }

  /** Whether {@code all} is the sample itself. */
  public boolean isWhole() {
    return moments.count() <= DRIVER_POINTS;
  }

  /** The sample without its held-out points. */
  public Sample rest() {
    return sample.push(split::rest);
  }

  /** The moments about the mean, with each column divided by its scale. */
  public static Moments centred(Moments moments, double[] scales) {
    int d = scales.length;
    double[][] covariance = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < d; k++) {
        boolean varies = varies(moments, j) && varies(moments, k);
        covariance[j][k] = varies ? moments.covariance()[j][k] / scales[j] / scales[k] : 0;
      }
    }
    return new Moments(
        moments.count(), moments.weight(), moments.squaredWeight(), new double[d], covariance);
  }

  /** The number of axes whose variance is above a share of the largest. */
  public static int directions(double[][] covariance, double share) {
    Spectrum spectrum = Spectrum.of(covariance);
    return spectrum.countAbove(share * spectrum.values()[0]);
  }

  /** The moments of a sample, unless no map can be fitted to or from it. */
  public static Moments checked(Moments moments, String name) {
    if (moments.count() == 0) {
      throw new InputException(name + " has no point of positive weight.");
    }
    double sum = Arrays.stream(moments.covariance()).mapToDouble(Dense::norm).sum();
    if (!Double.isFinite(sum + moments.effectiveSize())) {
      throw new InputException(
          name + " has values or weights too large or small to square. Give them in other units.");
    }
    return moments;
  }

  /** False if a column's spread is only the rounding of its mean. */
  private static boolean varies(Moments moments, int column) {
    return Math.sqrt(moments.covariance()[column][column])
        > 1e-12 * Math.abs(moments.mean()[column]);
  }
}
